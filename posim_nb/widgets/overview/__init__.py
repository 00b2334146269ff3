"""Overview: many orders in one view. The command saves its page without loading a widget."""
