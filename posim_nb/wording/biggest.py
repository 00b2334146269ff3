"""The biggest changes as a table of a few rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from posim_nb.findings.facts import Facts
from posim_nb.findings.rows import SHIFTS, UNSHARED, Rows
from posim_nb.findings.top import touches
from posim_nb.wording import changes, events
from posim_nb.wording.blocks import Table
from posim_nb.wording.shifts import standings
from posim_nb.wording.short_names import brief, cut
from posim_nb.wording.text import word_count

_ROWS, _FEWEST_ROWS, _AT_THE_TOP = 6, 3, 3
_LABEL = 60  # letters
_UNFOLDED = 12


def biggest(result: Facts, room: int, *, unfolds: bool = False) -> Table:
    """Return the fullest table that takes at most `room` words, or else the shortest.

    Only one that `unfolds` has its events' items, which take time to put into words.
    """
    for table in _of_branches(result, unfolds) if result.changes.linked else _of_items(result):
        if word_count([table]) <= room:
            break
    return table


def title(result: Facts) -> str:
    is_revision = result.changes.editions or result.changes.linked
    return "Biggest changes" if is_revision else "Biggest differences"


def _of_items(result: Facts) -> Iterator[Table]:
    entries = result.changes.entries
    if result.flat and result.changes.ranked and result.changes.scale is None:
        entries = Rows.none()  # where a side ties everything, nothing can be said to move
    moves = entries.among(*SHIFTS)
    for most in range(_ROWS, _FEWEST_ROWS - 1, -1):
        if not moves.any():
            told = events.lines(result, entries[:most])
            yield Table([title(result), ""], [(cut(label, _LABEL), text) for label, text in told])
            continue
        at_top = touches(result.top, entries)
        top, tail = (np.flatnonzero(moves & where)[:most] for where in (at_top, ~at_top))
        top = top[: max(min(_AT_THE_TOP, most - 1), most - len(tail))]
        yield _of_shifts(result, entries[np.append(top, tail)[:most]])


def _of_shifts(result: Facts, rows: Rows) -> Table:
    labels = [cut(label, _LABEL) for label in changes.labels(result.changes, rows)]
    before, after, remarks = standings(result.changes, rows)
    columns = [labels, before, after, *[remarks] * any(remarks)]
    scored = any(side.source.details.scale == "score" for side in result.changes.sides)
    heads = [title(result) + ", with scores" * scored, *brief(result.pair.names), ""][
        : len(columns)
    ]
    return Table(heads, list(zip(*columns, strict=True)), (1, 2))


class _Row(NamedTuple):
    reach: int
    label: str
    text: str
    example: str = ""
    inside: Sequence[str] = ()


def _of_branches(result: Facts, unfolds: bool) -> Iterator[Table]:
    """Yield ever shorter tables. One row is given up before the examples are."""
    rows = sorted(_rows(result, unfolds), key=lambda row: -row.reach)
    plain = ((most, False) for most in range(_ROWS, _FEWEST_ROWS - 1, -1))
    for most, with_examples in [(_ROWS, True), (_ROWS - 1, True), *plain]:
        cells = [(cut(x.label, _LABEL), x.text + x.example * with_examples) for x in rows[:most]]
        yield Table([title(result), ""], cells, inside=[x.inside for x in rows[:most]])


def _rows(result: Facts, unfolds: bool) -> Iterator[_Row]:
    branches, entries = events.largest(result, _ROWS), result.changes.entries
    firsts = [entry for x in branches for entry in x.entries[: events.TOLD_SINGLY].tolist()]
    words = events.examples(result, entries[np.array(firsts, dtype=np.int64)])
    told = dict(zip(firsts, words, strict=True))
    for branch in branches:
        own = entries[branch.entries]
        went_whole = (own.among(*UNSHARED) & (own.items > 1)).all()
        if len(own) <= events.TOLD_SINGLY and not went_whole:
            yield from (_Row(entries.items[x], *told[x][:2]) for x in branch.entries.tolist())
            continue
        is_plain = len(branch.events) == 1 and not went_whole
        yield _Row(
            reach=result.events.reach[branch.events].max(),
            label=branch.label,
            text=", ".join(events.texts(result, branch.events, short=True)),
            example=f", such as {told[branch.entries[0]][2]}" if is_plain else "",
            inside=_inside(result, branch) if unfolds else (),
        )


def _inside(result: Facts, branch: events.Branch) -> list[str]:
    apart = int(result.events.apart[branch.events].sum())
    lines = events.inside(result, branch, max(_UNFOLDED // len(branch.events), 3))
    return lines + [f"{apart:,} more are gathered under branches further down"] * (apart > 0)
