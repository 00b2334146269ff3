"""Two trees that are scored by their leaves, in words."""
