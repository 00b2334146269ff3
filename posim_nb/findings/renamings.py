"""Shared items that have another label, or another id, on the other side."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.findings.rows import Kind, Rows
from posim_nb.findings.sides import Side, ids_of, labels_of
from posim_nb.matching.kinds import How, Hows
from posim_nb.orders.arrays import Flags, Ints, sorted_by
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order


def own_labels(order: Order, numbers: Ints) -> pl.Series:
    """The labels, without the path that sets an item apart from its namesakes."""
    labels, paths = order.details.labels, order.details.paths
    if paths is None:
        return labels_of(order, numbers)
    names = TextNames.of(str(path[-1]) for path in paths[numbers]).column
    return names if labels is None else labels.gather(numbers).fill_null(names)


def renamings(a: Side, b: Side, how: Hows) -> Rows:
    """Return the renamed items, then the recoded. `how` says how each shared item was paired."""
    labelled, other_id = _has_label(a) & _has_label(b), how != How.NAME
    if not (labelled.any() or other_id.any()):
        return Rows.none()
    asked = np.flatnonzero(other_id)
    other_id[asked] = ids_of(a.source, a.numbers[asked]) != ids_of(b.source, b.numbers[asked])
    # Rankings spell a name in many ways, and nobody calls that a change.
    lenient = a.ranked or b.ranked
    respelt = np.isin(how, [How.LOOSE, How.FORM, How.COUNTRY]) & lenient
    asked = np.flatnonzero(labelled | (other_id & ~respelt))
    old, new = (own_labels(side.source, side.numbers[asked]) for side in (a, b))
    renamed = asked[(old != new).to_numpy()]
    if lenient:
        renamed = renamed[~respellings(a, b, a.numbers[renamed], b.numbers[renamed])]
    recoded = np.flatnonzero(labelled & other_id & ~respelt)
    rows = _rows(Kind.RENAMED, renamed, a, b)
    slight = respellings(a, b, rows.a, rows.b)
    return Rows.joined(rows[~slight], rows[slight], _rows(Kind.RECODED, recoded, a, b))


def respellings(a: Side, b: Side, in_a: Ints, in_b: Ints) -> Flags:
    """Whether each pair's labels differ in no more than case, accents or punctuation."""
    if not len(in_a):
        return np.zeros(0, dtype=bool)
    return (_letters(own_labels(a.source, in_a)) == _letters(own_labels(b.source, in_b))).to_numpy()


def _has_label(side: Side) -> Flags:
    labels = side.source.details.labels
    if labels is None:
        return np.zeros(len(side.numbers), dtype=bool)
    return labels.is_not_null().to_numpy()[side.numbers]


def _letters(labels: pl.Series) -> pl.Series:
    plain = labels.str.normalize("NFKD").str.to_lowercase().str.replace_all("&", "and")
    return plain.str.replace_all(r"^the\s|[^\p{L}\p{N}]", "")


def _rows(kind: Kind, found: Ints, a: Side, b: Side) -> Rows:
    """Return rows of one kind: the highest in a ranking, or the largest in a hierarchy, first."""
    in_a, in_b = a.numbers[found], b.numbers[found]
    return Rows.of(kind, in_a, in_b)[sorted_by(len(a.source) - a.source.structure.below[in_a])]
