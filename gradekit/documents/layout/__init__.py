"""Where lines and pages break, decided once for every writer."""
