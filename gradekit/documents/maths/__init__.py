"""Formulas, and how they are printed."""
