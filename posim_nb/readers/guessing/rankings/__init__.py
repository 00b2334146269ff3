"""The evidence that a column ranks the items."""
