"""Checks of a hierarchy of any format for the shapes that a misread file takes."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Note, caution, count, some
from posim_nb.orders.arrays import Flags
from posim_nb.orders.forest import Forest
from posim_nb.orders.graph import Graph
from posim_nb.orders.names import picked
from posim_nb.orders.order import Order
from posim_nb.orders.preorder import Preorder
from posim_nb.readers.building.hierarchies.links import linked_ends

_SYNTAX = (
    r"^[\[\]{}()]+[,;]?$|[{\[]$|^<[?!/]|^<[\w:]+ [\w:]+=|^```|^---$"
    r"|^@(prefix|base|context|graph)\b|^\$(schema|ref|defs)$|^(strict )?(di)?graph\b.*\{"
)
_CHECK = "Check that it was read as it is meant."
_FEW = 5  # with fewer items than this, no share says anything


def shape_warnings(order: Order) -> list[Note]:
    """Warnings about a hierarchy that is unlikely to be what the file means. A ranking has none."""
    if not isinstance(order.structure, Forest | Graph | Preorder) or order.text is None:
        return []
    has_parent, has_child = linked_ends(order.structure)
    _refuse_nameless(order, order.text)
    roots = order.text.filter(pl.Series(~has_parent))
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
