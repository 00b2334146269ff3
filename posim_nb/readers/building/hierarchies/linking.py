"""Links between named items into an order, and the shapes that a misread hierarchy takes."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, caution, count, say, some
from posim_nb.orders.arrays import Flags, Ints, Links
from posim_nb.orders.forest import Forest
from posim_nb.orders.graph import Graph
from posim_nb.orders.limits import check_items, check_links
from posim_nb.orders.names import TextNames, picked
from posim_nb.orders.order import Order
from posim_nb.orders.preorder import linked_structure
from posim_nb.orders.structure import Structure
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import Request
from posim_nb.readers.tables.identifiers import link_ends

_SYNTAX = (
    r"^[\[\]{}()]+[,;]?$|[{\[]$|^<[?!/]|^<[\w:]+ [\w:]+=|^```|^---$"
    r"|^@(prefix|base|context|graph)\b|^\$(schema|ref|defs)$|^(strict )?(di)?graph\b.*\{"
)
_CHECK = "Check that it was read as it is meant."
_FEW = 5  # with fewer items than this, no share says anything


def linked(
    names: pl.Series, links: Links, table: Table, request: Request, *, is_top_down: bool = False
) -> Order:
    """The order of links between distinct names, whose ends are positions among them.

    Unless the source says that they run top down, it warns where they seem to run upwards.
    """
    upper, lower = links
    check_items(len(names))
    check_links(len(upper))
    items = TextNames(names)
    if (is_loop := upper == lower).any():
        loops = TextNames(names.gather(upper[is_loop]).unique(maintain_order=True))
        upper, lower = upper[~is_loop], lower[~is_loop]
        table.loss(f"Ignored the link of {count(len(loops), 'item')} to itself: {some(loops)}.")
    if request.reverse:
        upper, lower = lower, upper
    structure = linked_structure(items, upper, lower, keep_cycles=request.cycles == "keep")
    if not is_top_down and not request.reverse:
        has_parent, has_child = link_ends(len(names), upper, lower)
        tops = np.count_nonzero(has_child & ~has_parent)
        bottoms = np.count_nonzero(has_parent & ~has_child)
        if tops > 2 * bottoms:
            said = f"{tops:,} items are at the top and {bottoms:,} at the bottom. If so, pass "
            remedy = say(said, Option("reverse", True), ".")
            table.caution("The links seem to point from child to parent: ", remedy)
    return Order.build(items, structure)


def linked_ends(structure: Structure) -> tuple[Flags, Flags]:
    """Which items have a parent, and which a child. Where links are at hand, they say it sooner."""
    if isinstance(structure, Forest):
        return link_ends(structure.n, *structure.links())
    if isinstance(structure, Graph) and structure.nodes == structure.n:
        return link_ends(structure.n, structure.upper, structure.lower)
    return structure.above > 0, structure.below > 0


def parents_by_depth(depths: Iterable[int]) -> Ints:
    """For each row, the last row before it of a lesser depth, or −1."""
    parents, stack = [], [(-1, -1)]
    for row, depth in enumerate(depths):
        while stack[-1][0] >= depth:
            stack.pop()
        parents.append(stack[-1][1])
        stack.append((depth, row))
    return np.array(parents, dtype=np.int64)


def shape_warnings(order: Order) -> list[Note]:
    """Warnings about a hierarchy that is unlikely to be what the file means. A ranking has none."""
    if not order.structure.is_hierarchy or order.text is None:
        return []
    has_parent, has_child = linked_ends(order.structure)
    _refuse_nameless(order, order.text)
    roots = order.text.gather(np.flatnonzero(~has_parent))
    if len(syntax := roots.filter(roots.str.contains(_SYNTAX))):
        found = f"The top of the hierarchy holds {some(syntax.to_list())}"
        return [caution(f"{found}, which looks like the file's own syntax and no item. {_CHECK}")]
    is_part = "where" in order.details.options  # the links may have gone with the other rows
    doubt = None if is_part else _too_flat(order, has_parent, has_child)
    return [caution(f"{doubt} {_CHECK}")] if doubt else []


def _refuse_nameless(order: Order, names: pl.Series) -> None:
    for at in (names < "!").arg_true():  # nothing, or a space first
        if not names[at].strip():
            near = np.append(order.structure.up_set(at), order.structure.down_set(at))
            place = f", beside {some(picked(order.names, near))}" if len(near) else ""
            raise InputError(f"An item has no name{place}. Give it one, or remove it.")


def _too_flat(order: Order, has_parent: Flags, has_child: Flags) -> str | None:
    """The doubt about a hierarchy that has hardly any links or branches, if this is one."""

    def such_as(which: Flags) -> str:
        return some(picked(order.names, np.flatnonzero(which)[:3]))

    n, roots, alone = len(order), int((~has_parent).sum()), ~has_parent & ~has_child
    if n > 1 and roots == n:
        return f"None of the {count(n, 'item')} lies under another, so there is no hierarchy."
    if n >= _FEW and 2 * alone.sum() > n:
        return (
            f"{alone.sum():,} of the {n:,} items have neither a parent nor a child, "
            f"such as {such_as(alone)}."
        )
    # An id that is glued to the root of each path, or pairs that are no links, give lone chains.
    if roots >= 2 * _FEW and 10 * roots >= 9 * (~has_child).sum():
        return (
            f"{roots:,} of the {n:,} items are roots, such as {such_as(~has_parent)}, and hardly "
            "any branch divides."
        )
    return None
