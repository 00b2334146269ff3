"""Each kind of change: its heading, the word that counts it, and the sign for its colour."""

from __future__ import annotations

from typing import NamedTuple

from posim_nb.findings.facts import Facts
from posim_nb.findings.rows import Kind
from posim_nb.messages import count


class KindHeading(NamedTuple):
    """A kind of change, with its title, its sign and how many there are of it."""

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
_OF_TWO_LISTS = {
    Kind.ROSE: "Higher in {b}",
    Kind.FELL: "Lower in {b}",
    Kind.RENAMED: "Named differently",
}
_OF_HIERARCHIES = {Kind.ONLY_IN_A: "Removed", Kind.ONLY_IN_B: "Added"}


def headings(result: Facts) -> list[KindHeading]:
    """Return a heading for each kind of change that occurs."""
    changes, counts, (a, b) = result.changes, result.counts, result.pair.names
    titles = {} if changes.linked and not changes.editions else _titles(result)
    return [
        KindHeading(kind, titles.get(kind, title).format(a=a, b=b), sign, n, counts.entries[kind])
        for kind, (title, sign) in _KINDS.items()
        if (n := counts.of(kind))
    ]


def changes_title(result: Facts) -> str:
    """Return the heading of the table of changes."""
    is_revision = result.changes.editions or result.changes.linked
    return "Biggest changes" if is_revision else "Biggest differences"


def verbs(result: Facts) -> dict[Kind, str]:
    """Return the words that follow a count of each kind: "moved", "removed"."""
    titles, (a, b) = _titles(result), result.pair.names
    return {
        kind: titles.get(kind, title).lower().format(a=a, b=b)
        for kind, (title, _) in _KINDS.items()
    }


def _titles(result: Facts) -> dict[Kind, str]:
    """Return the titles that replace those of two editions of a ranking."""
    if result.changes.linked:
        return _OF_HIERARCHIES
    return {} if result.changes.editions else _OF_TWO_LISTS


def tally(result: Facts) -> list[str]:
    """Return the changes between two hierarchies, counted: "9 moved", "28 renamed"."""
    words, counts = verbs(result), result.counts
    if 4 * counts.respelt >= counts.of(Kind.RENAMED):
        words[Kind.RENAMED] += f" ({counts.respelt:,} only in case or punctuation)"
    return [f"{n:,} {verb}" for kind, verb in words.items() if (n := counts.of(kind))]


def naming(result: Facts) -> list[str]:
    """Return the shared items of two rankings that go by another name or id, counted."""
    return [
        f"{count(n, 'item')} under another {noun}"
        for kind, noun in ((Kind.RENAMED, "name"), (Kind.RECODED, "id"))
        if (n := result.counts.of(kind))
    ]
