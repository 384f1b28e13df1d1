"""Reading what a student typed, with a small grammar that can only do arithmetic."""
