"""How the inner nodes of two hierarchies are known: by their names, or by their leaves."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from posim_nb.errors import InputError, check_option
from posim_nb.findings.trees.leaves import Leaves, forest_of
from posim_nb.matching.alignment import side_names
from posim_nb.messages import Option, count, loss, quote, say
from posim_nb.orders.given import OrderLike, as_order
from posim_nb.orders.order import Order

INNER = ("auto", "names", "leaves")


def to_be_paired(a: OrderLike, b: OrderLike, inner: str = "auto") -> tuple[Order, Order]:
    """Return the orders whose items are to be paired: both whole, or else their leaves."""
    orders = as_order(a, "a"), as_order(b, "b")
    first, second = _chosen(orders, side_names(*orders), inner)
    return first, second


def all_to_be_paired(orders: Sequence[Order], inner: str) -> list[Order]:
    """Return `to_be_paired` of many orders. If only some lack names, each pair decides."""
    if inner == "auto" and any(order.details.unnamed is None for order in orders):
        return list(orders)
    return _chosen(orders, [str(order.name) for order in orders], inner)


def _chosen(orders: Sequence[Order], names: Sequence[str], inner: str) -> list[Order]:
    check_option("inner", inner, INNER)
    sides = list(zip(orders, names, strict=True))
    unnamed = [name for order, name in sides if order.details.unnamed is not None]
    if inner == "leaves" or (inner == "auto" and unnamed):
        return [_leaves(order, name, unnamed) for order, name in sides]
    return [_named(order, name) for order, name in sides]


def _leaves(order: Order, name: str, unnamed: list[str]) -> Leaves:
    """Return the leaves of a tree or forest, and refuse any other order."""
    if (forest := forest_of(order)) is not None:
        return Leaves.of(order, forest)
    need = say(Option("inner", "leaves"), " needs two trees")
    if unnamed:
        why = f"The inner nodes of {unnamed[0]} have no names, so it is scored by its leaves."
        need = say(f"{why} That needs two trees")
    if order.kind in ("dag", "preorder"):
        lower = order.structure.links()[1]
        example = order.label(int(np.bincount(lower, minlength=1).argmax()))
        fault = f"in {name} an item has several parents, as {quote(example)} has"
        remedy = say("Keep one parent for each item")
    else:
        fault = f"{name} is a ranking"
        remedy = say("If it holds classes, read their column as ", Option("parent"))
    other = "" if unnamed else say(", or pass ", Option("inner", "names"))
    raise InputError(need, f", but {fault}. ", remedy, other, ".")


def _named(order: Order, name: str) -> Order:
    if (unnamed := order.details.unnamed) is None:
        return order
    if not order.structure.below[~unnamed].any():
        raise InputError(
            f"No inner node of {name} has a name, so ",
            Option("inner", "names"),
            " has only leaves to compare. Leave it out, to score by leaves.",
        )
    left_out = loss(f"Left out {count(int(unnamed.sum()), 'inner node')} with no name.")
    named = order.take(np.flatnonzero(~unnamed))
    return named.annotated(unnamed=None, notes=(*order.details.notes, left_out))
