"""The top of two rankings in a few lines: how many are the same, who entered and who left."""

from __future__ import annotations

from itertools import groupby
from operator import itemgetter

import numpy as np

from posim_nb.findings.facts import Facts
from posim_nb.findings.sides import labels_of
from posim_nb.findings.top import Top
from posim_nb.wording.prose import brief, cut
from posim_nb.wording.standing import ranks

_ALL_NAMED, _SOME_NAMED = 10, 3
_SHORT_LABEL = 50  # letters
_HIGH_UP = 0.1  # of a list
_SEQUENCES = {
    "same": ", in the same sequence",
    "opposite": ", but in the opposite sequence",
    "another": ", but in another sequence",
}


def top_lines(result: Facts, top: Top | None, *, short: bool = False) -> list[str]:
    """Return a count, and then a line for each thing that there is to tell.

    The `short` lines name fewer items, and leave their places to the table of changes.
    """
    if top is None:
        return _top_level(result) if result.changes.linked else []
    if result.changes.editions:
        titles = {1: "Entered", 0: "Left"}
    else:
        form = "Only in {}'s" if short else "Only at the top of {}"
        titles = dict(enumerate(map(form.format, brief(result.pair.names))))
    own = [f"{x}: {_own(result, top, k, short)}." for k, x in titles.items() if len(top[k].own)]
    return [_count(result, top), *own, *(_highest_unshared if short else _furthest)(result, top)]


def _top_level(result: Facts) -> list[str]:
    """Return the top-level items that came or went, where a table of changes could hide them."""
    tally, lines, has_branch = [], [], False
    for side, verb in zip(result.changes.sides, ("removed", "added"), strict=True):
        structure = side.source.structure
        if len(side.alone) and len(tops := side.alone[structure.above[side.alone] == 0]):
            tops = tops[np.argsort(-structure.below[tops], kind="stable")]
            has_branch |= bool(structure.below[tops[0]])
            shown = tops if len(tops) <= _ALL_NAMED else tops[:_SOME_NAMED]
            names = [cut(label, _SHORT_LABEL) for label in labels_of(side.source, shown)]
            names += [f"and {len(tops) - len(shown):,} more"] * (len(tops) > len(shown))
            tally.append(f"{len(tops):,} {verb}")
            lines.append(f"{verb.title()}: {'; '.join(names)}{'.' * (names[-1][-1:] != '…')}")
    if not has_branch or len(result.changes.entries) <= _ALL_NAMED:
        return []
    return [f"At the top level: {' and '.join(tally)}.", *lines]


def _count(result: Facts, top: Top) -> str:
    """Return the sentence on how many items the two tops share."""
    (name_a, name_b), sizes = brief(result.pair.names), [len(lead.members) for lead in top]
    title_a, title_b = _title(result, top, 0), _title(result, top, 1)
    if not all(sizes):
        return f"Only {name_a if sizes[0] else name_b} has {title_a} ({max(sizes):,})."
    same = f"{top.same:,} {'is' if top.same == 1 else 'are'}" if top.same else "none is"
    sequence = ""
    if top.same == sizes[0] == sizes[1] > 1:
        same = f"all {same}"
        sequence = _SEQUENCES[top.sequence] * (title_a == title_b == f"first {top.a.depth}")
    if title_a != title_b:
        size_a, size_b = (f" ({n:,})" * (n != top[k].depth) for k, n in enumerate(sizes))
        which = f"{title_a} in {name_a}{size_a} and the {title_b} in {name_b}{size_b}"
    elif sizes == [top.a.depth, top.b.depth]:
        which = title_a
    else:
        ties = " with ties" * (title_a.startswith("first") and max(sizes) > (top.a.depth or 0))
        which = f"{title_a}{ties} ({sizes[0]:,} in {name_a}, {sizes[1]:,} in {name_b})"
    return f"Of the {which}, {same} {'the same' if sizes[0] == sizes[1] else 'in both'}{sequence}."


def grades_at_top(result: Facts, top: Top, side: int) -> str:
    """Return what a graded side's top holds, such as "grade A*" or "grades 4* to 3"; or nothing."""
    if not result.changes.sides[side].graded:
        return ""
    if not len(top[side].members):  # on one scale, only the other side gives the best grade
        side = 1 - side
    best, last = ranks(result.changes.sides[side].source, top[side].members[[0, -1]])
    return f"grade {best}" if best == last else f"grades {best} to {last}"


def _title(result: Facts, top: Top, side: int) -> str:
    if grades := grades_at_top(result, top, side):
        return f"items graded {grades.split(' ', 1)[1]}"
    return f"first {top[side].depth:,}"


def _own(result: Facts, top: Top, side: int, short: bool) -> str:
    """Return the items in one side's top alone, each with its place on the other side."""
    changes, lead, other_name = result.changes, top[side], brief(result.pair.names)[1 - side]
    own, other = changes.sides[side], changes.sides[1 - side]
    most = _ALL_NAMED if lead.depth and not short else _SOME_NAMED + 1
    shown = len(lead.own) if len(lead.own) <= most else _SOME_NAMED
    numbers, opposite = lead.own[:shown], lead.opposite[:shown]
    there = iter(ranks(other.source, opposite[opposite >= 0]))
    labels = [cut(x, _SHORT_LABEL) if short else cut(x) for x in labels_of(own.source, numbers)]
    places = []
    for x, y in zip(numbers, opposite, strict=True):
        if y < 0:
            listed = own.source.names[x] in result.pair.unranked_opposite[side]
            places.append(f"unranked in {other_name}" if listed else _missing(result, side))
        elif changes.editions:
            places.append(f"{'was' if side else 'now'} {next(there)}")
        else:
            places.append("" if short else f"{next(there)} in {other_name}")
    more = len(lead.own) - shown
    return _each_with_its_place(labels, places) + (f"; and {more:,} more" if more else "")


def _missing(result: Facts, side: int) -> str:
    """Return "not found in b", or "no match in b" if it may be there under another name."""
    doubtful = result.changes.known_by_name and result.counts.alone[1 - side]
    return f"{'no match' if doubtful else 'not found'} in {brief(result.pair.names)[1 - side]}"


def _each_with_its_place(labels: list[str], places: list[str]) -> str:
    """Join the labels, each with its place. A run of three or more gives a common place once."""
    parts = []
    for place, run in groupby(zip(labels, places, strict=True), key=itemgetter(1)):
        names = [label for label, _ in run]
        if not place:
            parts += names
        elif len(names) > 2:
            parts.append(f"{'; '.join(names)} (these {len(names)}: {place})")
        else:
            parts += [f"{name} ({place})" for name in names]
    return "; ".join(parts)


def _highest_unshared(result: Facts, top: Top) -> list[str]:
    """Return each side's first item that the other lacks, if it is high up but not at the top."""
    told, names = [], brief(result.pair.names)
    for k, side in enumerate(result.changes.sides):
        first = result.changes.unshared[k].numbers[:1]
        is_high = (side.source.structure.above[first] < _HIGH_UP * len(side.source)).any()
        if is_high and not side.graded and first[0] not in top[k].members:
            label = cut(labels_of(side.source, first).item(), _SHORT_LABEL)
            told.append(f"{label} ({ranks(side.source, first).item()} in {names[k]})")
    return [f"Highest unshared: {'; '.join(told)}."] if told else []


def _furthest(result: Facts, top: Top) -> list[str]:
    if top.furthest is None:
        return []
    name_a, name_b = brief(result.pair.names)
    a, b = result.pair.source_a, result.pair.source_b
    x, y = (np.array([number]) for number in top.furthest)
    label, old, new = cut(labels_of(a, x).item()), ranks(a, x).item(), ranks(b, y).item()
    if result.changes.editions:
        return [f"Of those that stayed, {label} moved most ({old} to {new})."]
    return [f"Of those in both, {label} differs most ({old} in {name_a}, {new} in {name_b})."]
