"""Two names of one country, where both lists are of countries."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.matching.index_pairs import IndexPairs, holding, sole_holders
from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.matching.text.countries import are_countries, may_be_countries, meanings
from posim_nb.matching.text.item_text import shown_names
from posim_nb.orders.arrays import places
from posim_nb.orders.order import Order

Meanings = list[tuple[str, ...]]
"""For each item, the countries that it could be."""


def by_country(matcher: Matcher) -> None:
    """Pair the free names that mean one country, if both lists are of countries.

    It runs after `by_form`, whose pairs it checks: "Sudan (former)" is no form of Sudan.
    """
    by_form = matcher.made(How.FORM)
    if not (matcher.is_open or len(by_form.i)) or not of_countries(matcher):
        return
    in_a, in_b = _meanings(matcher.a), _meanings(matcher.b)
    differ = [
        bool(in_a[i] and in_b[j]) and in_a[i] != in_b[j] for i, j in zip(*by_form, strict=True)
    ]
    matcher.undo(by_form.where(np.array(differ, dtype=bool)))

    free_a, free_b = (items.tolist() for items in matcher.free())
    possible = [(i, j) for i in free_a for j in free_b if any(x in in_b[j] for x in in_a[i])]
    matcher.doubt(IndexPairs.of(possible), "names that may mean one country")
    settled = _settled(in_a, in_b), _settled(in_b, in_a)
    holders = (
        holding(items, pl.Series(countries, dtype=pl.String).gather(items))
        for items, countries in zip(matcher.free(), settled, strict=True)
    )
    matcher.join(sole_holders(*holders), How.COUNTRY)


def country_keys(names: pl.Series) -> pl.Series:
    """Return the list of countries that each name could mean."""
    wordy = (~names.str.contains(r"\d\d\d")).arg_true()  # which spares lists of ids
    found = pl.Series([[], *map(list, map(meanings, names.gather(wordy)))], dtype=pl.List(str))
    return found.gather(places(wordy.to_numpy().astype(np.int64), len(names)) + 1)


def of_countries(matcher: Matcher) -> bool:
    """Whether both orders are evidently of countries."""
    orders = matcher.a, matcher.b
    return all(map(may_be_countries, orders)) and all(
        are_countries(shown_names(order).to_list()) for order in orders
    )


def _meanings(order: Order) -> Meanings:
    return [meanings(name) if name else () for name in shown_names(order)]


def _settled(own: Meanings, other: Meanings) -> list[str | None]:
    """Each item's country, where the lists leave one choice.

    "Congo" is the one that its own list lacks. It is also the usual one of the two, if the other
    list has only that.
    """
    taken = {countries[0] for countries in own if len(countries) == 1}
    offered = {country for countries in other for country in countries}

    def choice(countries: tuple[str, ...]) -> str | None:
        left = [x for x in countries if x not in taken or len(countries) == 1]
        is_plain = len(left) == 1 or (left and offered.intersection(left) == {countries[0]})
        return left[0] if is_plain else None

    return list(map(choice, own))
