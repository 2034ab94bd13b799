"""The command line: one thin module a command. Internal; the commands are the interface."""
