"""What the services return, worded for a terminal."""
