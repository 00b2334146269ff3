"""Files and frames into orders."""

from posim_nb.readers.all_orders import read_all
from posim_nb.readers.one_order import read

__all__ = ["read", "read_all"]
