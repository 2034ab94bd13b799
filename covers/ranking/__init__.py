"""Artist graphs and their rankings, comparison, explanation and stability. Internal."""
