"""The grammar of Graphviz's DOT language, and what its statements mean."""
