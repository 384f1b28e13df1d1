"""The areas of the M/EI diagram, and the steps from them to slopes and deflections."""
