"""Grading answer files, and keeping the results from one grading to the next."""
