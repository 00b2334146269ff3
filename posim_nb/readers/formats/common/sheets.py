"""Several tables in one file, of which `sheet` picks one."""

from __future__ import annotations

from collections.abc import Sequence

from posim_nb.errors import InputError
from posim_nb.messages import Option, did_you_mean, some
from posim_nb.readers.content import vocabulary


def find_sheet(names: Sequence[str], sheet: str | int) -> str:
    """The name of a sheet given by name or position."""
    if isinstance(sheet, int) and 0 <= sheet < len(names):
        return names[sheet]
    text = str(sheet)
    if text in names:
        return text
    for name in names:
        if vocabulary.key(name) == vocabulary.key(text):
            return name
    if text.isdecimal() and int(text) < len(names):
        return names[int(text)]
    raise InputError(
        Option("sheet", sheet, refused=True),
        f": there is no such sheet.{did_you_mean(text, names)} The sheets are {some(names, 30)}.",
    )
