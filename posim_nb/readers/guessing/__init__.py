"""Stage 4: the ways in which a `Table` could be read, each with its evidence."""
