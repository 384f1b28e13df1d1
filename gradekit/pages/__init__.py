"""What each printed or HTML page says: sheets, keys, worksheets, feedback, the report."""
