"""The facts of a comparison, as typed values: scores, changes and cautions."""
