"""The one HTTP client, with its cache and its memory of rate limits."""
