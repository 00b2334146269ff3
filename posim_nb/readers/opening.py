"""Moved to `one_order`."""

from posim_nb.readers.one_order import open_source as open_source
