"""The keys and the attributes of two orders, found from the pairs that their names make."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from posim_nb.matching.columns.attributes import Attribute, attributes
from posim_nb.matching.columns.identifiers import scheme_of
from posim_nb.matching.columns.keys import Key, shared_codes, shared_keys
from posim_nb.matching.columns.roles import SAMPLE, columns_of, items_as_column, present
from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.text.item_text import sample
from posim_nb.orders.order import Order

_MOST_ROWS = 5_000  # on which to learn


class ColumnEvidence(NamedTuple):
    """What the two sides' further columns offer for pairing items: keys, attributes and codes."""

    keys: tuple[Key, ...] = ()
    attributes: tuple[Attribute, ...] = ()
    shares_ids: bool = False
    """Whether the items are themselves ids that both sides use."""
    codes: tuple[Key, ...] = ()

    @property
    def columns(self) -> tuple[Key | Attribute, ...]:
        """The columns that can speak for or against a pair."""
        return (*self.keys, *self.attributes)


NO_EVIDENCE = ColumnEvidence()


def find_evidence(
    a: Order, b: Order, same: IndexPairs, alike: IndexPairs, *, all_paired: bool
) -> ColumnEvidence:
    """Return the columns that identify rows on both sides, and those that can deny a pair.

    `same` has the pairs of one name, and `alike` those of nearly one name or of one label.
    """
    if a.text is None or b.text is None:
        return NO_EVIDENCE
    in_a, in_b = columns_of(a), columns_of(b)
    if all_paired and not len(alike.i):
        idle = _identical_columns(a, b, same)
        in_a, in_b = ([x for x in side if x.heading not in idle] for side in (in_a, in_b))
        if not any(x.may_identify or x.may_describe for x in in_a) or not in_b:
            return NO_EVIDENCE
    if not in_a and not in_b and scheme_of("", present(a.text[sample(a.text, SAMPLE)])) is None:
        return ColumnEvidence(shares_ids=True)
    items_a, items_b = items_as_column(a), items_as_column(b)
    named = _sampled(a, b, IndexPairs(*map(np.append, same, alike)))
    keys = shared_keys(in_a + items_a, in_b + items_b, named)
    if not in_a or not in_b:
        return ColumnEvidence(tuple(keys), (), shares_ids=True)
    usable = attributes(in_a, in_b, _sampled(a, b, same) if len(same.i) >= len(alike.i) else named)
    in_use = {id(key.cells[0]) for key in keys}
    usable = [x for x in usable if id(x.cells[0]) not in in_use]
    are_ids = all(x.order.details.labels is not None or x.may_identify for x in items_a + items_b)
    codes = [x for x in shared_codes(in_a, in_b, named) if id(x.cells[0]) not in in_use]
    return ColumnEvidence(tuple(keys), tuple(usable), are_ids and len(same.i) > 0, tuple(codes))


def _identical_columns(a: Order, b: Order, pairs: IndexPairs) -> set[str]:
    """Return the headings of the columns that agree on every pair, and so add nothing."""
    x, y = a.details.columns, b.details.columns
    if x is None or y is None:
        return set()
    shared = set(x.columns) & set(y.columns)
    return {name for name in shared if x[name].gather(pairs.i).equals(y[name].gather(pairs.j))}


def _sampled(a: Order, b: Order, pairs: IndexPairs) -> IndexPairs:
    """Some of the pairs, by a draw that neither the rows' sequence nor a swap of sides alters."""
    assert a.text is not None and b.text is not None
    draw = a.text.hash().to_numpy()[pairs.i] + b.text.hash().to_numpy()[pairs.j]
    first = np.arange(len(draw))
    if len(draw) > _MOST_ROWS:
        first = np.argpartition(draw, _MOST_ROWS)[:_MOST_ROWS]
    return pairs.where(first[np.argsort(draw[first])])
