"""Stage 3: a `Grid` into a `Table` of named columns, and a column into numbers or grades."""
