"""Which column holds the items, once it is known what orders them."""

from __future__ import annotations

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import comparable
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.hierarchies.parents import holding_parents
from posim_nb.readers.guessing.names import is_codes, is_sentences, is_years, name_columns
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.request import Request

_VALUE_WORDS = vocabulary.GRADE | vocabulary.SCORE


def item_columns(table: Table, request: Request) -> list[int]:
    """The columns that could name the items, the likeliest first."""
    if table.from_lists:
        return [0]
    option = request.shape or "bounds"
    own = request.criteria or ([getattr(request, option)] if request.shape else [])
    used = {table.find(column, option) for column in (*own, *request.bound_columns)}
    if request.label is not None and table.width > len(used) + 1:
        used.add(table.find(request.label, "label"))
    free = [column for column in table.distinct_columns() if column not in used]
    varied = [column for column in free if table.sample(column).n_unique() > 1]
    if len(free) > 1:
        varied = [c for c in varied if not is_years(table, c) and not is_sentences(table, c)]
    if len(varied) == 1 and not vocabulary.says(table.headers[varied[0]], _VALUE_WORDS):
        return varied
    if request.parent is not None and (held := holding_parents(table, request.parent, free)):
        return held
    ids = [c for c in free if is_codes(table, c) and vocabulary.is_id(table.headers[c])]
    named = name_columns(table, used)
    variety = {column: table.sample(column).n_unique() for column in named}
    # A film's title repeats less than its actors' names do.
    return sorted(named, key=lambda c: variety[c] < 0.9 * max(variety.values())) or ids


def like_the_other(table: Table, columns: list[int], other: Plan) -> list[int]:
    """Of several columns, the one that holds the other file's items, or else has its header."""
    if other.request.item is None:
        return columns
    names = comparable(other.table.text(other.table.find(other.request.item, "item"))).implode()
    shared = {c: comparable(table.sample(c).unique()).is_in(names).sum() for c in columns}
    most = max(shared.values(), default=0)
    holding = [c for c in columns if most and 2 * shared[c] >= most]
    if len(holding) == 1:
        return holding
    header = vocabulary.key(other.header("item") or "")
    return [c for c in columns if header and vocabulary.key(table.headers[c]) == header] or columns
