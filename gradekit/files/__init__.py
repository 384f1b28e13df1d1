"""Reading users' files as they were saved, and writing ours so that nothing is lost."""
