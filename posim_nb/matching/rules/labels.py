"""Labels against codes: an item that has another code now, and a code given to another item."""

from __future__ import annotations

import numpy as np
import polars as pl

from posim_nb.matching.family import common_numbers, flags, is_hierarchy, parent_sets, relatives
from posim_nb.matching.index_pairs import IndexPairs, holding, holding_shared, sole_holders
from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.matching.text.item_text import shown_names
from posim_nb.matching.text.loose import loose_keys, words
from posim_nb.orders.arrays import Flags, Ints
from posim_nb.orders.order import Order

_BY_CODE = (How.NAME, How.PATH, How.LOOSE)
_CATCH_ALL = (
    r"^(?:(?:all)?others?|misc|miscellaneous|general|various|unknown|unspecified|unclassified"
    r"|uncategori[sz]ed|undefined|none|na|nec|notelsewhere(?:classified|specified)|total|rest"
    r"|reserved|vacant|autres?|otr[oa]s?|sonstiges?|divers|altro|[^\p{L}]*)$"
)
_READ_WHOLE = 50_000
_MOST_ROUNDS = 30


def by_label(matcher: Matcher) -> None:
    """Pair the items that alone share a label, even where their codes say otherwise."""
    a, b = matcher.a, matcher.b
    if a.details.labels is None and b.details.labels is None:
        return
    by_code = matcher.made(*_BY_CODE)
    if len(by_code.i) and (a.details.permanent_ids or b.details.permanent_ids):
        return
    labels = shown_names(a), shown_names(b)
    relabelled = _relabelled(matcher, by_code, *labels)
    unsettled = [np.append(*items) for items in zip(matcher.free(), relabelled, strict=True)]
    if not (held := holding_shared(unsettled, labels, loose_keys)):
        return
    in_a, in_b = (side.filter(~pl.col("key").str.contains(_CATCH_ALL)) for side in held)
    if in_a.is_empty():
        return

    spellings = pl.concat([labels[0].gather(in_a["item"]), labels[1].gather(in_b["item"])])
    every = [_holders(text, in_a["key"], spellings) for text in labels]
    chosen = flags(in_a["item"].to_numpy(), len(a)), flags(in_b["item"].to_numpy(), len(b))

    def pair(holders: list[pl.DataFrame]) -> int:
        found = sole_holders(*holders)
        found = found.where(chosen[0][found.i] & chosen[1][found.j])
        return len(matcher.overrule(found, How.LABEL, _BY_CODE)[0].i)

    pair(every)
    if is_hierarchy(a) and is_hierarchy(b):
        pair(list(map(_with_generation, (a, b), every)))
        _undo_reassigned_codes(matcher, relabelled, *labels)
        for _ in range(_MOST_ROUNDS):
            numbers = common_numbers(matcher.partner, matcher.back)
            if not pair(list(map(_with_parents, (a, b), every, numbers))):
                break
        _undo_pairs_over_other_children(matcher)


def _relabelled(
    matcher: Matcher, by_code: IndexPairs, in_a: pl.Series, in_b: pl.Series
) -> IndexPairs:
    """The pairs of one code whose labels differ."""
    known_a, known_b = matcher.a.details.labels, matcher.b.details.labels
    if known_a is None or known_b is None:
        return IndexPairs.of([])
    differ = known_a.gather(by_code.i) != known_b.gather(by_code.j)
    pairs = by_code.where(differ.fill_null(False).to_numpy())
    differ = loose_keys(in_a.gather(pairs.i)) != loose_keys(in_b.gather(pairs.j))
    return pairs.where(differ.fill_null(False).to_numpy())


def _holders(labels: pl.Series, keys: pl.Series, spellings: pl.Series) -> pl.DataFrame:
    """Every item that has one of these labels, for a label in use twice says little."""
    items = np.arange(len(labels))
    if len(labels) > _READ_WHOLE:  # search a long list as it is spelled, which is far quicker
        items = items[labels.is_in(spellings.implode()).fill_null(False).to_numpy()]
    found = holding(items, loose_keys(labels.gather(items)))
    return found.filter(pl.col("key").is_in(keys.implode()))


def _with_generation(order: Order, holders: pl.DataFrame) -> pl.DataFrame:
    """Return the holders with each one's depth in its line of namesakes added to its key.

    A class often has its parent's title. Such a line of namesakes is paired from the top.
    """
    upper, lower = order.structure.links()
    links = relatives((lower, upper), holders["item"].to_numpy(), np.arange(len(order)))
    heirs = holders.join(links, on="item").join(
        holders, left_on=["relative", "key"], right_on=["item", "key"], how="semi"
    )
    one_line = (~pl.col("item").is_in(heirs["item"].implode())).sum().over("key") == 1
    depth = pl.Series(order.structure.above[holders["item"].to_numpy()])
    generation = pl.col("depth") - pl.col("depth").min().over("key")
    lines = holders.with_columns(depth=depth).filter(one_line)
    return lines.select("item", key=pl.format("{} {} {}", "key", generation, pl.len().over("key")))


def _with_parents(order: Order, holders: pl.DataFrame, numbering: Ints) -> pl.DataFrame:
    items = holders["item"].to_numpy()
    return holding(items, holders["key"] + "/" + parent_sets(order, items, numbering))


def _undo_reassigned_codes(
    matcher: Matcher, pairs: IndexPairs, in_a: pl.Series, in_b: pl.Series
) -> None:
    """Undo the pairs of one code that changed both label and place, where codes are reused."""
    kept = matcher.partner[pairs.i] == pairs.j
    if kept.all():
        return
    pairs = pairs.where(kept)
    of_a, of_b, stayed = _paired_children(matcher, pairs)
    in_place = np.where(of_a + of_b > 0, stayed > 0, _have_same_parents(matcher, pairs))
    moved = pairs.where(~in_place)
    x, y = (
        words(text.gather(k)).str.split(" ") for text, k in zip((in_a, in_b), moved, strict=True)
    )
    shared = x.list.set_intersection(y).list.len() / x.list.set_union(y).list.len()
    moved = moved.where((shared < 0.5).to_numpy())
    matcher.undo(moved)
    matcher.doubt(moved, "the same code, with another label and in another place")


def _undo_pairs_over_other_children(matcher: Matcher) -> None:
    """Undo the pairs by label that have other parents and mostly other children."""
    pairs = matcher.made(How.LABEL)
    of_a, of_b, stayed = _paired_children(matcher, pairs)
    others = (np.minimum(of_a, of_b) > 2) & (2 * stayed < np.minimum(of_a, of_b))
    unrelated = pairs.where(others & ~_have_same_parents(matcher, pairs))
    matcher.undo(unrelated)
    matcher.doubt(unrelated, "the same label, in another place and over other children")


def _have_same_parents(matcher: Matcher, pairs: IndexPairs) -> Flags:
    numbers = common_numbers(matcher.partner, matcher.back)
    in_a, in_b = map(parent_sets, (matcher.a, matcher.b), pairs, numbers)
    return (in_a == in_b).fill_null(False).to_numpy()


def _paired_children(matcher: Matcher, pairs: IndexPairs) -> tuple[Ints, Ints, Ints]:
    """For each pair: how many paired children it has in a, in b, and in both."""
    a, b, numbers = matcher.a, matcher.b, common_numbers(matcher.partner, matcher.back)
    in_a, in_b = (
        relatives(order.structure.links(), items, numbering).filter(pl.col("relative") >= 0)
        for order, items, numbering in zip((a, b), pairs, numbers, strict=True)
    )
    both = in_a.join(in_b, on="relative")
    both = both.filter(matcher.partner[both["item"].to_numpy()] == both["item_right"].to_numpy())
    return (
        np.bincount(in_a["item"], minlength=len(a))[pairs.i],
        np.bincount(in_b["item"], minlength=len(b))[pairs.j],
        np.bincount(both["item"], minlength=len(a))[pairs.i],
    )
