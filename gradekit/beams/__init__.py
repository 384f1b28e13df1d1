"""The beam and its exact solution by the conjugate-beam method. No files, no drawing."""
