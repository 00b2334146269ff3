"""The Playground: an order, a changed copy of it, and the scores moving with a slider."""
