"""Graph files. Each format hands its edges to the same collector."""
