"""What the three methods for continuous beams share."""
