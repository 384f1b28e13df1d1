"""What every method says and does on a beam that statics alone cannot solve."""
