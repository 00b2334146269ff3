"""Rows that are longer than their header for a reason that the file itself shows."""

from __future__ import annotations

import csv
import re
from itertools import islice

from posim_nb.messages import Note, caution, note, quote, routine
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import shape
from posim_nb.readers.content.table import rows_text


def with_corner(data: bytes, separator: str, notes: list[Note]) -> bytes:
    """Give R's header, which has no cell above the rows' names, an empty first cell."""
    lines = [line.decode(errors="ignore") for line in data[:200_000].split(b"\n", 200)[:-1]]
    try:
        first = list(csv.reader(lines[:2], delimiter=separator))
        if len(first) < 2 or len(first[0]) != len(first[1]) - 1:
            return data
        rows = list(islice(filter(None, csv.reader(lines, delimiter=separator)), 200))
    except csv.Error:
        return data
    is_quoted = lines[0].startswith('"') and lines[1].startswith('"')
    if not lacks_corner(rows, is_quoted=is_quoted, may_slip=separator == ","):
        return data
    notes.append(routine("The header is one cell short, so the first column names the rows."))
    return separator.encode() + data


def lacks_corner(rows: list[list[str]], *, is_quoted: bool = False, may_slip: bool = False) -> bool:
    """Whether each row is a name of its own, and then a cell for each heading.

    A title above a table is short too, and so is a header above decimal commas (`may_slip`).
    """
    header, *body = rows
    if len(body) < 2 or any(len(row) != len(header) + 1 for row in body):
        return False
    names = [row[0] for row in body]
    if len(set(names)) < len(names) or not any(row[-1] for row in body):
        return False
    if len(header) > 1 and names == header[: len(names)]:  # a matrix
        return True
    if is_quoted or all(cell.startswith('"') for cell in [*header, *names]):
        return len(header) > 1 or shape(body[0][1]) == "number"
    if len(header) < 2 or may_slip or any(shape(cell) == "number" for cell in header):
        return False
    # Unquoted, it takes numbers under a last heading, and a first one that is not the names' own.
    is_counted = names == [str(number) for number in range(1, len(names) + 1)]
    words = vocabulary.RANK | vocabulary.ID if is_counted else vocabulary.NAME | vocabulary.THING
    has_numbers = shape(body[0][-1]) == "number" and (is_counted or shape(body[0][1]) == "number")
    return has_numbers and not vocabulary.says(header[0], words | vocabulary.ID)


def with_commas_joined(rows: list[list[str]], data: bytes, notes: list[Note]) -> list[list[str]]:
    """Join "bed, bath" again, if that gives the long rows their width and no other row has ", ".

    A row with numbers is left to be refused, since a wrong guess there would change its rank.
    """
    width = len(rows[0]) if rows else 0
    long = [at for at, row in enumerate(rows) if any(row[width:])]
    if width < 2 or not long or 5 * len(long) > len(rows) or b", " not in data:
        return rows
    lines = data.decode().split("\n")
    if len(lines) - len(rows) not in (0, 1):
        return rows
    joined = {at: re.split(",(?! )", lines[at]) for at in long}
    is_elsewhere = any(
        ", " in line and '"' not in line for at, line in enumerate(lines) if at not in joined
    )
    if is_elsewhere or any(
        len(row) != width or '"' in lines[at] or "number" in map(shape, row)
        for at, row in joined.items()
    ):
        return rows
    example = next(cell for cell in joined[long[0]] if ", " in cell)
    said = f"Took a comma before a space for part of a name in {rows_text([n + 1 for n in long])}"
    notes.append(note(f"{said}, which would otherwise have too many cells: {quote(example)}."))
    # This file leaves commas unquoted, so an empty cell too many may hide another.
    if odd := [at + 1 for at, row in enumerate(rows) if row[width:] == [""] and row[width - 1]]:
        said = f"There is a comma too many in {rows_text(odd)}: {quote(lines[odd[0] - 1])}."
        notes.append(caution(said, " If it is part of a name, put that name in double quotes."))
    return [joined.get(at, row) for at, row in enumerate(rows)]
