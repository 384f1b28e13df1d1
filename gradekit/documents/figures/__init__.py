"""Drawings of beams and their diagrams, all on one axis."""
