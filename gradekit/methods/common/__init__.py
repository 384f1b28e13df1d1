"""What the methods share: wording and drawing the steps of a hand solution."""
