"""Templates, fair drawing, the exam and the stored key."""
