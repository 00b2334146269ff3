"""Changes one by one, for SideBySide until it reads `Changes.entries`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from posim_nb.findings.rows import Kind, Rows
from posim_nb.findings.scored import Scored
from posim_nb.wording.changes import told


class Change(NamedTuple):
    number_a: int
    number_b: int
    change: str
    size: float
    text: str


def find_changes(result: Scored) -> Iterator[Change]:
    changes = result.changes
    rows = Rows.joined(changes.moves, *(side.rows for side in changes.unshared))
    for start in range(0, len(rows), 2000):
        some = rows[start : start + 2000]
        kinds = [Kind(kind).change for kind in some.kind]
        texts = told(changes, some)["text"]
        yield from map(Change, some.a.tolist(), some.b.tolist(), kinds, some.size.tolist(), texts)
