"""A neutral document (text, formulas, tables, drawings) and the figures that go into it."""
