"""Reading a beam from the table that a user writes."""
