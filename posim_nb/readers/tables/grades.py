"""Grades: the usual scales, and any other that the caller lists."""

from __future__ import annotations

import re
from collections.abc import Sequence

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, quote, some
from posim_nb.readers.content.cells import MISSING, clean, is_missing
from posim_nb.readers.content.table import Table
from posim_nb.readers.tables.numbers import Numbers

_STARRED = ("4*", "4", "3", "2", "1")
_SCALES = (("A*", "A", "B", "C"), ("Q1", "Q2", "Q3", "Q4"), _STARRED)
_LOOKS_LIKE_GRADE = (
    r"[A-Z][+*-]*|[A-F]{2,3}[+*-]*|[A-Z]\d[+*-]*|\d{1,2}([.,]\d)?[+*-]*|\w{1,2}\*?/\w{1,2}|\*+"
)
_WORST = r"(?i)\b(low(est)?|poor|bad|worst|weak|small|fail|none|disagree|bronze)\b"
_BEST = r"(?i)\b(high(est)?|good|excellent|best|strong|large|top|agree|gold)\b"


def _key(grade: str) -> str:
    """A grade without the differences that typing and spreadsheets bring."""
    grade = re.sub(r"[★☆∗＊]", "*", re.sub("[−–]", "-", grade.replace(" ", "")))
    return re.sub(r"^(\d+)[.,]0+$", r"\1", grade)


def _gradelike(cells: pl.Series) -> set[str]:
    """The values of a column that could belong to some scale."""
    values = cells.drop_nulls().unique()
    keys = {_key(value).upper() for value in values if value.lower() not in MISSING}
    return {key for key in keys if re.fullmatch(_LOOKS_LIKE_GRADE, key)}


def recognise(cells: pl.Series) -> Sequence[str] | None:
    """The usual scale that holds every grade in the column.

    >>> recognise(pl.Series(["a*", "B", "Regional"]))
    ('A*', 'A', 'B', 'C')
    >>> recognise(pl.Series(["A+", "A", "B"])), recognise(pl.Series(["1", "2", "3"]))
    (None, None)
    """
    found = _gradelike(cells)
    if all(grade.isdigit() for grade in found):
        return None
    return next((scale for scale in _SCALES if found.issubset(scale)), None)


def own_scale(table: Table, column: int) -> list[str]:
    """The categories of an ordered column, as listed, unless their words run from worst to best."""
    dtype = table.columns[column].dtype
    scale = dtype.categories.to_list() if isinstance(dtype, pl.Enum) else []
    rises = scale and (re.search(_WORST, scale[0]) or re.search(_BEST, scale[-1]))
    return scale[::-1] if rises else scale


def likely_order(cells: pl.Series) -> list[str]:
    """A column's grades in an order to offer, never to assume."""
    found = _gradelike(cells)
    if len(found) < 2:
        values = cells.drop_nulls().unique(maintain_order=True)
        return values.filter(~is_missing(values)).to_list()
    starred = [int(grade[0]) for grade in found if re.fullmatch(r"\d\*", grade)]
    direction = -1 if starred and max(starred) > 1 else 1

    def place(grade: str) -> tuple[float, str, int]:
        base = grade.rstrip("+*-")
        number = direction * int(base) if base.isdigit() else 0
        return number, base, grade.count("-") - grade.count("+") - grade.count("*")

    return sorted(found, key=place)


def read_grades(table: Table, column: int, grades: Sequence[object] | None) -> Numbers:
    """Each cell's place on the scale, from 0 for the best."""
    cells = table.text(column)
    grades = _known_scale(table, column) if grades is None else grades
    keys = [_key(clean(str(grade))) for grade in grades]
    if len(set(keys)) < len(keys):
        twice = next(grade for grade, key in zip(grades, keys, strict=True) if keys.count(key) > 1)
        raise InputError(
            Option("grades"), f" lists {quote(twice)} twice. List each grade once, best first."
        )
    # Case counts only on a scale that needs it, such as one with both AA and Aa.
    fold = str.upper if len({key.upper() for key in keys}) == len(keys) else str
    places = {fold(key): at for at, key in enumerate(keys)}
    distinct = cells.drop_nulls().unique()
    values = pl.Series([places.get(fold(_key(cell))) for cell in distinct], dtype=pl.Int64)
    found = cells.replace_strict(distinct, values, default=None, return_dtype=pl.Int64)
    place = found.cast(pl.Float64).to_numpy()
    scale = tuple(map(str, grades))
    return Numbers(place, place, pl.Series(scale).gather(found), scale)


def _known_scale(table: Table, column: int) -> Sequence[str]:
    """The usual scale that holds a column's grades, or else its own categories."""
    cells, title = table.text(column), table.title(column)
    grades = recognise(cells) or recognise((table.whole or table).text(column))
    if not grades:
        if not (grades := own_scale(table, column)):
            said = f"The grades in {title} are on no scale whose direction is certain. List them "
            raise InputError(said, "best first, checking this order: ", _offer(cells), ".")
        said = f"Read {title} by its own categories, from {quote(grades[0])} down."
        table.note(said, " If that is upside down, pass ", Option("reverse", True), ".")
    table.routine(f"Read {title} on the scale {', '.join(grades)}.")
    return grades


def refuse_scale(table: Table, column: int, option: str) -> None:
    """Refuse rank= or score= on starred digits, whose direction is not that of the digits."""
    for cells in (table.sample(column), (table.whole or table).sample(column)):
        if cells.n_unique() > 30:
            continue
        found = _gradelike(cells)
        if _is_starred(found, len(cells)):
            reference = table.reference(column)
            larger = ", where larger is better" if found.issubset(_STARRED) else ""
            raise InputError(
                Option(option, reference),
                f": this column is a scale of grades{larger} ({some(likely_order(cells), 6)}). "
                "Pass ",
                Option("grade", reference),
                " instead, with the grades best first: ",
                _offer(cells),
                ".",
            )


def _is_starred(found: set[str], rows: int) -> bool:
    """Whether a star makes a grade, as in 1*, 1, 2, and no footnote, as in 1, 2*, 3."""
    starred = [grade for grade in found if grade.endswith("*")]
    if not starred or not all(re.fullmatch(r"\d\*?", grade) for grade in found):
        return False
    repeats = len(found) < rows / 2 or any(grade[0] in found for grade in starred)
    return repeats or found.issubset(_STARRED)


def _offer(cells: pl.Series) -> Option:
    grades = likely_order(cells)
    return Option("grades", [*grades[:25], ...] if len(grades) > 25 else grades)
