"""Superposition: a beam as standard cases from a table, and the rigid movements that join them."""
