"""One module a section of the page. Each turns the subject into words, tables and charts."""
