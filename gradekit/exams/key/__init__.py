"""The key: what was issued, and the file that stores it."""
