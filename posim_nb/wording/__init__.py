"""The findings of a comparison, put into words."""
