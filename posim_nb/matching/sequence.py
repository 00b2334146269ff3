"""Which rules each choice of `match=` runs, in what sequence, and when they can be skipped.

The rules work on columns, which costs milliseconds however short the lists are. So each rule is
listed with the keys by which it pairs bare names, and is spared where no two names share one.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import polars as pl

from posim_nb.matching.family import is_hierarchy
from posim_nb.matching.matcher import Matcher
from posim_nb.matching.rules.children import by_children
from posim_nb.matching.rules.countries import by_country, country_keys
from posim_nb.matching.rules.forms.rule import by_form
from posim_nb.matching.rules.keys import by_alias, by_code, by_key, identifier_keys
from posim_nb.matching.rules.labels import by_label
from posim_nb.matching.rules.paths import doubt_lone_moves, note_namesakes
from posim_nb.matching.rules.same_name import by_name, loosely
from posim_nb.matching.rules.witnesses import check_against_columns
from posim_nb.matching.text.forms import form_keys
from posim_nb.matching.text.loose import loose_keys
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order

SHORT = 300
_MOST_REMEMBERED = 50_000
_remembered: dict[str, tuple[str, ...]] = {}


class Rule(NamedTuple):
    run: Callable[[Matcher], None]
    keys: Callable[[pl.Series], pl.Series] | None
    """Each name's key or list of keys, which two names must share for the rule to pair them.

    None for a rule that pairs no unlike names of a ranking with no labels, columns or aliases.
    """


_EXACT = Rule(by_alias, None), Rule(by_name, None)
_LOOSE = *_EXACT, Rule(loosely, loose_keys)
_NOTE = Rule(note_namesakes, None)
RULES: dict[str, tuple[Rule, ...]] = {
    "exact": (*_EXACT, _NOTE),
    "loose": (*_LOOSE, _NOTE),
    "auto": (
        *_LOOSE,
        Rule(by_label, None),
        Rule(by_key, identifier_keys),
        Rule(by_form, form_keys),
        Rule(check_against_columns, None),
        Rule(by_country, country_keys),
        Rule(by_code, None),
        Rule(by_children, None),
        _NOTE,
        Rule(doubt_lone_moves, None),
    ),
}


def name_keys(names: pl.Series) -> pl.DataFrame:
    """Return a row for each `item` (a name's place) and each `key` that some rule gives it."""
    found = []
    for keys in (rule.keys(names) for rule in RULES["auto"] if rule.keys):
        rows = keys.to_frame("key").with_row_index("item")
        found.append(rows.explode("key") if keys.dtype == pl.List else rows)
    return pl.concat(found).drop_nulls().unique()


def only_the_same_names_pair(a: Order, b: Order) -> bool:
    """Return whether two short lists, such as ballots, leave the rules past "exact" no work."""
    if max(len(a), len(b)) > SHORT or not (_is_bare(a) and _is_bare(b)):
        return False
    in_a, in_b = set(a.names), set(b.names)
    if in_a <= in_b or in_b <= in_a:
        return True
    if is_hierarchy(a) and is_hierarchy(b):
        return False
    keys = _remembered_keys([name for name in in_a ^ in_b if isinstance(name, str)])
    of_a = {key for name in keys.keys() & in_a for key in keys[name]}
    return of_a.isdisjoint(key for name in keys.keys() & in_b for key in keys[name])


def _is_bare(order: Order) -> bool:
    has = order.details
    return all(part is None for part in (has.aliases, has.labels, has.columns, has.paths))


def _remembered_keys(names: list[str]) -> dict[str, tuple[str, ...]]:
    keys = {name: known for name in names if (known := _remembered.get(name))}
    if new := [name for name in names if name not in keys]:
        for at, key in name_keys(TextNames.of(new).column).rows():
            keys[new[at]] = (*keys.get(new[at], ()), key)
        if len(_remembered) > _MOST_REMEMBERED:
            _remembered.clear()
        _remembered.update(keys)
    return keys
