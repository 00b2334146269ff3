"""Real examples that ship with the package, and orders generated on the integers from 1.

Nothing is downloaded. The README in data/ gives the sources and licences.
"""

from __future__ import annotations

from importlib.resources import files

import numpy as np
import polars as pl

from posim_nb.errors import Seed, check_seed, check_whole
from posim_nb.measures.random_dags import Family, draw_links
from posim_nb.orders.forest import Forest, from_links
from posim_nb.orders.limits import check_items
from posim_nb.orders.order import Order
from posim_nb.progress import progress_bar

__all__ = ["binary_tree", "journals", "random_dag", "regular_tree", "subdivisions"]


def __dir__() -> list[str]:
    return __all__


def regular_tree(branching: int, levels: int) -> Order:
    """Return a tree in which each item but the leaves has `branching` children, numbered by level.

    >>> regular_tree(3, 2)
    <Order: tree of 4 items, top: 1 > 2, 3, 4>
    """
    branching, levels = check_whole("branching", branching, 1), check_whole("levels", levels, 1)
    n = levels
    if branching > 1:
        n = 0
        for _ in range(levels):
            n = n * branching + 1
            check_items(n)
    check_items(n)
    return Order.build(range(1, n + 1), Forest((np.arange(n) - 1) // branching))


def binary_tree(levels: int = 8) -> Order:
    """Return the paper's tree: 2**levels − 1 items, where the children of k are 2k and 2k + 1."""
    return regular_tree(2, levels)


def random_dag(
    n: int, links: int, roots: int = 1, seed: Seed = 0, *, progress: bool = True
) -> Order:
    """Return a DAG drawn uniformly from all those on the items 1 … n with so many links and roots.

    A drawn link may be redundant, so the order's Hasse diagram can have fewer.

    >>> random_dag(50, 49).kind, random_dag(50, 80, roots=3).kind
    ('tree', 'dag')
    """
    family = Family.checked(n, links, roots)
    with progress_bar("Preparing the sampler", None, show=progress) as tick:
        upper, lower = draw_links(family, np.random.default_rng(check_seed(seed)), tick)
    return Order.build(range(1, family.n + 1), from_links(family.n, upper, lower))


def _table(file: str) -> pl.DataFrame:
    return pl.read_csv((files("posim_nb.datasets") / "data" / file).read_bytes())


def journals() -> pl.DataFrame:
    """Return 180 economics journals in 2000: title, field, citations, subscriptions, price, pages.

    From `Journals` in the R package AER (Kleiber and Zeileis, GPL-2), after Bergstrom (2001).

    >>> journals().shape
    (180, 6)
    """
    return _table("journals.csv")


def subdivisions() -> tuple[Order, Order]:
    """Return the world's countries and their subdivisions (ISO 3166-2), in 2023 and in 2026.

    The items are codes, labelled with their names. From pycountry 23.12.11 and 26.2.16, after
    Debian's iso-codes (LGPL-2.1).

    >>> old, new = subdivisions()
    >>> "LT-57" in old.down_set("LT-VL"), "LT-57" in new.down_set("LT-VL")
    (False, True)
    """
    return _release("2023"), _release("2026")


def _release(year: str) -> Order:
    table = _table(f"subdivisions-{year}.csv")
    links = table.drop_nulls("parent").select("parent", "code").rows()
    order = Order.from_edges(links, items=table["code"], name=year)
    return order.annotated(labels=table["name"])
