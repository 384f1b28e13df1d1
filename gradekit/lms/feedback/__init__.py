"""Feedback on its way back to students: the names that an LMS takes its files by, and draft emails."""
