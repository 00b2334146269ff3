"""The review of who is who: the pairs to look at, and the decisions on them."""
