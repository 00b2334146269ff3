"""Which rules each choice of `match=` runs, and in what sequence."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import polars as pl

from posim_nb.matching.matcher import Matcher
from posim_nb.matching.rules.children import by_children
from posim_nb.matching.rules.countries import by_country, country_keys
from posim_nb.matching.rules.disputes import check_against_columns
from posim_nb.matching.rules.forms import by_form
from posim_nb.matching.rules.keys import by_alias, by_code, by_key, identifier_keys
from posim_nb.matching.rules.labels import by_label
from posim_nb.matching.rules.paths import doubt_lone_moves, note_namesakes
from posim_nb.matching.rules.same_name import by_name, loosely
from posim_nb.matching.text.forms import form_keys
from posim_nb.matching.text.loose import loose_keys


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
    """Return a row for each `item` (a name's place) and each `key` that some rule gives it.

    Among many lists, the rules need run only for those with two names that share a key.
    """
    found = []
    for keys in (rule.keys(names) for rule in RULES["auto"] if rule.keys):
        rows = keys.to_frame("key").with_row_index("item")
        found.append(rows.explode("key") if keys.dtype == pl.List else rows)
    return pl.concat(found).drop_nulls().unique()
