"""Stage 2: a `Source` into its `Content`. `known.py` lists the formats."""
