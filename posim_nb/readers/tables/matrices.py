"""Tables whose rows and columns have the same names: matrices of links or likenesses, and wins."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.messages import Option, say
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import MISSING
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import MATRIX_COLUMN, MATRIX_ROW

_MARKS = {"x": "1", "true": "1", "yes": "1", "false": "0", "no": "0"}
_MARKS |= dict.fromkeys(MISSING, "0")


class Matrix(NamedTuple):
    names: pl.Series
    values: NDArray[np.float64]
    kind: str
    """"links", "wins" where most pairs have a count each way, or "symmetric"."""


def matrix_of(table: Table) -> Matrix | None:
    """Return the table as a square matrix, or None if its rows and columns are not the same names.

    The rows are named by the first column or, where there is none, as the columns are.
    """
    n, width = len(table), table.width
    while width > n + 1 and not table.headers[width - 1] and not table.sample(width - 1).count():
        width -= 1  # a separator may end every line
    if n < 3 or (first := width - n) not in (0, 1):
        return None
    heads = table.headers[first:width] if any(table.headers) else list(map(str, range(n)))
    names = table.text(0) if first else pl.Series(heads)
    is_named = first and any(table.headers)
    spell = str.casefold if set(names) != set(heads) else str
    place = {spell(head): at for at, head in enumerate(heads)}
    wanted = [place.get(spell(name or ""), -1) for name in names] if is_named else list(range(n))
    if names.n_unique() < n or sorted(wanted) != list(range(n)):
        return None
    cells = pl.concat(table.text(c) for c in range(first, width)).str.to_lowercase()
    numbers = cells.replace(_MARKS).fill_null("0").cast(pl.Float64, strict=False)
    if numbers.has_nulls():
        return None
    values = np.nan_to_num(numbers.to_numpy()).reshape(n, n).T[:, wanted]
    if not is_named and np.diagonal(values).any():  # any table may happen to be square
        return None
    np.fill_diagonal(values, 0)
    linked = values != 0
    is_mutual = 3 * (linked & linked.T).sum() > linked.sum() and values.max() > 1
    kind = "symmetric" if np.allclose(values, values.T) else "wins" if is_mutual else "links"
    return Matrix(names, values, kind)


def as_links(table: Table) -> Table:
    """A row for each item, and one for each cell that is not 0, as a link from row to column."""
    if (matrix := matrix_of(table)) is None:
        raise InputError("The table is no square matrix of numbers. ", table.listing())
    upper, lower = np.nonzero(matrix.values)
    roots = np.setdiff1d(np.arange(len(table)), lower)
    at = np.append(roots, lower)
    parents = pl.concat([matrix.names.clear(len(roots)), matrix.names.gather(upper)])
    columns, rows = [matrix.names.gather(at), parents], table.rows.gather(np.append(roots, upper))
    return replace(table, headers=[MATRIX_COLUMN, MATRIX_ROW], columns=columns, rows=rows, typed={})


def refuse_contests(table: Table) -> None:
    """Raise an error for a table of wins or a symmetric matrix, since neither is an order."""
    matrix = matrix_of(table)
    if matrix and matrix.kind == "symmetric":
        raise InputError(
            "The table is a symmetric matrix, as of distances or undirected links, so it puts no "
            "item above another. To rank by one of its columns, name it in ",
            say(Option("score"), " or ", Option("rank"), "."),
        )
    is_ranked = any(vocabulary.is_only(header, vocabulary.RANK) for header in table.headers)
    sides = [*vocabulary.CONTESTS, *[("1", "2")] * (not is_ranked)]  # ranked pairs play doubles
    if (matrix and matrix.kind == "wins") or any(_are_sides(table, each) for each in sides):
        raise InputError(
            "This is a table of wins: it says who beat whom, which is no order yet. Make a score "
            "for each contestant, such as the number of wins or a Bradley–Terry rating, and read "
            "that with ",
            say(Option("score"), ". ", table.listing()),
        )


def _side(header: str) -> str:
    """The side that a header names: its first word, or "1" and "2" for Team A and Team B."""
    if paired := re.fullmatch(r"(?:team|player|model|fighter)([12ab])", vocabulary.key(header)):
        return "1" if paired[1] in "1a" else "2"
    return "".join(vocabulary.words(header)[:1])


def _are_sides(table: Table, sides: tuple[str, str]) -> bool:
    """Whether columns with these headers hold the same names, as "Home wins" does not."""
    firsts = [_side(header) for header in table.headers]
    one, other = (
        [table.sample(c) for c, word in enumerate(firsts) if word == x][:5] for x in sides
    )
    names = (cells.filter(cells.str.contains(r"\p{L}")) for cells in one)
    return any(3 * x.is_in(y.implode()).sum() > len(x) for x in names for y in other)
