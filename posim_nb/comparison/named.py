"""Named orders: the checks of what a call is given, and one numbering for their items."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.matching.result import evidence_beside_names
from posim_nb.matching.sequence import name_keys
from posim_nb.messages import Part, some
from posim_nb.orders.arrays import Ints
from posim_nb.orders.given import OrderLike, as_order
from posim_nb.orders.names import TextNames, as_column
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Intervals, Ranking

_KINDS = {"dominance": "a dominance order", "preorder": "a preorder"}


def named_orders(orders: Mapping[Any, OrderLike], least: int = 2) -> list[Order]:
    """Return each order under its key, as text."""
    if not isinstance(orders, Mapping) or len(orders) < least:
        wanted = "at least two orders" if least > 1 else "orders"
        raise InputError(f'Give a dict of {wanted}, as in {{"2017": a, "2018": b}}.')
    if len(set(map(str, orders))) < len(orders):
        raise InputError(f"Two of the names read the same as text: {some(orders, 10)}. Rename one.")
    return [as_order(given, str(name)).annotated(name=str(name)) for name, given in orders.items()]


def ranking_of(order: Order, name: str, *reason: Part) -> Intervals:
    """Return the structure of a total, bucket or interval order. Refuse others, for the reason."""
    if not isinstance(order.structure, Intervals):
        kind = _KINDS.get(order.kind, "a hierarchy")
        raise InputError(f"{name} is {kind}, not a ranking. ", *reason)
    return order.structure


def is_bare(order: Order, match: str) -> bool:
    """Return whether it is a ranking whose items can be paired by nothing but their names."""
    has_more = evidence_beside_names(order, match) or order.details.paths is not None
    return isinstance(order.structure, Intervals) and not has_more


class Numbering:
    """The distinct names in some orders, sorted, so that the orders' sequence plays no part.

    >>> names = Numbering([Order.from_sequence([*x]) for x in ("bA", "ab")], "auto")
    >>> list(names.distinct), [each.tolist() for each in names.of], names.lookalikes.tolist()
    (['A', 'a', 'b'], [[2, 0], [1, 2]], [0, 0, -1])
    """

    distinct: Sequence[Hashable]
    of: list[Ints]
    """For each order, the number of each of its items' names."""

    def __init__(self, orders: Sequence[Order], match: str) -> None:
        self._match = match
        if all(order.text is not None for order in orders):
            every = pl.concat([order.text for order in orders if order.text is not None])
            distinct = every.unique().sort()
            numbers = every.cast(pl.Enum(distinct)).to_physical().to_numpy().astype(np.int64)
            self.distinct = TextNames(distinct)
        else:
            names = list(chain.from_iterable(order.names for order in orders))
            self.distinct = _sorted(set(names))
            number = dict(zip(self.distinct, range(len(self.distinct)), strict=True))
            numbers = np.fromiter(map(number.__getitem__, names), np.int64, len(names))
        self.of = np.split(numbers, np.cumsum([len(order) for order in orders[:-1]]))

    def as_order(self, name: str) -> Order:
        """Return an order of all the names, in which a crosswalk's rows can be looked up."""
        return Order.build(self.distinct, Ranking(np.arange(len(self.distinct))), name=name)

    @cached_property
    def lookalikes(self) -> Ints:
        """For each name, −1 if no rule could pair it with another, or else the set it could."""
        sets = np.full(len(self.distinct), -1)
        if self._match == "exact" or all(len(each) == len(sets) for each in self.of):
            return sets
        if (text := as_column(self.distinct)) is None:
            text = TextNames.of(x if isinstance(x, str) else "" for x in self.distinct).column
        rows = (text != "").arg_true()
        keys = name_keys(text.gather(rows)).filter(pl.col("key").is_duplicated())
        keys = keys.select("item", first=pl.col("item").min().over("key"))
        keys = keys.filter(pl.col("item") != pl.col("first"))
        if keys.height:
            i, j = (rows.gather(keys[end]).to_numpy() for end in keys.columns)
            involved = np.append(i, j)
            sets[involved] = components(len(sets), i, j)[involved]
        return sets


def components(size: int, i: Ints, j: Ints) -> Ints:
    """Return a number for each of `size` nodes, the same for those that the links i–j connect."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(i), dtype=bool), (i, j)), shape=(size, size))
    return connected_components(links, directed=False)[1].astype(np.int64)


def _sorted(names: set[Any]) -> tuple[Hashable, ...]:
    if all(isinstance(name, int | np.integer) for name in names):
        return tuple(sorted(names))
    return tuple(sorted(names, key=lambda name: (str(name), repr(name))))
