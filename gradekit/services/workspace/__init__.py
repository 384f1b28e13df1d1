"""The exams under a folder, and the plain files that each keeps beside its key."""
