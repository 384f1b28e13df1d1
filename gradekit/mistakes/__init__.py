"""What a wrong answer may come from: a slip in the hand solution, or an earlier wrong answer."""
