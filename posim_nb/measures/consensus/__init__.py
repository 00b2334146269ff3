"""What many rankings agree on: the levelled mean, Kemeny, and the agreement order."""
