"""An id that stands before each path, as in "12 - Pets > Birds"."""

from __future__ import annotations

import polars as pl

from posim_nb.readers.guessing.hierarchies.separators import PLAIN_MARKS

_NUMBERED = r"^(\d+) [-–] (.*)$"
# The surest first: a mark with spaces, a mark without, and a space after what holds a digit.
_FORMS = (
    r"^([^>»›→]+?) [-–—:=|] (\S.*)$",
    r"^(\S+)[:=|;,] (\S.*)$",
    r"^([^\s>]*\d[^\s>]*) (\S.*)$",
    r"^([^\s>]+?)[:=|;,]([^\s:/].*)$",
)
_FIRST_WORD = r"^\W*(\w+)"


def split_ids(cells: pl.Series) -> tuple[pl.Series | None, pl.Series]:
    """The ids, if every path has one of its own, and the paths without them.

    >>> ids, paths = split_ids(pl.Series(["k/7 : Pets", "k/8 : Pets > Birds"]))
    >>> ids.to_list(), paths.to_list()
    (['k/7', 'k/8'], ['Pets', 'Pets > Birds'])
    """
    for form in (_NUMBERED, *_FORMS):
        if len(cells) < 2 or not cells.head(50).str.contains(form).all():
            continue
        ids, paths = (cells.str.extract(form, group) for group in (1, 2))
        if ids.has_nulls() or ids.n_unique() < cells.n_unique():
            continue
        if form == _NUMBERED or _share_roots(paths):
            return ids, paths
    return None, cells


def _share_roots(paths: pl.Series) -> bool:
    """What is left must be paths that meet at the top, or the "id" was their first step."""
    begins_with_mark = paths.str.contains(
        "^(?:" + "|".join(mark.lstrip() for mark in PLAIN_MARKS) + ")"
    )
    roots = paths.str.extract(_FIRST_WORD)
    return not begins_with_mark.any() and roots.n_unique() < paths.n_unique()
