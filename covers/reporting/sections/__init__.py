"""One module a section of the page. Each turns the study into words, tables and charts."""
