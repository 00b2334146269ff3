"""Whether a column is being read the right way up."""

from __future__ import annotations

import numpy as np

from posim_nb.messages import Option, caution, count, note
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.tables.numbers import Numbers
from posim_nb.readers.tables.profile import profile


def check_direction(table: Table, column: int, option: str, values: Numbers, turn: bool) -> None:
    header, title, reference = table.headers[column], table.title(column), table.reference(column)
    says_rank, says_score = (
        vocabulary.says(header, w) for w in (vocabulary.RANK, vocabulary.SCORE)
    )
    ends_in_score = not vocabulary.SCORE.isdisjoint(vocabulary.words(header)[-1:])
    is_low = profile(table, column).is_lower_better
    if option == "rank":
        _check_zeros(table, column, values)
    if turn:
        return
    if option == "rank" and (is_low or ends_in_score or (says_score and not says_rank)):
        why = ", since less is usually better there" * is_low
        said = f"Low comes first in {title}{why}. If high is better, pass it as "
        table.notes.append(note(said, Option("score"), "."))
    if option == "score" and is_low:
        said = f"High comes first in {title}, where less is usually better. For low first, pass "
        table.notes.append(caution(said, Option("rank", reference), "."))
    if option == "score" and vocabulary.is_only(header, vocabulary.RANK):
        said = f"High comes first in {title}. If 1 is the best, pass it as "
        table.notes.append(note(said, Option("rank"), "."))


def _check_zeros(table: Table, column: int, values: Numbers) -> None:
    title = table.title(column)
    if (
        not profile(table, column).is_lower_better
        and (blanks := np.flatnonzero(values.high <= 0)).size > 1
    ):
        # Several zeros above a lone rank 1 are no tie for the lead.
        ones, lows = np.count_nonzero(values.low == 1), np.unique(values.high[blanks])
        if 0 < ones < len(blanks) / 2 and set(lows) <= {0, -1}:
            table.notes.append(
                caution(
                    f"{count(len(blanks), 'item')} with rank {lows[0]:.0f} in {title} "
                    f"({table.at(blanks.tolist())}) come before rank 1. If that value means "
                    "unranked, empty those cells."
                )
            )
