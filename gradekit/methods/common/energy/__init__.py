"""What virtual work and Castigliano's theorem share: moments by stretches, and their integrals."""
