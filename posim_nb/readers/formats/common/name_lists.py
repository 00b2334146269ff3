"""Lines that are each one name, though spaces or a comma could part them into columns."""

from __future__ import annotations

import re

import polars as pl

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import shape
from posim_nb.readers.sources.source import Source

_PARTED = re.compile(r'[\t;|"]|\S  +\S|,\S|,$')


def is_one_name_a_line(source: Source) -> bool:
    """Whether "Ann Lee" is a name, where "Oak 1" or the link "a b" would be two cells."""
    lines = source.head.split("\n", 200)[:200]
    lines = [line for line in lines if line.strip() and line[:2] != "# "]
    if not lines or any(map(_PARTED.search, lines)):
        return False
    with_commas = sum("," in line for line in lines)
    if with_commas > 0.6 * len(lines):
        return False
    rows = [line.replace(",", " ").split() for line in lines]
    if len(rows[0]) > 1 and all(map(vocabulary.is_familiar, rows[0])):
        return False
    has_values = sum(any(shape(word) != "text" for word in row) for row in rows)
    if with_commas:
        return not any(
            shape(cell.strip()) == "number" for line in lines for cell in line.split(",")
        )
    if 2 * has_values >= len(rows):
        return False
    if {len(row) for row in rows} != {2}:
        return not _are_links([row[0] for row in rows], [row[-1] for row in rows])
    # Two ends of a long list of links seldom meet in its first lines.
    if _are_links([row[0] for row in rows], [row[1] for row in rows]):
        return False
    every = pl.Series([source.text]).str.split("\n").explode().str.strip_chars()
    firsts, lasts = every.str.split_exact(" ", 1).struct.unnest()
    return not _meet(set(firsts.unique()), set(lasts.unique()))


def _are_links(firsts: list[str], lasts: list[str]) -> bool:
    return _meet(set(firsts), set(lasts)) or len(set(firsts)) <= len(firsts) / 2


def _meet(left: set[str], right: set[str]) -> bool:
    """In a list of links, the names on one side turn up on the other."""
    return 2 * len(left & right) >= min(len(left), len(right))
