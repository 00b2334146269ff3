"""Tables that need no weighing of columns: a list of names, and what `to_frame` gives."""

from __future__ import annotations

from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.names import is_sentences
from posim_nb.readers.guessing.rankings.settling import Pick
from posim_nb.readers.request import Request

# What is left in a line of a table that was not parted, or of code or markup.
_SYNTAX = r"[{}\t|]|[=<>\\].*[=<>\\]|[;:]$|;.*;|\w ?= ?\S|^[\w-]+: |^\S+,\S+$"
_WRAPPED_PROSE = r"^\p{Ll}\S*( \S+){6}"
_LAST = {"rank": "rank", "parents": "parent"}


def is_name_list(table: Table) -> bool:
    if table.width != 1 or len(table) < 2 or is_sentences(table, 0):
        return False
    cells = table.sample(0).drop_nulls()
    is_name = cells.str.contains(r"\p{L}") & (cells.str.len_chars() <= 200)
    is_syntax = cells.str.contains(_SYNTAX) | cells.str.contains(_WRAPPED_PROSE)
    return (
        is_name.sum() >= 0.8 * len(cells)
        and is_syntax[1:].sum() <= len(cells) / 4
        and cells.n_unique() > 0.8 * len(cells)
    )


def own_frame(table: Table, request: Request) -> Pick | None:
    *first, last = table.headers
    if first != ["item", "label", "level"] or last not in _LAST or request.grades is not None:
        return None
    options = {"item": "item", _LAST[last]: last}
    if not table.text(1).equals(table.text(0)):
        options["label"] = "label"
    return Pick({option: c for option, c in options.items() if option not in request.given()})
