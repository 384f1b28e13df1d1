"""From a class's answers to results and statistics. No files."""
