"""Stage 1: a path or an open file into a `Source`, unpacked and decoded."""
