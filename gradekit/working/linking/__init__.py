"""Linking the lines that a method prints into one `Working`, where a change to any line can be followed."""
