"""A hand solution as data, with no words. Methods word it, slips change it, and errors carry through it."""
