"""The facts of two trees that are scored by their leaves."""
