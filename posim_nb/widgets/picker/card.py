"""A file's card as js/src/picker/card.ts shows it: its state, its menus and a few of its rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from posim_nb.messages import Message, Reading, count, quote
from posim_nb.orders.order import Order
from posim_nb.readers.content.table import Table
from posim_nb.widgets.picker.files import READ_OPTIONS, FileSlot
from posim_nb.widgets.picker.menus import TableMenus, fixed_menu, heading, part_menu
from posim_nb.widgets.picker.several import options_for_all
from posim_nb.widgets.picker.voice import LABELS, PICKER, VALUES, Json, given_by

_STOPPED = "Reading was stopped before it ended. Drop the file again."
_ROWS, _COLUMNS, _CHARACTERS = 5, 60, 200


def card(side: FileSlot) -> Json:
    order, table, error = side.order, side.outcome.table, side.outcome.error
    notes = order.details.notes if order else ()
    problem = None
    if side.name and order is None:
        problem = side.said(error.message) if error else [_STOPPED]
    controls, further = _menus(side, [error.message] if error else list(notes))
    has_remedy = controls or side.options or any(isinstance(x, dict) for x in problem or ())
    status = "read" if order else "unclear" if has_remedy else "failed"
    return {
        "status": status if side.name else "empty",
        "name": side.name,
        "problem": problem,
        "warnings": [side.said(note) for note in notes if note.warns],
        "notes": [side.said(note) for note in notes if not note.warns],
        "top": _top_rows(order) if order else None,
        "rows": None if table is None else _first_rows(table),
        "controls": controls,
        "further": further,
        "hasSeveral": options_for_all(side) is not None,
        "parts": "trees" if side.outcome.are_trees else "lists",
        "hasChoices": bool(side.options),
    }


def _menus(side: FileSlot, messages: list[Message]) -> tuple[list[Json], list[Json]]:
    """The menus in plain sight, and those that few files need."""
    outcome, used = side.outcome, side.used
    main: list[Json] = []
    further: list[Json] = []
    for option, names in (("sheet", outcome.sheets), ("voter", list(outcome.ballots))):
        if len(names) > 1:
            label = {"label": "Tree"} if outcome.are_trees else {}
            main.append(part_menu(option, names, used) | label)
            if option not in used:  # the other menus depend on this one
                return main, further
    if outcome.table is not None:
        menus = TableMenus(outcome.table, used)
        main += menus.main()
        further += [*menus.further(), fixed_menu("header", used)]
    if side.order and side.order.details.unnamed is not None and outcome.table is None:
        main += [fixed_menu("rooted", used)] * (side.order.details.read_as != "a dendrogram")
    elif (side.order or outcome.table is not None) and not outcome.ballots:
        main.append(fixed_menu("reverse", used))
    # Whatever a message speaks of can be set, and whatever was set can be taken back.
    shown = {menu["label"] for menu in main + further}
    pieces = (piece for message in messages for piece in message.pieces(PICKER.place))
    named = [name for piece in pieces if not isinstance(piece, Reading) for name in given_by(piece)]
    for option in dict.fromkeys([*named, *side.options]):
        if option in VALUES and option in READ_OPTIONS and LABELS[option] not in shown:
            (further if main else main).append(fixed_menu(option, used))
    return main, further


def _first_rows(table: Table) -> Json:
    """The head of a table, as the file has it."""
    shown = range(min(table.width, _COLUMNS))
    columns = [(heading(table, at), table.head(at, _ROWS).fill_null("").to_list()) for at in shown]
    holder = "The file" if table.sheet is None else f"Sheet {quote(table.sheet)}"
    caption = f"{holder} has {count(len(table), 'row')} of {count(table.width, 'column')}"
    return _rows(f"{caption}:", columns)


def _top_rows(order: Order) -> Json:
    """The first items of a ranking, or the start of a hierarchy's outline."""
    items, values = count(len(order), "item"), order.details.values
    if (unnamed := order.details.unnamed) is not None and unnamed.any():
        leaves = np.flatnonzero(order.structure.below == 0)
        caption = f"A tree of {len(leaves):,} leaves, with unnamed inner nodes:"
        return _rows(caption, [("Leaf", [order.label(i) for i in leaves[:_ROWS]])])
    if order.structure.is_hierarchy:
        first, depths = zip(*islice(_outline(order), _ROWS), strict=True)
        cycles = ", with cycles" * (order.kind == "preorder")
        caption = f"A hierarchy of {items}{cycles}, from the top:"
    else:
        first, depths = tuple(np.argsort(order.structure.above, kind="stable")[:_ROWS]), ()
        caption = f"A ranking of {items}, best first:"
    columns = [("Item", [order.label(i) for i in first])]
    if order.details.labels is not None:
        columns.append(("Id", [str(order.names[int(i)]) for i in first]))
    if values is not None and not depths:
        scale = (order.details.scale or "value").capitalize()
        columns.insert(0, (scale, [_plain(values[i]) for i in first]))
    return _rows(caption, columns, depths)


def _outline(order: Order) -> Iterator[tuple[int, int]]:
    """Items with their depths, each parent before its children and the largest branch first."""
    (upper, lower), below = order.structure.written_links(), order.structure.below
    seen = set()

    def walk(peers: np.ndarray, depth: int) -> Iterator[tuple[int, int]]:
        for item in peers[np.argsort(-below[peers], kind="stable")[:_ROWS]].tolist():
            if item not in seen:
                seen.add(item)
                yield item, depth
                yield from walk(lower[upper == item], depth + 1)

    return walk(np.flatnonzero(order.structure.levels == 1), 0)


def _plain(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    return f"{value:.7g}" if abs(value) < 1e6 else f"{value:.15g}"


def _rows(caption: str, columns: list[tuple[str, list[str]]], depths: Sequence[int] = ()) -> Json:
    rows = zip(*(cells for _, cells in columns), strict=True)
    return {
        "caption": caption,
        "headers": [header[:_CHARACTERS] for header, _ in columns],
        "cells": [[cell[:_CHARACTERS] for cell in row] for row in rows],
        "depths": list(depths),
    }
