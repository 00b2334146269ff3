"""Moved."""

from posim_nb.orders.preorder import linked_structure as linked_structure
