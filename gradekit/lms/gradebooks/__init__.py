"""Filling in the instructor's own gradebook download."""
