"""What two files differ in besides their items and their order."""

from __future__ import annotations

from posim_nb.findings.changes import Changes


def differing_columns(changes: Changes) -> dict[str, int]:
    """Return, for each other column of both tables, how many shared items differ in it."""
    a, b = changes.sides
    old, new = a.source.details.columns, b.source.details.columns
    if old is None or new is None:
        return {}
    differing = {
        name: int(old[name].gather(a.numbers).ne_missing(new[name].gather(b.numbers)).sum())
        for name in old.columns
        if name in new.columns
    }
    return {name: n for name, n in differing.items() if n}


def differing_statements(changes: Changes) -> list[str]:
    """Return the kinds of statement, such as "definitions", in which two ontologies differ."""
    old, new = (side.source.details.uncompared for side in changes.sides)
    return [kind for kind in {**old, **new} if old.get(kind, set()) != new.get(kind, set())]
