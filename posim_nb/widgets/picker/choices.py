"""What a button or a menu's entry does: it changes some options. js/src/picker/state.ts has it."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any, TypeAlias

from posim_nb.messages import Message, Option, Options, Reading, say
from posim_nb.messages.advice import Blank
from posim_nb.readers.request import SHAPES
from posim_nb.widgets.picker.voice import BUTTON, PICKER

Json: TypeAlias = dict[str, Any]
_ORDERING = {*SHAPES, "column", "grades", "bounds", "path_separator"}


def choice(text: str, change: Mapping[str, object], *, whole: bool = False) -> Json:
    """Return a button or a menu's entry that changes some options.

    In `change`, None takes an option away. A `whole` one stands in place of all so far.
    """
    return {"text": text, "change": packed(change), "whole": whole}


def packed(change: Mapping[str, object]) -> Json:
    """Return a change of options as JSON.

    A mapping goes as pairs, since JSON would turn a column's position into a header.
    """
    return {
        option: {"pairs": list(map(list, value.items()))} if isinstance(value, Mapping) else value
        for option, value in change.items()
    }


def changed(options: Mapping[str, Any], change: Json, *, whole: bool) -> dict[str, Any]:
    """The options after a choice. A new way of ordering the items ends the old one.

    >>> change = packed({"score": "2024", "where": {0: "x"}})
    >>> changed({"item": "Name", "rank": "2024"}, change, whole=False)
    {'item': 'Name', 'score': '2024', 'where': {0: 'x'}}
    """
    new = {
        option: dict(value["pairs"]) if isinstance(value, dict) else value
        for option, value in change.items()
    }
    stale = _ORDERING if new.keys() & {*SHAPES, "column"} else set()
    kept = {} if whole else {option: v for option, v in options.items() if option not in stale}
    return {option: value for option, value in (kept | new).items() if value is not None}


def said(message: Message, settable: Collection[str], used: Mapping[str, Any]) -> list[str | Json]:
    """Return a message in pieces, with a button for advice that would set something new."""
    pieces: list[str | Json] = []
    for piece in message.pieces(PICKER.place):
        change = _advised(piece)
        is_new = any(used.get(option) != value for option, value in change.items())
        if is_new and all(option in settable for option in change):
            pieces.append(
                choice(say(piece).spoken(BUTTON), change, whole=isinstance(piece, Reading))
            )
        elif isinstance(piece, str):
            pieces.append(say(PICKER.lead_in(piece)).spoken(PICKER))
        else:
            pieces.append(say(piece).spoken(PICKER))
    return pieces


def _advised(piece: str | Option | Options | Reading) -> Mapping[str, object]:
    """The options that a piece advises in full."""
    if isinstance(piece, str) or (isinstance(piece, Reading) and piece.function != "read"):
        return {}
    if isinstance(piece, Option) and piece.refused:
        return {}
    given = {piece.name: piece.value} if isinstance(piece, Option) else piece.given
    return {} if any(map(_has_gap, given.values())) else given


def _has_gap(value: object) -> bool:
    if isinstance(value, Mapping | list | tuple):
        return any(map(_has_gap, value.values() if isinstance(value, Mapping) else value))
    return value is Blank.VALUE or value is ...
