"""What a person must decide, in the order in which the app asks."""
