"""Whole jobs, from the user's files to the output folder."""
