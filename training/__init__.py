"""Training the network that reads rows of cells. README.md here is its model card."""
