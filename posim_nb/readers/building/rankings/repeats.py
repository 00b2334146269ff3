"""Items that a table ranks more than once: repeated rows, namesakes, and pooled rankings."""

from __future__ import annotations

import re
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.messages import (
    Either,
    Message,
    Option,
    Options,
    Part,
    count,
    joined,
    note,
    quote,
    say,
    some,
)
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import are_distinct, repeated
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import Request
from posim_nb.readers.tables.profile import PROSE, profile, trend

_LEADERS = 10
_OFTEN = 0.2  # of the rows, from which on a second column is a part of every name
_LONGEST, _MOST_COLUMNS = 60, 3
_POOLED_ROWS = 20_000


def one_row_each(
    table: Table,
    item: int,
    columns: list[int],
    keys: list[NDArray[Any]],
    ranked: NDArray[np.bool_],
    request: Request,
    is_guessed: bool,
) -> NDArray[np.int64] | None:
    """The row that stands for each item, or None where that is every row. Low keys are better.

    If the reading `is_guessed`, it refuses to drop a leader.
    """
    names, policy = table.text(item), request.duplicates or "drop"
    if are_distinct(names):
        return None if ranked.all() else np.flatnonzero(ranked)
    values = {f"key {at}": key + 0.0 for at, key in enumerate(keys)}  # + 0.0 makes −0 plain 0
    rows = pl.DataFrame({"item": names, **values}).with_row_index("row").filter(ranked)
    distinct = rows.unique(["item", *values], keep="first", maintain_order=True)
    disputed = repeated(distinct["item"])
    is_disputed = pl.col("item").is_in(disputed.implode())
    if len(agreed := repeated(rows.filter(~is_disputed)["item"])):
        table.routine(
            f"Counted once {count(len(agreed), 'item')} repeated with the same value: "
            f"{some(agreed.to_list())}."
        )
    if len(disputed):
        clashes = rows.filter(is_disputed)
        shown = "; ".join(
            f"{quote(name)} ({table.at(clashes.filter(item=name)['row'])})" for name in disputed[:3]
        ) + (f"; and {len(disputed) - 3:,} more" if len(disputed) > 3 else "")
        what = f"{count(len(disputed), 'item')} repeated with different values"
        if policy == "best":
            table.loss(f"Kept the best row of {what}: {shown}.")
            distinct = distinct.sort(*values, "row").unique("item", keep="first").sort("row")
        else:
            total, first = rows["item"].n_unique(), rows["key 0"]
            is_sorted = abs(trend(first.to_numpy())) > 0.8
            remedy = _remedy(table, item, columns, clashes, request, is_sorted)
            leads = (first < clashes["key 0"].min()).sum() < _LEADERS
            what += ", leaders among them" * bool(leads)
            found = say(f"Found {what}, out of {total:,}: {shown}. ", remedy)
            if policy != "drop" or len(disputed) > total / 10:
                raise InputError(found)
            if leads and is_guessed and request.duplicates is None:
                drop = Option("duplicates", "drop")
                raise InputError(found, " To leave them out, pass ", drop, ".")
            table.caution(f"Dropped {what}: {shown}. ", remedy, set_aside=len(disputed))
            distinct = distinct.filter(~is_disputed)
    return distinct["row"].cast(pl.Int64).to_numpy()


def _remedy(
    table: Table,
    item: int,
    columns: list[int],
    clashes: pl.DataFrame,
    request: Request,
    is_sorted: bool,
) -> Part:
    """The likeliest remedy first: one edition, a longer name or an id, or the best row of each."""
    share = len(clashes) / len(table)
    part = table.take(clashes.sort("item").head(5000)["row"])
    parting = _parting_columns(part, item, columns)
    best = say(Option("duplicates", "best"), " to keep the best row of each.")
    apart = say(Option("duplicates", "apart"), " if they are namesakes, or ")
    first = profile(table, parting[0]) if parting else None
    # One column of a few sizes may be part of a name. Measures that differ are only results.
    if first is None or (
        first.is_measure and (first.variety >= 0.5 or not _parts(part, item, parting))
    ):
        either = say(Option("duplicates", "best"), " to keep the best row of each, or ")
        other = say(Option("duplicates", "apart"), " if they are namesakes.")
        return say("No name or date tells them apart: pass ", either, other)
    own = request.item_columns
    longer: dict[str, object] = {"item": [*own, *map(table.reference, parting)]}
    is_of_person = first.says(vocabulary.PART_OF_A_NAME) and "name" in first.header.lower()
    longer |= {"label": own[0]} if request.label is None and not is_of_person else {}
    named = say(Options(longer), " to name each item by all of them, or ")
    said = f"They differ in {' and '.join(map(table.title, parting))}: pass "
    # The rows of one ranking are sorted as a whole. Editions come in blocks, or repeat every name.
    groups = [c for c in parting if 2 * profile(table, c).kinds <= len(table)]
    for group in sorted(groups, key=lambda c: not profile(table, c).is_time):
        kinds = profile(table, group).kinds
        is_blocks = kinds <= 4 and len(table.text(group).rle()) == kinds
        if share >= 0.9 or (not is_sorted and (share >= 0.5 or is_blocks)):
            return say(said, _one_group(table, group, request, 2), " to pick one, or ", named, best)
    if first.says_id and first.variety > 0.99:
        named = say(Options({"item": table.reference(parting[0])}), " to go by that, or ")
    is_part_of_all = share >= _OFTEN and not first.says_id and len(clashes) > 4
    return say(said, *((named, apart) if is_part_of_all or is_of_person else (apart, named)), best)


def _parts(rows: Table, item: int, columns: list[int]) -> bool:
    """Whether these columns give nearly every row a name of its own."""
    cells = pl.DataFrame({str(column): rows.text(column) for column in (item, *columns)})
    return cells.n_unique() >= 0.9 * len(rows)


def told_apart(table: Table, item: int, used: list[int]) -> tuple[Table, dict[Hashable, Hashable]]:
    """The table with its namesakes renamed, and their new names by those of the first release."""
    names = table.text(item)
    rows = names.is_duplicated().arg_true()
    part = table.take(rows)
    # A row that is there twice, cell for cell, is one item.
    whole = pl.DataFrame({str(column): part.text(column) for column in range(table.width)})
    differ = part.text(item).filter(whole.select(pl.struct(pl.all()).is_first_distinct())[:, 0])
    is_namesake = part.text(item).is_in(repeated(differ).implode())
    if not is_namesake.any():
        return table, {}
    rows, part = rows.filter(is_namesake), part.take(is_namesake.arg_true())
    own_row = whole.filter(is_namesake).with_columns(row=part.rows)
    first_rows = own_row.select(pl.first("row").over(whole.columns))["row"]
    columns = _parting_columns(part, item, used)
    renamed = _marked(part, item, columns, first_rows)
    former = _marked(part, item, _parting_columns(part, item, used, numbers=False)[:1], first_rows)
    by = " and ".join(map(table.title, columns)) or "their rows"
    shown = some(renamed.unique(maintain_order=True).to_list())
    said = note(f"Told apart by {by} the items that share a name: {shown}.")
    cells = list(table.columns)
    cells[item] = names.clone().scatter(rows, renamed)
    changed = {old: new for old, new in zip(former, renamed, strict=True) if old != new}
    return replace(table, columns=cells, notes=[*table.notes, said]), changed


def _marked(part: Table, item: int, columns: list[int], first_rows: pl.Series) -> pl.Series:
    """Each name with as many of its cells as it needs, and its row if they are not enough."""
    marks = pl.DataFrame({"name": part.text(item), "row": first_rows})
    marks = marks.with_columns(mark=pl.lit(None, pl.String))
    is_open = (pl.col("row").n_unique().over("name", "mark") > 1) | pl.col("mark").is_null()
    for cells in (*(pl.lit(part.text(c)) for c in columns), pl.format("row {}", "row")):
        longer = pl.concat_str("mark", cells, separator=", ", ignore_nulls=True).replace("", None)
        marks = marks.with_columns(mark=pl.when(is_open).then(longer).otherwise("mark"))
    return marks.select(pl.format("{} ({})", "name", "mark")).to_series()


def _parting_columns(part: Table, item: int, used: list[int], *, numbers: bool = True) -> list[int]:
    """The fewest columns that part the namesakes in these rows, the best first.

    A measure would change by the next edition, so it serves only where nothing else does.
    """
    whole, drawbacks = part.whole or part, {}
    for column in sorted(set(part.distinct_columns()) - {item, *used}):
        cells, p = part.text(column), profile(whole, column)
        is_date = p.says(vocabulary.TIME) or p.is_years
        is_number = 2 * cells.str.contains(r"^[^\p{L}]*$").sum() > cells.count()
        is_amount = is_number and not is_date and not vocabulary.is_id(p.header)
        is_unfit = p.says(vocabulary.GRADE | vocabulary.SCORE) or p.share(PROSE) > 0.5
        if not (is_unfit or (cells.str.len_chars() > _LONGEST).any()) and numbers >= is_amount:
            is_measure = is_amount and ((p.variety > 0.5 and len(whole) > 10) or not p.is_whole)
            if not (is_amount and p.is_counter):
                drawbacks[column] = is_measure, is_amount, not is_date, is_number, column
    chosen: list[int] = []

    def parted(*columns: int) -> int:
        cells = {str(c): part.text(c) for c in (item, *chosen, *columns)}
        return pl.DataFrame(cells).drop_nulls(list(map(str, columns))).n_unique()

    while len(chosen) < _MOST_COLUMNS and (so_far := parted()) < len(part):
        gains = {c: gain for c in drawbacks if c not in chosen and (gain := parted(c) - so_far) > 0}
        if not gains:
            break
        chosen.append(min(gains, key=lambda c: (drawbacks[c][0], -gains[c], drawbacks[c])))
    return chosen


def check_pooled(table: Table, item: int, column: int, request: Request, is_guessed: bool) -> None:
    """Warn of ranks that start again; or, where the column was only guessed, refuse them."""
    if table.preset:  # which says itself what was pooled
        return
    others = [c for c in range(min(table.width, 40)) if c != item]
    # Beside a score, "Rank in category" is a side column. A bare rank is the table's own.
    own = [c for c in others if vocabulary.key(table.headers[c]) in vocabulary.RANK | {""}]
    for counter in [column] if request.shape == "rank" else own:
        if ((cells := table.head(counter, _POOLED_ROWS)) == "1").sum() < 2:
            continue
        places = cells.cast(pl.Int64, strict=False)
        groups = [c for c in others if c not in (counter, column)]
        groups = [c for c in groups if _starts_again(places, table.head(c, _POOLED_ROWS))]
        said = f"The ranks in {table.title(counter)} start again"
        if groups:
            said += f" for each value of {table.title(groups[0])}, so"
            every = say(", or read them all with ps.read_all and ")
            every = say(every, Option("by", table.reference(groups[0])))
            choices = _one_group(table, groups[0], request, 1 + 2 * is_guessed)
            remedy = say("Pick one with ", choices, Either(every, "", ""), ".")
            if is_guessed:
                raise InputError(f"{said} the table holds several rankings. ", remedy)
            table.caution(f"{said} several rankings were pooled. ", remedy)
        elif counter == column and profile(table, column).starts_again:
            if len(falls := (places.forward_fill().diff() < 0).arg_true()):
                said += f" ({table.at(falls)})"
            if is_guessed:
                raise InputError(
                    f"{said}, so the table holds several rankings, and no column tells them apart. "
                    "Save each in a file of its own, or pass ",
                    Option("rank", table.reference(column)),
                    " to pool them.",
                )
            table.caution(f"{said}, so several rankings may have been pooled.")


def _starts_again(places: pl.Series, groups: pl.Series) -> bool:
    """Whether the places count from 1 within each group."""
    rows = pl.DataFrame({"place": places, "group": groups}).drop_nulls()
    place = pl.col("place")
    is_count = (place.min() == 1) & (place.max() <= 1.2 * pl.len())
    each = rows.group_by("group").agg(counts=is_count & (place.n_unique() > 0.3 * pl.len()))
    is_varied = rows.n_unique() > 0.6 * len(rows)
    return len(each) > 1 and each["counts"].all() and is_varied and len(rows) >= 3 * len(each)


def _one_group(table: Table, group: int, request: Request, most: int) -> Message:
    """The advice where= for each of the first few groups, or of the latest editions."""
    cells = table.text(group).drop_nulls().unique(maintain_order=True)
    if cells.str.contains(r"^[1-9][0-9]{0,8}$").all():
        cells = cells.cast(pl.Int64)
    if profile(table, group).is_time and table.text(group).str.contains(r"^\d{4}").all():
        cells = cells.sort(descending=True)
    # The shell writes COLUMN=VALUE and COLUMN!=VALUE, so such a header goes by its position.
    column = group if re.search("=|!$", table.headers[group]) else table.reference(group)
    wanted = ({**(request.where or {}), column: cell} for cell in cells[:most])
    return joined(" or ", (Option("where", each) for each in wanted))
