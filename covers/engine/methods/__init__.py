"""One module a method of link analysis."""
