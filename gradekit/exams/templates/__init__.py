"""Problem templates: their format, and the built-in library."""
