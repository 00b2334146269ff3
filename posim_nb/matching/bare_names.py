"""A fast path for short lists of bare names, such as ballots, which are compared by the thousand.

The rules work on columns, which costs milliseconds however short the lists are. Here each name's
keys are worked out once, and sets show that no rule would find anything beyond the same names.
"""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.matching.columns.identifiers import SCHEMES
from posim_nb.matching.family import is_hierarchy
from posim_nb.matching.text.countries import meanings
from posim_nb.matching.text.forms import form_keys
from posim_nb.matching.text.loose import loose_keys
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order

SHORT = 300
_MOST_REMEMBERED = 50_000
_remembered: dict[str, tuple[str, ...]] = {}


def only_the_same_names_pair(a: Order, b: Order) -> bool:
    """True if every choice of `match=` is sure to pair just what "exact" does."""
    if max(len(a), len(b)) > SHORT or not (is_bare(a) and is_bare(b)):
        return False
    in_a, in_b = set(a.names), set(b.names)
    if in_a <= in_b or in_b <= in_a:
        return True
    if is_hierarchy(a) and is_hierarchy(b):
        return False
    keys = _keys([name for name in in_a ^ in_b if isinstance(name, str)])
    of_a = {key for name in keys.keys() & in_a for key in keys[name]}
    return of_a.isdisjoint(key for name in keys.keys() & in_b for key in keys[name])


def is_bare(order: Order) -> bool:
    """Whether the names are all that the rules could go by."""
    has = order.details
    return all(part is None for part in (has.aliases, has.labels, has.columns, has.paths))


def name_keys(names: pl.Series) -> pl.DataFrame:
    """A row for each `item` (a name's place) and `key`. No rule pairs names that share no key."""
    rows = pl.DataFrame({"item": np.arange(len(names))})
    found = [rows.with_columns(key=keys(names)) for keys in (loose_keys, form_keys)]
    lists = [scheme.values(names) for scheme in SCHEMES]
    found += [rows.with_columns(key=key).explode("key") for key in lists]
    wordy = (~names.str.contains(r"\d\d\d")).arg_true().to_list()  # which spares lists of ids
    countries = [(at, f"\0{x}") for at in wordy for x in meanings(names[at])]
    found.append(pl.DataFrame(countries, schema=found[0].schema, orient="row"))
    return pl.concat(found).drop_nulls().unique()


def _keys(names: list[str]) -> dict[str, tuple[str, ...]]:
    keys = {name: known for name in names if (known := _remembered.get(name))}
    if new := [name for name in names if name not in keys]:
        for at, key in name_keys(TextNames.of(new).column).rows():
            keys[new[at]] = (*keys.get(new[at], ()), key)
        if len(_remembered) > _MOST_REMEMBERED:
            _remembered.clear()
        _remembered.update(keys)
    return keys
