"""Each kind of change: its heading, the word that counts it, and the sign for its colour."""

from __future__ import annotations

from typing import NamedTuple

from posim_nb.findings.rows import Kind
from posim_nb.findings.scored import Scored


class Heading(NamedTuple):
    kind: Kind
    title: str
    sign: str
    items: int
    entries: int
    """Fewer than `items` where a branch came or went."""

    @property
    def key(self) -> str:
        return self.kind.key


_KINDS = {
    Kind.ROSE: ("Rose", "▲"),
    Kind.FELL: ("Fell", "▼"),
    Kind.MOVED: ("Moved", "→"),
    Kind.GAINED_PARENT: ("Gained a parent", "→"),
    Kind.LOST_PARENT: ("Lost a parent", "→"),
    Kind.RELATIONS: ("Changed relations", "→"),
    Kind.REGROUPED: ("Regrouped", "↳"),
    Kind.RENAMED: ("Renamed", "≈"),
    Kind.RECODED: ("Recoded", "#"),
    Kind.MERGED: ("Merged", "»"),
    Kind.OBSOLETED: ("Obsoleted", "×"),
    Kind.ONLY_IN_A: ("Only in {a}", "−"),
    Kind.ONLY_IN_B: ("Only in {b}", "+"),
}
_OF_TWO_LISTS = {Kind.ROSE: "Higher in {b}", Kind.FELL: "Lower in {b}"}
_OF_HIERARCHIES = {Kind.ONLY_IN_A: "Removed", Kind.ONLY_IN_B: "Added"}


def headings(result: Scored) -> list[Heading]:
    """Of the kinds that occur."""
    changes, counts, (a, b) = result.changes, result.counts, result.pair.names
    titles = ({} if changes.editions else _OF_TWO_LISTS) | (
        _OF_HIERARCHIES if changes.linked and changes.editions else {}
    )
    return [
        Heading(kind, titles.get(kind, title).format(a=a, b=b), sign, n, counts.entries[kind])
        for kind, (title, sign) in _KINDS.items()
        if (n := counts.of(kind))
    ]


def tally(result: Scored) -> list[str]:
    """The changes between hierarchies, counted: "9 moved", "28 renamed"."""
    changes, counts = result.changes, result.counts
    words = {kind: title.lower() for kind, (title, _) in _KINDS.items()}
    if changes.linked:
        words |= {kind: title.lower() for kind, title in _OF_HIERARCHIES.items()}
    else:
        name_a, name_b = result.pair.names
        words |= {Kind.ONLY_IN_A: f"only in {name_a}", Kind.ONLY_IN_B: f"only in {name_b}"}
    return [f"{n:,} {word}" for kind, word in words.items() if (n := counts.of(kind))]
