"""What parts the steps of a path."""

from __future__ import annotations

import re

import polars as pl

# Names hardly ever hold the first kind. The second kind needs evidence.
PLAIN_MARKS = (" > ", " -> ", " » ", " › ", " → ", " >> ")
_OTHER_MARKS = ("::", "->", ">", "»", "→", "|", "\\", " / ", "/", ";", ":", ".", " - ")
BARE_RANK = r"(?:[A-Za-z]{1,2}|D_\d+)?__"
"""What a lineage has where a rank is not known, as in "f__Fagaceae; g__"."""
_IS_BARE = re.compile(BARE_RANK).fullmatch


def find_separator(cells: pl.Series, *, asked: bool) -> str | None:
    """What parts the steps. Unless paths were asked for, the cells must plainly be paths."""
    texts = cells.drop_nulls().head(3000).to_list()
    joined = "\n".join(texts)
    for mark in filter(joined.__contains__, (*PLAIN_MARKS, *_OTHER_MARKS)):
        marked = [text.rstrip(mark) for text in texts if mark in text.strip(mark)]
        if not marked:
            continue
        uppers = [text.rpartition(mark)[0] for text in marked]
        listed = {text.rstrip(mark) for text in texts}
        is_closed = sum(upper in listed for upper in uppers) > 0.9 * len(uppers)
        if mark in PLAIN_MARKS and (asked or is_closed or 2 * len(marked) >= len(texts)):
            return mark
        if asked and (is_closed or 2 * len(marked) >= len(texts)):
            return mark
        if is_closed and 2 * len(marked) >= len(texts) and re.search(r"[^\W\d]", "".join(marked)):
            return mark
    return None


def steps(cell: str, mark: str) -> tuple[str, ...]:
    """
    >>> steps("k__Plantae; p__Magnoliophyta; g__;", ";")
    ('k__Plantae', 'p__Magnoliophyta')
    """
    return tuple(step for step in map(str.strip, cell.split(mark)) if step and not _IS_BARE(step))
