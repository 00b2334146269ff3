"""Stage 5: a `Plan`, a tree or a graph into an `Order`."""
