"""The page on which students practise or do homework, and which marks itself in their browser."""
