"""Links written as text: with arrows, as a parent and its children, or by a causal tool."""
