"""The exact solver, which shares no mechanics with the hand solutions and so is their check."""
