"""A fast path for short lists of bare names, such as ballots, which are compared by the thousand.

The rules work on columns, which costs milliseconds however short the lists are. Here each name's
keys are worked out once, and sets show that no rule would find anything beyond the same names.
"""

from __future__ import annotations

from collections.abc import Hashable

import polars as pl

from posim_nb.matching.columns.identifiers import SCHEMES
from posim_nb.matching.family import is_hierarchy
from posim_nb.matching.text.forms import form_keys
from posim_nb.matching.text.loose import loose_keys
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order

SHORT = 300
_MOST_REMEMBERED = 50_000
_IDENTIFIER = object()  # the key of every name that could be an ISSN, a URI or the like
_remembered: dict[str, tuple[Hashable, ...]] = {}


def only_the_same_names_pair(a: Order, b: Order) -> bool:
    """True if every choice of `match=` is sure to pair just what "exact" does."""
    if not (_is_bare(a) and _is_bare(b)):
        return False
    in_a, in_b = set(a.names), set(b.names)
    if in_a <= in_b or in_b <= in_a:
        return True
    if is_hierarchy(a) and is_hierarchy(b):
        return False
    keys = _keys([name for name in in_a ^ in_b if isinstance(name, str)])
    of_a = {key for name in keys.keys() & in_a for key in keys[name]}
    return of_a.isdisjoint(key for name in keys.keys() & in_b for key in keys[name])


def _is_bare(order: Order) -> bool:
    has = order.details
    besides = has.aliases, has.labels, has.columns, has.paths
    return len(order) <= SHORT and all(part is None for part in besides)


def _keys(names: list[str]) -> dict[str, tuple[Hashable, ...]]:
    keys = {name: known for name in names if (known := _remembered.get(name))}
    if new := [name for name in names if name not in keys]:
        column = TextNames.of(new).column
        identifiers = pl.select(
            pl.sum_horizontal(scheme.values(column).list.len() for scheme in SCHEMES)
        ).to_series()
        rows = zip(new, loose_keys(column), form_keys(column), identifiers, strict=True)
        for name, loose, form, is_identifier in rows:
            keys[name] = (loose, form, _IDENTIFIER) if is_identifier else (loose, form)
        if len(_remembered) > _MOST_REMEMBERED:
            _remembered.clear()
        _remembered.update(keys)
    return keys
