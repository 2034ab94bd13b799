"""Cover tables in HTML: on Wikipedia, on any other site, or in a saved file."""
