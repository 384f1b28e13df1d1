"""The files that learning management systems export and import."""
