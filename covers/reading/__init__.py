"""Plain tables to typed records: which column is which, and what each cell means."""
