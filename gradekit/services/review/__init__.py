"""What a person must decide, and writing their decisions into the exam's own tables."""
