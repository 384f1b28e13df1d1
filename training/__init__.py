"""Training the network that reads cells. README.md here is its model card."""
