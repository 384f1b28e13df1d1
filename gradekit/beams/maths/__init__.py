"""Polynomials, the curves that are made of them, and linear equations."""
