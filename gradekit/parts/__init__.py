"""A part of a problem: what every kind of part must do, and the rules by which it is marked."""
