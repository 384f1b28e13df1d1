"""Questions for an LMS to import: one module for each format."""
