"""Orders made to measure, on the integers from 1."""

from __future__ import annotations

import numpy as np

from posim_nb.errors import Seed, check_seed, check_whole
from posim_nb.measures.random_dags import Family, draw_links
from posim_nb.orders.forest import Forest, from_links
from posim_nb.orders.limits import check_items
from posim_nb.orders.order import Order
from posim_nb.progress import progress_bar


def regular_tree(branching: int, levels: int) -> Order:
    """A tree in which every item but the leaves has `branching` children, numbered by level.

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
    """The paper's tree: 2**levels − 1 items, where the children of k are 2k and 2k + 1."""
    return regular_tree(2, levels)


def random_dag(
    n: int, links: int, roots: int = 1, seed: Seed = 0, *, progress: bool = True
) -> Order:
    """A DAG drawn uniformly from all those on the items 1 … n with so many links and roots.

    A drawn link may be redundant, so the order's Hasse diagram can have fewer.

    >>> random_dag(50, 49).kind, random_dag(50, 80, roots=3).kind
    ('tree', 'dag')
    """
    family = Family.checked(n, links, roots)
    with progress_bar("Preparing the sampler", None, show=progress) as tick:
        upper, lower = draw_links(family, np.random.default_rng(check_seed(seed)), tick)
    return Order.build(range(1, family.n + 1), from_links(family.n, upper, lower))
