"""The SecondHandSongs JSON API."""
