"""Influence lines, and where a moving load does most harm."""
