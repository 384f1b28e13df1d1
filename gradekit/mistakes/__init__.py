"""Wrong methods: the real solution with one step changed."""
