"""A module for each screen. They take a request apart, call a service, and show what it returns."""
