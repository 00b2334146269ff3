"""Lines that are each one name, though spaces or a comma could part them into columns."""

from __future__ import annotations

import re

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import shape

_PARTED = re.compile(r'[\t;|"]|\S  +\S|,\S|,$')


def is_one_name_a_line(head: str) -> bool:
    """
    >>> [is_one_name_a_line(text) for text in ("Ann Lee\\nBob Ray", "Oak 1\\nElm 2", "a b\\nb c")]
    [True, False, False]
    """
    lines = [line for line in head.split("\n", 200)[:200] if line.strip() and line[:2] != "# "]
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
    # In a list of links, the names on one side turn up on the other.
    firsts, lasts = {row[0] for row in rows}, {row[-1] for row in rows}
    is_links = 2 * len(firsts & lasts) >= len(firsts) or len(firsts) <= len(rows) / 2
    return 2 * has_values < len(rows) and not is_links
