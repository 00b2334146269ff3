"""Which row of a grid is its header, if any is."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, note, routine, say, some
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import shape
from posim_nb.readers.content.grid import Row
from posim_nb.readers.content.table import rows_text
from posim_nb.readers.request import HeaderOption

_YEAR = r"(19|20)\d\d([-–/]\d\d(\d\d)?)?"
_THOUSANDS = r"[1-3]\d{3}([-–/]\d+)?"
_ROOT = r"[^;>]+(;| > )"
_CODE = r"[A-Z]|[A-Z]{0,4}[.-]?\d[\dA-Z.-]*"
_DIGITS = str.maketrans("0123456789", "#" * 10)
_STEP = r"\s*[>/.|\\»›→:]"


class Header(NamedTuple):
    names: list[str]
    row: int | None
    first_data: int
    is_heading: Callable[[Row], bool]
    notes: list[Note]


def filled(row: Row) -> int:
    return sum(cell is not None for cell in row)


def _form(cell: str) -> str:
    """The cell with a # for each digit."""
    return cell.translate(_DIGITS)


class _FirstRows:
    """What the first rows of a grid say about each other."""

    def __init__(self, rows: dict[int, Row]) -> None:
        self.rows = rows
        distinct = list(dict.fromkeys(rows.values()))
        self.cells = Counter(cell for row in distinct for cell in set(row) if cell)
        # The start is left out, as that is where titles and headers are.
        body = distinct[min(len(distinct) // 2, 30) :]
        self.columns = columns = list(zip(*body, strict=True))
        self.busy = sum(2 * filled(cells) > len(body) for cells in columns)
        self.shapes = [self._usual_shape(cells) for cells in columns]

    @staticmethod
    def _usual_shape(cells: Row) -> str | None:
        shapes = Counter(filter(None, map(shape, cells)))
        return next((s for s in ("number", "grade") if shapes[s] > 0.6 * shapes.total()), None)

    def votes(self, row: Row) -> tuple[int, int]:
        """How many cells speak for the row being a header, and how many for its being data."""
        counted = tuple(map(str, range(len(row))))
        if len(row) > 1 and row in (counted, (None, *counted[:-1])):
            return len(row), 0  # what pandas writes for unnamed columns, after the index
        if self._heads_a_matrix(row):
            return len(row), 0
        heading = data = 0
        for at, (cell, usual) in enumerate(zip(row, self.shapes, strict=True)):
            if cell is None or (cell.lower() == "nr" and self.cells[cell] == 1):
                continue  # a number's heading as much as "not ranked"
            if usual and shape(cell) in (usual, None):
                is_year = re.fullmatch(_YEAR, cell) and not self._has_thousands(at)
                heading, data = heading + bool(is_year), data + (not is_year)
            elif self.is_in_tree(cell, at) or self._recurs(cell, at):
                data += 1
            else:
                heading += bool(usual) + 2 * vocabulary.is_familiar(cell)
        return heading, data

    def _has_thousands(self, column: int) -> bool:
        """Whether a column has values such as 1500, among which a first 2019 is no year."""
        return any(re.fullmatch(_THOUSANDS, cell or "") for cell in self.columns[column])

    def _heads_a_matrix(self, row: Row) -> bool:
        """Whether the row has an empty corner, and then the names that begin the other rows."""
        if row[0] is not None or len(row) < 4:
            return False
        firsts = [other[0] for other in self.rows.values() if other[0] is not None]
        return len(firsts) > 2 and firsts == list(row[1 : len(firsts) + 1])

    def _recurs(self, cell: str, column: int) -> bool:
        """Whether a word comes again as data. Over numbers, it must be in the same column."""
        if self.shapes[column] and sum(row[column] == cell for row in self.rows.values()) < 2:
            return False
        return self.cells[cell] > 1 + vocabulary.is_familiar(cell)

    def is_in_tree(self, cell: str, column: int) -> bool:
        """Whether a cell is a code that begins others, or a path that shares its root."""
        others = [row[column] or "" for row in self.rows.values() if row[column] != cell]
        if root := re.match(_ROOT, cell):
            return any(other.startswith(root[0]) for other in others)
        form = _form(cell)
        if "###" in form and 2 * sum(_form(x) == form for x in others) > len(others):
            return True  # an id like the rest
        if not re.fullmatch(_CODE, cell) or vocabulary.is_familiar(cell):
            return False
        if form != cell and sum(_form(other) == form for other in others) > 1:
            return True  # A00 above A01 and A02
        is_section = len(cell) == 1 and self.shapes[column] == "number"  # A, 01, 011, B
        return any(
            (other.startswith(cell) and re.fullmatch(_CODE, other))
            or (is_section and other == chr(ord(cell) + 1))
            for other in others
        )

    def is_plainly_header(self, row: Row, is_familiar: bool = False) -> bool:
        """Whether a row is surely a header. A year or a familiar word alone could be data."""
        heading, data = self.votes(row)
        typed = (cell for cell, usual in zip(row, self.shapes, strict=True) if usual)
        return heading > 0 and not data and (is_familiar or "text" in map(shape, typed))

    def begins_paths(self, cell: str) -> bool:
        return any(o.startswith(cell) and re.match(_STEP, o[len(cell) :]) for o in self.cells)

    def is_title(self, row: Row) -> bool:
        first = next(filter(None, row))
        if filled(row) == len(row) > 1 and all(map(vocabulary.is_familiar, filter(None, row))):
            return False  # a header may be written as a comment
        if first.startswith("#") and len(first) > 1 and not first[1].isalnum():
            return True
        if first.startswith("#") and filled(row) == 1 and not first[1:].isdigit():
            return len(row) > 1 or sum(cell.startswith("#") for cell in self.cells) < 5
        return filled(row) == 1 and self.busy > 1 and self.cells[first] == 1

    def is_second_header(self, row: Row) -> bool:
        """Whether a row has words over two or more columns of numbers, and no number there."""
        if all(re.fullmatch(r":?[-=]{2,}:?", cell) for cell in row if cell):
            return True  # the rule under a Markdown or SQL header
        typed = [cell for cell, usual in zip(row, self.shapes, strict=True) if usual and cell]
        return len(set(typed)) > 1 and all(
            shape(cell) == "text" and self.cells[cell] <= 2 for cell in typed
        )


def find_header(rows: dict[int, Row], option: HeaderOption, wanted: Sequence[str]) -> Header:
    """The header among the first rows that are not empty, which come with their positions."""
    evidence = _FirstRows(rows)
    width = len(next(iter(rows.values())))
    first = next((at for at, row in rows.items() if not evidence.is_title(row)), min(rows))
    notes: list[Note] = []
    if option == "auto":
        at = _named(evidence, wanted)
        at = _guess(evidence, first, notes) if at is None else at
    elif option is None or isinstance(option, bool):
        at = first if option else None
    elif (at := option) not in rows:
        said = f" is row {option + 1}, which is empty or not near the top. Count rows from 0, "
        remedy = say("or pass ", Option("header", False), " if there is no header.")
        raise InputError(Option("header", option), said, remedy)
    start = first if at is None else at
    if above := [place for place in rows if place < start]:
        texts = [next(filter(None, rows[place])) for place in above]
        where = rows_text([place + 1 for place in above])
        notes.insert(0, routine(f"Skipped {where}, above the table: {some(texts, 2)}."))
    if at is None:
        return Header([""] * width, None, start, evidence.is_plainly_header, notes)
    names = [cell or "" for cell in rows[at]]
    first_data = at + 1
    while first_data in rows and first_data < max(rows):
        if not evidence.is_second_header(rows[first_data]):
            break
        names = [name or below or "" for name, below in zip(names, rows[first_data], strict=True)]
        first_data += 1
        notes.append(routine(f"Skipped row {first_data}, which is a second header."))
    if at - 1 in rows and filled(rows[at - 1]) > 1:  # headings merged over two rows
        names = [name or upper or "" for name, upper in zip(names, rows[at - 1], strict=True)]
    return Header(names, at, first_data, evidence.is_plainly_header, notes)


def _named(evidence: _FirstRows, wanted: Sequence[str]) -> int | None:
    """The first row that holds every heading that the caller asked for."""
    keys = {vocabulary.key(name) for name in wanted if not name.isdecimal() or len(name) > 3}
    for at, row in evidence.rows.items():
        found = keys and keys <= {vocabulary.key(cell) for cell in row if cell}
        if found and (filled(row) > 1 or evidence.busy < 2):
            return at
    return None


def _guess(evidence: _FirstRows, first: int, notes: list[Note]) -> int | None:
    """The row that is likeliest to be the header, or None. A doubt is added to the notes."""
    rows = evidence.rows
    candidates, data_rows = [], 0
    for at, row in list(rows.items())[:60]:
        if at < first or evidence.is_title(row):
            continue
        heading, data = evidence.votes(row)
        familiar = any(vocabulary.is_familiar(cell) for cell in row if cell)
        if heading > data and 2 * filled(row) >= evidence.busy:
            # Below rows that could be data, only a row that is headings through and through.
            if not data_rows or (familiar and not data and heading > 2):
                candidates.append((familiar, filled(row), at + 1 in rows, -at))
        elif candidates and data:
            break
        else:
            data_rows += bool(data) or filled(row) >= evidence.busy
            if data_rows > 8:
                break
    if len(rows[first]) == 1 and evidence.begins_paths(str(rows[first][0])):
        return None
    if candidates:
        is_familiar, *_, place = max(candidates)
        if not evidence.is_plainly_header(rows[-place], is_familiar):
            notes.append(_assumed(1 - place))
        return -place
    if len(rows[first]) == 1:
        return None
    wordy = [cell for cell in rows[first] if cell and cell.count(" ") > 1]
    if evidence.votes(rows[first])[1] or len(set(wordy)) < len(wordy):
        said = f"Row {first + 1} looks like data, so the table was read without a header. "
        notes.append(note(said, "If it is the header, pass ", Option("header", True), "."))
        return None
    notes.append(_assumed(first + 1))
    return first


def _assumed(row: int) -> Note:
    said = f"Row {row} was taken as the header. If it is data, pass "
    return note(said, Option("header", False), ".")
