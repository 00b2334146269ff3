"""Which columns name the items, and which hold only their ids."""

from __future__ import annotations

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import Request


def is_codes(table: Table, column: int) -> bool:
    """Whether a column holds ids, which tell a reader nothing."""
    cells = table.sample(column).drop_nulls()
    coded = cells.str.contains(r"^\S*\d\S*$").sum() > 0.8 * len(cells)
    return bool(coded) or not vocabulary.ID.isdisjoint(vocabulary.words(table.headers[column])[-1:])


def name_columns(table: Table, skip: set[int]) -> list[int]:
    """The columns that are the likeliest to hold the items' names. One alone is a plain choice."""
    variety, wordy = {}, set()
    for column in set(table.distinct_columns()) - skip:
        cells = table.sample(column)
        is_headed = vocabulary.is_only(table.headers[column], vocabulary.NAME | vocabulary.THING)
        texts = cells.filter(cells.str.contains("." if is_headed else r"\p{L}"))
        is_text = (
            len(texts) > 0.8 * (len(cells) - cells.null_count()) and len(texts) > len(cells) / 2
        )
        is_remark = vocabulary.says(table.headers[column], vocabulary.REMARK | vocabulary.PARENT)
        if is_text and not is_remark and not texts.str.contains("^(https?:|www)").any():
            variety[column] = texts.n_unique() / len(cells)
            if texts.str.contains(" ").sum() > len(texts) / 2:
                wordy.add(column)
    # Names repeat where a file holds several years, so variety is judged against the best.
    most = max(variety.values(), default=0)
    varied = sorted(column for column in variety if variety[column] >= 0.7 * most)
    plain = [c for c in varied if vocabulary.is_only(table.headers[c], vocabulary.NAME)]
    named = [c for c in varied if vocabulary.says(table.headers[c], vocabulary.NAME)]
    things = [c for c in varied if vocabulary.is_only(table.headers[c], vocabulary.THING)]
    if len(things) > 1:  # such as a university and its country
        things = [c for c in things if variety[c] == max(variety[t] for t in things)]
        things = [c for c in things if table.headers[c].lower() not in vocabulary.PLACE] or things
    if headed := plain or named or things:
        rivals = [c for c in varied if c not in headed and _is_rival(table, c, headed[0], variety)]
        return sorted(headed + rivals)
    unique = [c for c in varied if variety[c] > 0.5 and not is_codes(table, c)]
    return unique if any(table.headers) else [c for c in unique if c in wordy] or unique


def _is_rival(table: Table, column: int, chosen: int, variety: dict[int, float]) -> bool:
    """Whether the chosen column may only describe this one, as "CEO name" does a company."""
    header, other = table.headers[chosen], table.headers[column]
    is_same = vocabulary.words(other) == vocabulary.words(header)[:-1]  # Company, and Company name
    if not other or is_same or is_codes(table, column):
        return False
    is_earlier, is_as_varied = column < chosen, variety[column] >= variety[chosen]
    subjects = vocabulary.THING - vocabulary.PLACE
    if vocabulary.is_only(header, vocabulary.NAME):
        return is_earlier and is_as_varied and vocabulary.is_only(other, subjects | {"employee"})
    if vocabulary.says(header, subjects):
        is_short = table.sample(column).str.contains(r"^[A-Z.]{1,6}$").all()  # such as tickers
        return is_earlier and not is_short and not vocabulary.says(other, vocabulary.PLACE)
    return is_earlier or (is_as_varied and not vocabulary.says(other, vocabulary.PLACE))


def label_column(table: Table, request: Request, item: int, used: set[int]) -> int | None:
    """The column that was asked for, or else the plain names beside a column of ids."""
    if request.label is not None:
        return table.find(request.label, "label")
    if table.width <= len(used | {item}) or not is_codes(table, item):
        return None
    found = name_columns(table, used | {item})
    if not found or any(vocabulary.says(table.headers[c], vocabulary.NAME) for c in found[1:]):
        return None
    if table.sample(found[0]).n_unique() < table.sample(item).n_unique() / 2:
        return None
    is_named = vocabulary.says(
        table.headers[found[0]], vocabulary.NAME | vocabulary.THING - vocabulary.PLACE
    )
    return found[0] if is_named or (len(found) == 1 and not any(table.headers)) else None
