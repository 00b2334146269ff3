"""Orders: their named items, and how each kind of structure is stored."""
