"""What runs in the student's browser: the marker, with tries, hints and solutions. It is pure Python."""
