"""Comparing an answer that has been read with the key, with wrong methods and with earlier answers."""
