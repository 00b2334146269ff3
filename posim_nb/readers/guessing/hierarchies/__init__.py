"""The evidence that a table holds a hierarchy."""
