"""From typed answers to marks and statistics. No files."""
