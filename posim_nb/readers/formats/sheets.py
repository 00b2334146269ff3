"""The tables of a file, or the files of an archive, of which `sheet` picks one."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from posim_nb.errors import InputError
from posim_nb.messages import Option, did_you_mean, joined, some
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.grid import Grid
from posim_nb.readers.content.parts import Content
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_PAPERWORK = re.compile(
    r"(?i)(?:^|/)(?:readme|licen[cs]e|metadata|citation|changelog)(?![a-z])|\.(?:pdf|png|jpe?g)$"
)


def find_sheet(names: Sequence[str], sheet: str | int) -> str:
    """The name of a sheet given by name or position."""
    if isinstance(sheet, int) and 0 <= sheet < len(names):
        return names[sheet]
    if (text := str(sheet)) in names:
        return text
    if alike := [name for name in names if vocabulary.key(name) == vocabulary.key(text)]:
        return alike[0]
    if text.isdecimal() and int(text) < len(names):
        return names[int(text)]
    raise InputError(
        Option("sheet", sheet, refused=True),
        f": there is no such sheet.{did_you_mean(text, names)} The sheets are {some(names, 30)}.",
    )


def is_paperwork(name: str) -> bool:
    """Whether a file's name is that of a readme, a licence or a picture, and so not of data."""
    return bool(_PAPERWORK.search(name))


def find_member(source: Source, request: Request) -> tuple[str, str | None]:
    """The file that is meant, and the sheet in it, if one is named as in "2024.xlsx/Women"."""
    names, asked = list(source.members), request.sheet
    if asked is None:
        likely = sorted(names, key=is_paperwork)[:4]
        calls = [source.origin.reading(request.given() | {"sheet": name}) for name in likely]
        raise InputError(
            f"The file is an archive of {len(names):,} files: {some(names, 30)}. Say which:\n  ",
            joined("\n  ", calls),
        )
    text = str(asked)
    if text in source.members:
        return text, None
    for name in names:
        if text.startswith(f"{name}/"):
            return name, text[len(name) + 1 :] or None
    if len(found := [name for name in names if name.endswith(f"/{text}")]) == 1:
        return found[0], None
    if text.isdecimal() and int(text) < len(names):
        return names[int(text)], None
    raise InputError(
        Option("sheet", asked, refused=True),
        f": the archive has no one such file.{did_you_mean(text, names)} "
        f"It holds {some(names, 30)}.",
    )


def as_member(content: Content, name: str) -> Content:
    """The content with each table named as `sheet` would pick it from the archive."""
    for part in content.parts:
        if isinstance(part, Grid | Table):
            part.sheet = f"{name}/{part.sheet}" if content.has_sheets else name
    return replace(content, has_sheets=True)
