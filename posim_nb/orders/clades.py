"""Moved."""

from posim_nb.orders.unnamed import clade_name as clade_name
from posim_nb.orders.unnamed import tree_parts as tree_parts
from posim_nb.orders.unnamed import with_names as with_names
