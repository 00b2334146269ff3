"""What the sources' other columns say: which identify a row, and which can speak against a pair."""
