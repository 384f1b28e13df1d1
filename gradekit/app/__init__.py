"""The local web app: pages over the same services and files as the command line."""
