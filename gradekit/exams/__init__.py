"""An exam: its file, its templates, a fair draw for each student, and the stored key."""
