"""Fetch cover data from public sources and write it as files that `covers build` reads."""
