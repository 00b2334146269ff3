"""Several rankings in one table, each counting from 1, read as if they were one."""

from __future__ import annotations

import re

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import Either, Message, Option, caution, joined, say
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.request import Request
from posim_nb.readers.tables.profile import profile

_ROWS = 20_000


def check_pooled(table: Table, item: int, column: int, request: Request, is_guessed: bool) -> None:
    """Warn of ranks that start again; or, where the column was only guessed, refuse them."""
    if table.preset:  # which says itself what was pooled
        return
    others = [c for c in range(min(table.width, 40)) if c != item]
    # Beside a score, "Rank in category" is a side column. A bare rank is the table's own.
    own = [c for c in others if vocabulary.key(table.headers[c]) in vocabulary.RANK | {""}]
    for counter in [column] if request.shape == "rank" else own:
        if ((cells := table.head(counter, _ROWS)) == "1").sum() < 2:
            continue
        places = cells.cast(pl.Int64, strict=False)
        groups = [c for c in others if c not in (counter, column)]
        groups = [c for c in groups if _starts_again(places, table.head(c, _ROWS))]
        said = f"The ranks in {table.title(counter)} start again"
        if groups:
            said += f" for each value of {table.title(groups[0])}, so"
            every = say(", or read them all with ps.read_all and ")
            every = say(every, Option("by", table.reference(groups[0])))
            choices = one_group(table, groups[0], request, 1 + 2 * is_guessed)
            remedy = say("Pick one with ", choices, Either(every, "", ""), ".")
            if is_guessed:
                raise InputError(f"{said} the table holds several rankings. ", remedy)
            table.notes.append(caution(f"{said} several rankings were pooled. ", remedy))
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
            table.notes.append(caution(f"{said}, so several rankings may have been pooled."))


def _starts_again(places: pl.Series, groups: pl.Series) -> bool:
    rows = pl.DataFrame({"place": places, "group": groups}).drop_nulls()
    place = pl.col("place")
    is_count = (place.min() == 1) & (place.max() <= 1.2 * pl.len())
    each = rows.group_by("group").agg(counts=is_count & (place.n_unique() > 0.3 * pl.len()))
    is_varied = rows.n_unique() > 0.6 * len(rows)
    return len(each) > 1 and each["counts"].all() and is_varied and len(rows) >= 3 * len(each)


def one_group(table: Table, group: int, request: Request, most: int) -> Message:
    """where= for each of the first few groups, or of the latest editions."""
    cells = table.text(group).drop_nulls().unique(maintain_order=True)
    if cells.str.contains(r"^[1-9][0-9]{0,8}$").all():
        cells = cells.cast(pl.Int64)
    if profile(table, group).is_time and table.text(group).str.contains(r"^\d{4}").all():
        cells = cells.sort(descending=True)
    # The shell writes COLUMN=VALUE and COLUMN!=VALUE, so such a header goes by its position.
    column = group if re.search("=|!$", table.headers[group]) else table.reference(group)
    wanted = ({**(request.where or {}), column: cell} for cell in cells[:most])
    return joined(" or ", (Option("where", each) for each in wanted))
