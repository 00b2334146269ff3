"""One column's ranks, scores or grades, with an account of the cells that rank nothing."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Option, caution, count, loss, quote, say
from posim_nb.readers.building.rankings.directions import check_direction
from posim_nb.readers.content.cells import is_missing
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.ranks import lacks_leaders
from posim_nb.readers.request import Request
from posim_nb.readers.tables.blanks import with_blanks_read
from posim_nb.readers.tables.grades import read_grades, refuse_scale
from posim_nb.readers.tables.identifiers import is_issns
from posim_nb.readers.tables.numbers import UNPLACED, Numbers, read_numbers
from posim_nb.readers.tables.profile import profile

_DATE = r"^\d{4}-\d\d-\d\d|^\d\d?[-. /]+\p{L}{3}\b|^\p{L}{3}[-. ]+\d\d$|^\d\d?/\d\d?/\d\d"


def read_values(table: Table, column: int, option: str, request: Request) -> Numbers:
    if option == "grade":
        values = read_grades(table, column, request.grades)
    else:
        refuse_scale(table, column, option)
        _refuse_issns(table, column, option)
        values = read_numbers(table, column, request.decimal, ranks=option == "rank")
        if option == "rank":
            values = with_blanks_read(table, column, values)
        check_direction(table, column, option, values, request.reverse)
    aside = np.isnan(values.low)
    if aside.any():
        _set_aside(table, column, option, table.text(column).filter(pl.Series(aside)))
        first = np.nanmin(values.low)
        if option == "rank" and first > 1 and lacks_leaders(profile(table, column)):
            said = f"The ranks in {table.title(column)} begin at {first:g}, and some rows have none"
            table.notes.append(caution(f"{said}. If those are the leaders, rank them."))
    return values


def _set_aside(table: Table, column: int, option: str, cells: pl.Series) -> None:
    """Count the cells that rank nothing, and refuse a column that is mostly such."""
    unread = cells.filter(~is_missing(cells) & ~cells.str.to_lowercase().is_in(UNPLACED))
    readable, title = len(table) - len(cells), table.title(column)
    dates = unread.filter(unread.str.contains(_DATE))
    about_dates = (
        f"Values such as {quote(dates[0])} look like numbers or bands that a spreadsheet turned "
        "into dates, which cannot be undone: get the file as it was first published."
        if len(dates)
        else ""
    )
    if len(unread) > readable:
        what = "on the scale" if option == "grade" else "numbers or bands"
        remedy = (
            say("List the scale in ", Option("grades"))
            if option == "grade"
            else say("For grades, pass ", Option("grade"))
        )
        raise InputError(
            f"{len(unread):,} of the {len(unread) + readable:,} values in {title} are not {what}: "
            f"{_counted(unread, 6)}. ",
            about_dates or say(remedy, "; or choose another column. ", table.listing()),
        )
    if not readable:
        raise InputError(
            Option(option), f": {title} ranks nothing: {_counted(cells, 6)}. Choose another."
        )
    said = f"Set aside {count(len(cells), 'row')} unranked in {title}: {_counted(cells, 8)}."
    doubt = about_dates
    if (
        not doubt
        and option != "grade"
        and len(lost := unread.filter(unread.str.contains(r"^\W*\d")))
    ):
        doubt = f"{quote(lost[0])} may be a number: write it plainly to rank it."
    aside = len(cells)
    table.notes.append(
        caution(f"{said} {doubt}", set_aside=aside) if doubt else loss(said, set_aside=aside)
    )


def _counted(cells: pl.Series, most: int) -> str:
    counts = cells.to_frame("cell").group_by("cell", maintain_order=True).len()
    counts = counts.sort("len", descending=True, maintain_order=True)
    shown = [f"{quote(c) if c else 'empty'} ({n:,})" for c, n in counts.head(most).iter_rows()]
    if len(counts) > most:
        shown.append(f"{count(len(counts) - most, 'other value')} ({counts['len'][most:].sum():,})")
    return ", ".join(shown)


def _refuse_issns(table: Table, column: int, option: str) -> None:
    if is_issns(table.sample(column)):
        raise InputError(
            Option(option, table.reference(column)),
            f": this column holds ISSNs, such as {table.example(column)}, which identify journals "
            "and rank nothing. Choose another. ",
            table.listing(),
        )
