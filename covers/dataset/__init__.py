"""Assembling records into a dataset, and the file that stores it. Internal."""
