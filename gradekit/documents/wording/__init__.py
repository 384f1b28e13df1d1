"""A beam, its givens and its questions in words."""
