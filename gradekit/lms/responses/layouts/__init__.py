"""The layouts of answer files, and telling which one a file has."""
