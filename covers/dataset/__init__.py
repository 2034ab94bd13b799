"""The dataset: its model, its stored file and its review."""
