"""Stage 4: a `Table` into a `Plan`, by the evidence for each way to read it."""
