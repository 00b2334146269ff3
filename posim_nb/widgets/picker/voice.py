"""Advice in the words of the Picker's menus, and as the buttons that follow it."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import Any, TypeAlias

from posim_nb.messages import Message, Option, Options, Reading, quote, say
from posim_nb.messages.advice import Blank
from posim_nb.readers.request import IMPLIED, MATRIX_COLUMN, MATRIX_ROW, ROW_ORDER, SHAPES
from posim_nb.widgets.base import WidgetVoice

HOLDS = {
    "rank": "ranks, low is best",
    "score": "scores, high is best",
    "grade": "grades",
    "parent": "each item's parent",
    "path": "paths from the root",
    "code": "codes such as 11, 111, 1111",
}
"""What a column that orders the items can hold, by the option that takes it."""
LABELS = {
    "sheet": "Sheet",
    "voter": "Voter",
    "column": "Ordered by",
    "holds": "which holds",
    "grades": "Best grade first",
    "levels": "Top level first",
    "item": "Items",
    "where": "Only rows where",
    "reverse": "Direction",
    "label": "Names to show",
    "aliases": "Also match by",
    "duplicates": "Repeated items",
    "namesakes": "A name in two places",
    "cycles": "Cycles",
    "header": "Header",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
    "path_separator": "Paths split at",
    "items": "Unshared items",
    "match": "Names pair",
    "inner": "Inner nodes",
    "rooted": "The root",
    "rename": "Review pairs",
}
"""The control that sets each option."""
VALUES: dict[str, dict[object, str]] = {
    "reverse": {False: "as in the file", True: "upside down"},
    "duplicates": {
        None: "work it out",
        "drop": "leave out if they differ",
        "best": "keep the best row",
        "apart": "keep apart",
    },
    "namesakes": {"apart": "is two items", "same": "is one item"},
    "rooted": {None: "detect", True: "counts", False: "means nothing"},
    "inner": {"auto": "by name, if they have one", "leaves": "by their leaves", "names": "by name"},
    "cycles": {"error": "refuse", "keep": "keep"},
    "header": {"auto": "detect", False: "none", True: "the first row"},
    "decimal": {None: "detect", ".": "point (1,234.5)", ",": "comma (1.234,5)"},
    "encoding": {
        None: "detect",
        "utf-8": "Unicode",
        "cp1252": "Western European",
        "cp1250": "Central European",
        "cp1251": "Cyrillic",
        "cp1253": "Greek",
        "cp1254": "Turkish",
        "cp1255": "Hebrew",
        "cp1256": "Arabic",
        "gb18030": "Simplified Chinese",
        "big5": "Traditional Chinese",
        "cp932": "Japanese",
        "cp949": "Korean",
    },
    "path_separator": {
        None: "detect",
        **{mark: quote(mark) for mark in (">", "/", "\\", ".", ":", "|", "-")},
    },
    "items": {
        "common": "leave out",
        "bottom": "put at the bottom of the list that lacks them",
        "union": "keep, unrelated to the rest",
    },
    "match": {
        "auto": "on any safe evidence",
        "loose": "whatever their case, accents and punctuation",
        "exact": "only when they are the same",
    },
}
"""The options with a few fixed values, the default first."""
_NOUNS = {"rank": "ranks", "score": "scores", "grade": "grades", "parent": "parents"}
_NOUNS |= {"path": "paths", "code": "codes", "levels": "levels"}
_PHRASES = {
    **{option: f"{noun} in {{}}" for option, noun in _NOUNS.items()},
    "rank": "ranks in {} (low is best)",
    "score": "scores in {} (high is best)",
    "item": "items in {}",
    "label": "names in {}",
    "aliases": "other names in {}",
    "bounds": "bounds in {}",
    "grades": "the scale {}",
    "where": "only rows where {}",
    "sheet": "sheet {}",
}
_IMPLIED = {
    ("rank", ROW_ORDER): "ranked as the rows stand",
    ("item", MATRIX_ROW): "items in the rows",
    ("item", MATRIX_COLUMN): "items in the columns",
    ("parent", MATRIX_ROW): "parents in the rows",
    ("parent", MATRIX_COLUMN): "parents in the columns",
}
_OF_SIDE = {"a": " for the first file", "b": " for the second file"}
_COLUMNS = {*_NOUNS, "item", "label", "aliases", "bounds"}
_CHOOSE = {"pass ": "choose ", "Pass ": "Choose ", "pass it as ": "read it as "}
_CHOOSE |= {"pass it, as in ": "choose it, such as ", "Pass the file's true ": "Choose the true "}
_PASS = re.compile(rf"\b(?:{'|'.join(_CHOOSE)})$")
Json: TypeAlias = dict[str, Any]
_ORDERING = {*SHAPES, "column", "grades", "bounds", "path_separator"}


class PickerVoice(WidgetVoice):
    """A voice that names options as the Picker's menus do.

    >>> PICKER.options(Options({"item": 1, "rank": "Rank", "where": {"year": 2016}}))
    'items in column 1, ranks in "Rank" (low is best), only rows where "year" is 2016'
    >>> PICKER.option(Option("duplicates", "best"))
    '“Repeated items: keep the best row”'
    """

    def __init__(self, form: str) -> None:
        self._form = form  # what sets a menu's words off from the sentence

    def option(self, option: Option) -> str:
        name, value = option.name, option.value
        if value is Blank.VALUE:
            is_menu = name in LABELS and name not in _NOUNS
            return self._form.format(LABELS[name]) if is_menu else _NOUNS.get(name, name)
        if isinstance(value, str) and value in IMPLIED and name in _COLUMNS:
            return _IMPLIED.get((name, value), f"{_NOUNS.get(name, name)} by {value}")
        if name in _PHRASES and not isinstance(value, bool):
            return _PHRASES[name].format(_listed(value, is_column=name in _COLUMNS))
        menu = self._form.format(f"{LABELS.get(name, name)}: {value_text(name, value)}")
        return menu + _OF_SIDE.get(str(option.side), "") * (name == "reverse")

    def lead_in(self, text: str) -> str:
        """Return the text with "choose" for "pass", since options are set by menus here."""
        found = _PASS.search(text)
        return text[: found.start()] + _CHOOSE[found[0]] if found else text

    def reading(self, reading: Reading) -> str:
        return self.options(Options(reading.given, reading.side)) or "the file as it is"


PICKER = PickerVoice("“{}”")
_BUTTON = PickerVoice("{}")


def value_text(option: str, value: object) -> str:
    """A value as its menu shows it."""
    if option == "header" and type(value) is int:  # 0 and 1 would pass for False and True
        return f"row {value + 1}"
    known = (text for given, text in VALUES.get(option, {}).items() if given == value)
    return next(known, "yes" if value is True else _listed(value))


def column_text(column: object) -> str:
    return f"column {column}" if isinstance(column, int) else quote(column)


def _listed(value: object, *, is_column: bool = False) -> str:
    if isinstance(value, Mapping):
        return " and ".join(f"{column_text(key)} is {_listed(one)}" for key, one in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(_listed(one, is_column=is_column) for one in value)
    return "…" if value is ... else column_text(value) if is_column else quote(value)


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
            text = say(piece).spoken(_BUTTON)
            pieces.append(choice(text, change, whole=isinstance(piece, Reading)))
        elif isinstance(piece, str):
            pieces.append(say(PICKER.lead_in(piece)).spoken(PICKER))
        else:
            pieces.append(say(piece).spoken(PICKER))
    return pieces


def given_by(piece: object) -> Mapping[str, object]:
    """Return the options that a piece of a message names, with their values."""
    if isinstance(piece, Option):
        return {piece.name: piece.value}
    return piece.given if isinstance(piece, Options | Reading) else {}


def _advised(piece: str | Option | Options | Reading) -> Mapping[str, object]:
    """The options that a piece advises in full."""
    is_refused = isinstance(piece, Option) and piece.refused
    if is_refused or (isinstance(piece, Reading) and piece.function != "read"):
        return {}
    return {} if _has_gap(given_by(piece)) else given_by(piece)


def _has_gap(value: object) -> bool:
    if isinstance(value, Mapping | list | tuple):
        return any(map(_has_gap, value.values() if isinstance(value, Mapping) else value))
    return value is Blank.VALUE or value is ...
