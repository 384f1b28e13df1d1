"""From printed sheets and their scans to a table of answers."""
