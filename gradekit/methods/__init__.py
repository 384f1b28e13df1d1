"""Worked solutions: each method turns a beam into a document."""
