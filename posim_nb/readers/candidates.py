"""A hierarchy that is to be scored against a reference, read as the reference was if it fits."""

from __future__ import annotations

import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from posim_nb.orders.order import Order
from posim_nb.readers.together import Outcome, read_together

_COLUMNS = ("item", "label", "parent", "path", "levels", "code")
_MANNER = ("path_separator", "namesakes", "relations", "reverse")


def read_candidate(source: Any, given: Mapping[str, Any], reference: Order) -> Outcome:
    """Read it with its cycles kept, and with the reference's options unless `given` names columns.

    Those fit if they give an order that holds as many of the reference's items as the file's own
    reading does. Positions do not fit a file whose header says which column is which.
    """
    if hasattr(source, "read") or Path(source).is_fifo():  # these can be read only once
        given = {"name": "standard input" if hasattr(source, "read") else "pipe", **given}
        source = source.read() if hasattr(source, "read") else Path(source).read_bytes()
    own, options = _with_cycles(source, given), reference.details.options
    taken = {key: options[key] for key in (*_COLUMNS, *_MANNER) if key in options}
    if not taken or given.keys() & {*_COLUMNS} - {"label"}:
        return own
    if own.order is not None and (
        taken.items() <= own.order.details.options.items()
        or (_names_columns(own.order) and not _names_columns(reference))
    ):
        return own
    alike = _with_cycles(source, taken | dict(given))
    return alike if _shared(alike, reference) >= max(_shared(own, reference), 0) else own


def _with_cycles(source: Any, options: Mapping[str, Any]) -> Outcome:
    """The source read with its cycles kept, or plainly if its shape can have none."""
    for tried in ({"cycles": "keep", **options}, options):
        (outcome,) = read_together(
            [(io.BytesIO(source) if type(source) is bytes else source, tried)]
        )
        if outcome.order is not None:
            break
    return outcome


def _names_columns(order: Order) -> bool:
    return any(isinstance(order.details.options.get(key), str) for key in _COLUMNS)


def _shared(outcome: Outcome, reference: Order) -> int:
    """How many of the reference's items it holds, or −1 if it is no order."""
    if outcome.order is None:
        return -1
    return len(reference.numbers.keys() & outcome.order.numbers.keys())
