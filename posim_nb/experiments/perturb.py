"""Changing an order by a known amount."""

from __future__ import annotations

import numbers
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from posim_nb.errors import InputError, Seed, check_option, check_seed
from posim_nb.experiments.steps import SCHEMES, rewired, shuffled, step_count
from posim_nb.findings.editions import Alteration, altered_name
from posim_nb.messages import quote
from posim_nb.orders.arrays import Ints, Links
from posim_nb.orders.clades import with_names
from posim_nb.orders.forest import from_links
from posim_nb.orders.given import OrderLike, as_order
from posim_nb.orders.order import Order
from posim_nb.progress import progress_bar


def check_fraction(name: str, value: object) -> float:
    if isinstance(value, numbers.Real) and 0 <= float(value) <= 1:
        return float(value)
    raise InputError(f"{name}={quote(value)} is not a fraction. Use a number from 0 to 1.")


def swap(order: OrderLike, x: Hashable, y: Hashable) -> Order:
    """The same shape, with two items in each other's places.

    >>> swap(["a", "b", "c"], "a", "c")
    <Order "swapped": total order of 3 items, top: "c" > "b" > "a">
    """
    order = with_names(as_order(order, "order"), "the order")
    i, j, place = order.number(x), order.number(y), np.arange(len(order))
    place[[i, j]] = j, i
    return placed(order, place, "swapped")


def shuffle(order: OrderLike, f: float, *, scheme: str = "random", seed: Seed = 0) -> Order:
    """The same shape, with the fraction f of the items permuted at random among themselves.

    `scheme` says which items go first: "top-down", "random" or "bottom-up". With one seed, a
    larger fraction continues a smaller one.

    There are round(f × items) steps. In step i, the i-th item changes places with one of the first
    i, so those end up in uniformly random order.
    """
    order = with_names(as_order(order, "order"), "the order")
    check_option("scheme", scheme, SCHEMES)
    steps = round(check_fraction("f", f) * len(order))
    (place,) = shuffled(order.structure, scheme, check_seed(seed), [steps])
    return placed(order, place, "shuffled")


def rewire(
    order: OrderLike, g: float, *, scheme: str = "random", seed: Seed = 0, progress: bool = True
) -> Order:
    """The same items, with the fraction g of the Hasse links given a new upper end at random.

    No cycle or duplicate link arises, and every item that had a parent keeps one. `scheme`
    and `seed` are as for `shuffle`; a link goes by the level of its lower end.

    There are round(g × links) steps. Each draws uniformly among the possible upper ends, the old
    one included, and takes longer the deeper the order is.
    """
    order = with_names(as_order(order, "order"), "the order")
    check_option("scheme", scheme, SCHEMES)
    steps = round(check_fraction("g", g) * step_count(order.structure, "rewire"))
    if not steps:
        check_seed(seed)
        return placed(order, np.arange(len(order)), "rewired")
    stops = [*range(200, steps, 200), steps]
    with progress_bar("Rewiring", len(stops), show=progress) as tick:
        for links in rewired(order.structure, scheme, check_seed(seed), stops):  # noqa: B007
            tick(1)
    return linked(order, links)


def placed(order: Order, place: Ints, how: Alteration) -> Order:
    """Return the order with item i in the place, and with the rank or grade, of item place[i]."""
    values = order.details.values
    details = replace(order.details, values=None if values is None else values[place], notes=())
    return Order.build(order.names, order.structure.take(place), details, name=_name(order, how))


def linked(order: Order, links: Links) -> Order:
    """The same items with other links."""
    details = replace(order.details, values=None, scale=None, notes=())
    structure = from_links(len(order), *links)
    return Order.build(order.names, structure, details, name=_name(order, "rewired"))


def _name(order: Order, how: Alteration) -> str:
    if order.name is not None and (order.name == how or order.name.endswith(f" ({how})")):
        return order.name
    return altered_name(order.name, how)
