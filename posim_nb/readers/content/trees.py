"""The trees of a Newick or Nexus file, or a saved dendrogram."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from posim_nb.orders.order import Order


@dataclass
class Trees:
    by_name: dict[str, Callable[[], Order]]
    """Each is parsed when it is asked for, since a file may hold thousands."""
