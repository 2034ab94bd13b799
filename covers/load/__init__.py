"""Reading files. One module a format; each yields `Records`. Internal."""
