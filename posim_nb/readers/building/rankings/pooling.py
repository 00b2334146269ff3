"""Several rankings in one table, each counting from 1, read as if they were one."""

from __future__ import annotations

import polars as pl

from posim_nb.messages import Either, Option, caution, say
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import Request

_ROWS = 20_000


def check_pooled(table: Table, item: int, column: int, request: Request) -> None:
    """Where an item is in several of them, the check for repeats speaks first."""
    if table.preset:  # which says itself what was pooled
        return
    others = [c for c in range(min(table.width, 40)) if c != item]
    # Beside a score, "Rank in category" is a side column. A bare rank is the table's own.
    own = [c for c in others if vocabulary.key(table.headers[c]) in vocabulary.RANK | {""}]
    for counter in [column] if request.shape == "rank" else own:
        if ((cells := table.head(counter, _ROWS)) == "1").sum() < 2:
            continue
        places = cells.cast(pl.Int64, strict=False)
        for group in (c for c in others if c not in (counter, column)):
            if _starts_again(places, table.head(group, _ROWS)):
                _caution(table, counter, group, request)
                return


def _starts_again(places: pl.Series, groups: pl.Series) -> bool:
    rows = pl.DataFrame({"place": places, "group": groups}).drop_nulls()
    place = pl.col("place")
    each = rows.group_by("group").agg(
        counts=(place.min() == 1) & (place.max() <= pl.len()) & (place.n_unique() > 0.8 * pl.len()),
        size=pl.len(),
    )
    return len(each) > 1 and each["counts"].all() and len(rows) >= 3 * len(each)


def _caution(table: Table, counter: int, group: int, request: Request) -> None:
    one = {**(request.where or {}), table.reference(group): table.text(group).drop_nulls()[0]}
    every = say(", or read them all with ps.read_all and ", Option("by", table.reference(group)))
    table.notes.append(
        caution(
            f"The ranks in {table.title(counter)} start again for each value of "
            f"{table.title(group)}, so several rankings were pooled. Pick one with ",
            say(Option("where", one), Either(every, "", ""), "."),
        )
    )
