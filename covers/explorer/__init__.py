"""The local web app of `covers serve`."""
