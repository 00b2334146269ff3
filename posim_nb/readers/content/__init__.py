"""What the stages hand each other: grids, tables and graphs, and the words in their cells."""
