"""What the conjugate-beam and moment-area methods share: the M/EI diagram, cut into numbered areas."""
