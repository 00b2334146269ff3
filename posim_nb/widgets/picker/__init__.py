"""Two files of your own, compared with no typing."""
