"""The biggest changes as a table of a few rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from posim_nb.findings.branches import Branch, largest
from posim_nb.findings.facts import Facts
from posim_nb.findings.rows import MOVES, SHIFTS, UNSHARED, Kind, Rows
from posim_nb.findings.top import touches
from posim_nb.messages import count
from posim_nb.wording import changes, events
from posim_nb.wording.blocks import Table
from posim_nb.wording.kinds import changes_title, verbs
from posim_nb.wording.prose import brief, cut
from posim_nb.wording.shifts import standings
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


def _of_items(result: Facts) -> Iterator[Table]:
    """Yield the table of the biggest changes to single items, with ever fewer rows."""
    entries = result.changes.entries
    if result.flat and result.changes.ranked and result.changes.scale is None:
        entries = Rows.none()  # where a side ties everything, nothing can be said to move
    moves = entries.among(*SHIFTS)
    for most in range(_ROWS, _FEWEST_ROWS - 1, -1):
        if not moves.any():
            told = events.lines(result, entries[:most])
            yield Table(
                [changes_title(result), ""], [(cut(label, _LABEL), text) for label, text in told]
            )
            continue
        at_top = touches(result.top, entries)
        top, tail = (np.flatnonzero(moves & where)[:most] for where in (at_top, ~at_top))
        top = top[: max(min(_AT_THE_TOP, most - 1), most - len(tail))]
        yield _of_shifts(result, entries[np.append(top, tail)[:most]])


def _of_shifts(result: Facts, rows: Rows) -> Table:
    labels = [cut(label, _LABEL) for label in changes.labels(result.changes, rows)]
    before, after, remarks = standings(result.changes, rows)
    columns = [labels, before, after, *[remarks] * any(remarks)]
    has_scores = any(side.source.details.scale == "score" for side in result.changes.sides)
    heads = [changes_title(result) + ", with scores" * has_scores, *brief(result.pair.names), ""]
    return Table(heads[: len(columns)], list(zip(*columns, strict=True)), (1, 2))


class _Row(NamedTuple):
    weight: float
    label: str
    text: str
    example: str = ""
    unfolded: Sequence[str] = ()
    family: int = -1
    """The same for a branch and for the rows of its parts, or −1."""


def _of_branches(result: Facts, unfolds: bool) -> Iterator[Table]:
    """Yield ever shorter tables. One row is given up before the examples are."""
    ranked = sorted(_rows(result, unfolds), key=lambda row: -row.weight)
    plain = ((most, False) for most in range(_ROWS, _FEWEST_ROWS - 1, -1))
    for most, with_examples in [(_ROWS, True), (_ROWS - 1, True), *plain]:
        families = [row.family for row in ranked[:most]]
        turns = [k if family < 0 else families.index(family) for k, family in enumerate(families)]
        rows = [ranked[k] for k in np.argsort(turns, kind="stable")]
        cells = [(cut(x.label, _LABEL), x.text + x.example * with_examples) for x in rows]
        yield Table([changes_title(result), ""], cells, inside=[x.unfolded for x in rows])


def _rows(result: Facts, unfolds: bool) -> Iterator[_Row]:
    """Yield a row for each of the largest branches, or for each of its changes if they are few."""
    entries = result.changes.entries
    branches = largest(result.changes, result.events, _ROWS, whole=True)
    firsts = [entry for x in branches for entry in x.entries[: events.TOLD_SINGLY].tolist()]
    words = events.examples(result, entries[np.array(firsts, dtype=np.int64)])
    told = dict(zip(firsts, words, strict=True))
    is_counted, seen = list[bool](), set[int]()
    for k, branch in enumerate(branches):
        own, is_part = entries[branch.entries], branch.inside >= 0
        went_whole = bool((own.among(*UNSHARED) & (own.items > 1)).all())
        is_counted.append(len(own) > events.TOLD_SINGLY or went_whole)
        if is_part and not is_counted[branch.inside]:
            continue
        if not is_counted[k]:
            for x in branch.entries.tolist():
                if x not in seen and not (is_part and entries.items[x] == 1):
                    seen.add(x)
                    yield _Row(min(entries.items[x], branch.weight), *told[x][:2])
            continue
        kinds = len(np.unique(own.kind))
        example = told[branch.entries[0]][2] if kinds == 1 and not went_whole else ""
        yield _Row(
            weight=branch.weight,
            label="of which " * is_part + events.branch_label(result, branch),
            text=_counted(result, branch),
            example=example and f", such as {example}",
            unfolded=events.inside(result, branch, max(_UNFOLDED // kinds, 3)) if unfolds else (),
            family=branch.inside if is_part else k,
        )


def _counted(result: Facts, branch: Branch) -> str:
    """Return a count of each kind of change in a branch, after its own move if it made one."""
    words, own_move, parts = verbs(result), "", []
    for entries in events.by_kind(result, branch):
        rows = result.changes.entries[entries]
        kind, items = Kind(rows.kind[0]), int(rows.items.sum())
        side = int(rows.a[0] < 0)
        is_itself = (rows.b if side else rows.a) == branch.numbers[side]
        if kind in UNSHARED:
            size = result.changes.sides[side].source.structure.below[branch.numbers[side]] + 1
            remark = " (the whole branch)" if items == size else " (itself included)"
            parts.append(f"{items:,} {words[kind]}{remark * bool(is_itself.any())}")
            continue
        if kind in (*MOVES, Kind.REGROUPED) and is_itself.any():
            own_move, rows = events.lines(result, rows[is_itself])[0][1], rows[~is_itself]
        if len(rows):
            carried = int(rows.items.sum()) - len(rows)
            remark = f" (with {count(carried, 'item')} below)" * (carried > 2 * len(rows))
            parts.append(f"{len(rows):,} {words[kind]}{remark}")
    is_direct = branch.is_partial and bool(parts) and min(branch.numbers) >= 0
    return "; ".join(filter(None, [own_move, "directly under it, " * is_direct + ", ".join(parts)]))
