"""A side as js/src/picker/card.ts shows it."""

from __future__ import annotations

from dataclasses import fields

from posim_nb.messages import Message, Option, Options
from posim_nb.readers.request import Request
from posim_nb.widgets.picker.choices import Json, said
from posim_nb.widgets.picker.menus import TableMenus, fixed_menu, part_menu
from posim_nb.widgets.picker.samples import first_rows, top_rows
from posim_nb.widgets.picker.several import options_for_all
from posim_nb.widgets.picker.slot import FileSlot
from posim_nb.widgets.picker.voice import LABELS, PICKER, VALUES

_SETTABLE = {option.name for option in fields(Request)}
_STOPPED = "Reading was stopped before it ended. Drop the file again."


def card(side: FileSlot) -> Json:
    order, table, error, used = side.order, side.outcome.table, side.outcome.error, side.used
    notes = order.details.notes if order else ()
    problem = None
    if side.name and order is None:
        problem = said(error.message, _SETTABLE, used) if error else [_STOPPED]
        if side.outcome.are_trees:
            problem = [x if isinstance(x, str) else _as_tree(x) for x in problem]
    controls, further = _menus(side, [error.message] if error else list(notes))
    has_remedy = controls or side.options or any(isinstance(x, dict) for x in problem or ())
    status = "read" if order else "unclear" if has_remedy else "failed"
    return {
        "status": status if side.name else "empty",
        "name": side.name,
        "problem": problem,
        "warnings": [said(note, _SETTABLE, used) for note in notes if note.warns],
        "notes": [said(note, _SETTABLE, used) for note in notes if not note.warns],
        "top": top_rows(order) if order else None,
        "rows": None if table is None else first_rows(table),
        "controls": controls,
        "further": further,
        "hasSeveral": options_for_all(side) is not None,
        "parts": "trees" if side.outcome.are_trees else "lists",
        "hasChoices": bool(side.options),
    }


def _as_tree(button: Json) -> Json:
    """Return a button that names its tree alone, although the option is called `sheet`."""
    return button | {"text": button["text"].removeprefix("sheet ")}


def _menus(side: FileSlot, messages: list[Message]) -> tuple[list[Json], list[Json]]:
    """The menus in plain sight, and those that few files need."""
    outcome, used = side.outcome, side.used
    main: list[Json] = []
    further: list[Json] = []
    for option, names in (("sheet", outcome.sheets), ("voter", list(outcome.ballots))):
        if len(names) > 1:
            main.append(
                part_menu(option, names, used) | ({"label": "Tree"} if outcome.are_trees else {})
            )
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
    for option in dict.fromkeys([*_named(messages), *side.options]):
        if option in VALUES and option in _SETTABLE and LABELS[option] not in shown:
            (further if main else main).append(fixed_menu(option, used))
    return main, further


def _named(messages: list[Message]) -> list[str]:
    pieces = [piece for message in messages for piece in message.pieces(PICKER.place)]
    together = [name for piece in pieces if isinstance(piece, Options) for name in piece.given]
    return [piece.name for piece in pieces if isinstance(piece, Option)] + together
