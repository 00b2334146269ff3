"""Pair the free names that have one stem, unless there is a reason for doubt."""

from __future__ import annotations

from collections import Counter

import polars as pl

from posim_nb.matching.index_pairs import IndexPairs, holding
from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.matching.rules.forms.cautions import Named, doubt
from posim_nb.matching.rules.forms.lists import WholeList
from posim_nb.matching.text.forms import form_keys
from posim_nb.matching.text.item_text import own_names
from posim_nb.matching.text.series import of_both

_NO_NUMBER = r"[^\x00-@]"  # a number has no forms
_MOST_FORMS = 30  # of one stem on a side. More are a series, and their pairs would be many


def by_form(matcher: Matcher) -> None:
    a, b = matcher.a, matcher.b
    if not matcher.is_open or a.details.permanent_ids or b.details.permanent_ids:
        return
    names = own_names(a), own_names(b)
    free = matcher.free()
    in_a, in_b = map(holding, free, of_both(form_keys, *map(pl.Series.gather, names, free)))
    both = in_a.filter(pl.col("key").str.contains(_NO_NUMBER)).join(in_b, on="key")
    if both.is_empty():
        return
    for side in ("item", "item_right"):
        both = both.filter(pl.len().over(side) <= _MOST_FORMS)
    pairs = IndexPairs.from_columns(both["item"], both["item_right"])
    # Namesakes in a hierarchy are a matter for their paths.
    pairs = pairs.where((names[0].gather(pairs.i) != names[1].gather(pairs.j)).to_numpy())
    if not len(pairs.i):
        return

    asked = pl.concat([names[0].gather(pairs.i), names[1].gather(pairs.j)])
    sides = []
    for order, text, items in zip((a, b), names, pairs, strict=True):
        among = WholeList(order, text, asked)
        forms = zip(items.tolist(), among.forms(items), strict=True)
        sides.append([Named(item, form, among) for item, form in forms])
    doubts = {(x.item, y.item): doubt(x, y) for x, y in zip(*sides, strict=True)}
    safe = [pair for pair, reason in doubts.items() if reason is None]
    times_a, times_b = Counter(i for i, _ in safe), Counter(j for _, j in safe)
    matcher.join(IndexPairs.of((i, j) for i, j in safe if times_a[i] == times_b[j] == 1), How.FORM)
    matcher.doubt(
        pairs, [reason or "one of several forms of the name" for reason in doubts.values()]
    )
