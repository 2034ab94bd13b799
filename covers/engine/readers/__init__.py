"""One module a file format. Each hands its edges to the same collector."""
