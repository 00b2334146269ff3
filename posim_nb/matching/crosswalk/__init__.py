"""Decisions on who is who: given with `rename=`, and saved as a table to use again."""
