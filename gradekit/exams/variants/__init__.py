"""Drawing fair and different variants of a template for a class."""
