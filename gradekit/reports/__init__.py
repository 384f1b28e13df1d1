"""What the services return, in sentences. The command line prints them, and the app shows some."""
