"""Bytes to plain tables, dates and numbers. Knows nothing of music."""
