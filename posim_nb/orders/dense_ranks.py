"""Moved."""

from posim_nb.orders.arrays import dense_ranks as dense_ranks
