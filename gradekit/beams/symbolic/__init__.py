"""Results that need SymPy: equations in x, and a largest value in closed form."""
