"""Rosters, and finding the student that a row names."""
