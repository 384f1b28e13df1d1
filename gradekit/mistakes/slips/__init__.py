"""The known slips. Every function here that is marked with `@slip` is tried."""
