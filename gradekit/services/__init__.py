"""Whole jobs, for any front end. They return data and notices, and print nothing."""
