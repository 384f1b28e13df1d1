"""The last lines of a solution: largest values, stresses, the boxes and the check."""
