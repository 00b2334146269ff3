"""Which columns name the items, and which hold only their ids."""

from __future__ import annotations

import re

import polars as pl

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import Request

_PART_OF_A_NAME = frozenset({"first", "last", "given", "family", "surname"})


def is_codes(table: Table, column: int) -> bool:
    """Whether a column holds ids, which tell a reader nothing."""
    cells = table.sample(column).drop_nulls()
    coded = cells.str.contains(r"^\S*\d\S*$").sum() > 0.8 * len(cells)
    return bool(coded) or not vocabulary.ID.isdisjoint(vocabulary.words(table.headers[column])[-1:])


def is_years(table: Table, column: int) -> bool:
    """By the cells. Ratings can lie near 2000 too, so a header that names a merit wins."""
    cells, header = table.sample(column).drop_nulls(), table.headers[column]
    is_dated = not vocabulary.TIME.isdisjoint(vocabulary.words(header)[-1:])
    if vocabulary.says(header, vocabulary.SCORE | vocabulary.MERIT | vocabulary.RANK):
        return False
    pattern = r"^(1\d|20)\d\d$" if is_dated else r"^(1[89]\d|20[0-4])\d$"
    return cells.str.contains(pattern).sum() > 0.9 * len(cells)


def is_sentences(table: Table, column: int) -> bool:
    """Titles can be long too, but they do not end in a full stop."""
    cells = table.sample(column).drop_nulls()
    is_prose = cells.str.contains(r"^(\S+ ){5,}\S+[\p{Ll}\d)][.!?…]$") | (
        cells.str.len_chars() > 200
    )
    return 2 * is_prose.sum() > len(cells)


def _is_amounts(cells: pl.Series) -> bool:
    """Numbers with one unit, such as "142 min", have letters and are no names."""
    units = cells.str.extract(r"^\W?\d[\d.,]* ?(\D+)$").drop_nulls()
    return len(units) > max(4, 0.9 * len(cells)) and units.n_unique() == 1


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
        is_text = is_text and (is_headed or not _is_amounts(texts))
        if is_text and not is_remark and not texts.str.contains("^(https?:|www)").any():
            variety[column] = texts.n_unique() / len(cells)
            if texts.str.contains(" ").sum() > len(texts) / 2:
                wordy.add(column)
    variety = {c: v for c, v in variety.items() if not is_sentences(table, c)} or variety
    # Names repeat where a file holds several years, so variety is judged against the best.
    named_variety = [variety[c] for c in variety if not is_codes(table, c)]
    most = max(named_variety or variety.values(), default=0)
    varied = sorted(column for column in variety if variety[column] >= 0.7 * most)
    plain = [c for c in varied if vocabulary.is_only(table.headers[c], vocabulary.NAME)]
    named = [c for c in varied if vocabulary.says(table.headers[c], vocabulary.NAME)]
    things = [c for c in varied if vocabulary.is_only(table.headers[c], vocabulary.THING)]
    if len(things) > 1:  # such as a university and its country
        things = [c for c in things if variety[c] == max(variety[t] for t in things)]
        things = [c for c in things if table.headers[c].lower() not in vocabulary.PLACE] or things
    if headed := plain or named or things:
        if (bare := _unheaded(table, headed[0], variety)) is not None:
            return [bare]
        rivals = [c for c in varied if c not in headed and _is_rival(table, c, headed[0], variety)]
        return _narrowed(table, sorted(headed + rivals), variety)
    unique = [c for c in varied if variety[c] > 0.5 and not is_codes(table, c)]
    unique = unique if any(table.headers) else [c for c in unique if c in wordy] or unique
    return _narrowed(table, unique, variety)


def _unheaded(table: Table, chosen: int, variety: dict[int, float]) -> int | None:
    """Names with no header, as a frame's index is saved, beside the countries that they lie in."""
    is_place = vocabulary.says(table.headers[chosen], vocabulary.PLACE)
    for column in sorted(variety):
        is_bare = re.fullmatch(r"(Unnamed: \d+|index)?", table.headers[column])
        is_finer = variety[column] > variety[chosen]
        is_names = is_bare and not is_codes(table, column) and not _is_abbreviations(table, column)
        if is_names and (is_finer or (is_place and variety[column] == variety[chosen])):
            return column
    return None


def _narrowed(table: Table, columns: list[int], variety: dict[int, float]) -> list[int]:
    """Without the abbreviations of a name, and without what repeats where one column does not."""
    if len(columns) < 2:
        return columns
    columns = [c for c in columns if not _is_abbreviations(table, c)] or columns
    if any(vocabulary.says(table.headers[c], _PART_OF_A_NAME) for c in columns):
        return columns
    distinct = [c for c in columns if variety[c] > 0.9]
    return distinct if len(distinct) == 1 and variety[distinct[0]] >= 0.98 else columns


def _is_abbreviations(table: Table, column: int) -> bool:
    """Such as country codes and tickers. Under "Company", IBM is a name."""
    cells = table.sample(column).drop_nulls()
    is_short = cells.str.contains(r"^[A-Z][A-Z\d.-]{0,5}$").sum() > 0.9 * len(cells)
    subjects = (vocabulary.NAME | vocabulary.THING) - vocabulary.PLACE
    return is_short and not vocabulary.is_only(table.headers[column], subjects)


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
