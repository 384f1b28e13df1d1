"""All that a student reads, as whole sentences that are put into a language only when they are printed."""
