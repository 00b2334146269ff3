"""Many pairs of orders scored at once, each with the numbers that `compare` gives it.

Two things are spared. Rankings whose names say all there is to know are paired by the names'
numbers, with no rule run. And the array work for rankings is done for many pairs in one pass.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, cast

import numpy as np

from posim_nb.comparison.compare import score
from posim_nb.comparison.inner import to_be_paired
from posim_nb.comparison.named import Numbering, is_bare
from posim_nb.findings.facts import Facts
from posim_nb.matching.alignment import Alignment, Unmatched, aligned
from posim_nb.matching.kinds import UNPAIRED, How
from posim_nb.matching.result import Matching, pair_items
from posim_nb.measures.chance import chance_table, size_weights
from posim_nb.measures.counting import overlaps_of_rankings
from posim_nb.measures.information import Totals
from posim_nb.measures.overlaps import PairCounts
from posim_nb.measures.placements import rows_at_once
from posim_nb.measures.rank_agreement import Spans, products, weighted_overlap
from posim_nb.orders.arrays import Floats, Ints
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Intervals, Ranking

_DEPTH = 263  # the places past this one weigh under 10⁻¹² of an RBO


class Prepared:
    """An order, and what is worked out for it once."""

    def __init__(self, order: Order, names: Ints | None, lookalikes: Ints | None) -> None:
        self.order, self.names, self.lookalikes = order, names, lookalikes
        """For a bare ranking, its items' `Numbering.of` and, if there are any, `lookalikes`."""
        self.is_ranking = isinstance(order.structure, Intervals) and len(order) > 0

    @staticmethod
    def of_each(orders: Sequence[Order], match: str) -> list[Prepared]:
        bare = [k for k, order in enumerate(orders) if is_bare(order, match) and len(order)]
        prepared = [Prepared(order, None, None) for order in orders]
        if bare:
            names = Numbering([orders[k] for k in bare], match)
            has_lookalikes = names.lookalikes.max() >= 0
            for k, own in zip(bare, names.of, strict=True):
                alike = names.lookalikes[own] if has_lookalikes else None
                prepared[k] = Prepared(orders[k], own, alike)
        return prepared

    @cached_property
    def by_name(self) -> tuple[Ints, Ints]:
        """The items by their names' numbers, and those numbers."""
        assert self.names is not None
        listing = np.argsort(self.names)
        return listing, self.names[listing]

    @cached_property
    def sorted(self) -> Order:
        """The order on the numbering that it shares with all others of the same items."""
        return self.order.take(self.by_name[0])

    @cached_property
    def own_products(self) -> Floats:
        spans = Spans.of(cast(Intervals, self.order.structure))
        return products(spans, spans, _DEPTH)[0]


_Pair = tuple[Prepared, Prepared, Alignment | Unmatched]


class PairOutcome(NamedTuple):
    """One pair of a batch: its facts or why it has none, its matching, and its tau and RBO."""

    result: Facts | Unmatched
    matching: Matching
    tau: float | None
    rbo: float | None
    """Of two rankings, however few items they share."""

    @property
    def shared(self) -> int:
        return len(self.matching.pairs.i)

    @property
    def coverage(self) -> tuple[float, float]:
        """The share of each side's items that the other has too."""
        shared, matching = self.shared, self.matching
        return shared / max(len(matching.partner), 1), shared / max(len(matching.b), 1)


def score_pairs(
    pairs: Iterable[tuple[Prepared, Prepared, Any]], items: str, match: str
) -> Iterator[PairOutcome]:
    """Yield the outcome of each two orders, which come with their `rename=`."""
    batch: list[_Pair] = []
    longest = 1
    for a, b, rename in pairs:
        try:
            found = _by_numbers(a, b, items, match) if rename is None else None
            if found is None:
                both = to_be_paired(a.order, b.order)
                found = aligned(pair_items(*both, match=match, rename=rename), items)
            batch.append((a, b, found))
        except Unmatched as error:
            batch.append((a, b, error))
        longest = max(longest, len(a.order), len(b.order))
        # Orders that are more than bare rankings gain nothing by waiting, and may be large.
        if a.names is None or b.names is None or len(batch) >= rows_at_once(longest):
            yield from _outcomes(batch)
            batch, longest = [], 1
    yield from _outcomes(batch)


def _by_numbers(a: Prepared, b: Prepared, items: str, match: str) -> Alignment | None:
    """Return the alignment of the items of the same name, unless a rule could pair more."""
    if a.names is None or b.names is None:
        return None
    listing, rising = b.by_name
    if len(a.names) == len(rising) > 1 and (a.by_name[1] == rising).all():
        return Alignment.identical(a.sorted, b.sorted)
    place = np.minimum(np.searchsorted(rising, a.by_name[1]), len(rising) - 1)
    partner = np.empty_like(a.names)
    partner[a.by_name[0]] = np.where(rising[place] == a.by_name[1], listing[place], -1)
    how = np.where(partner >= 0, np.int8(How.NAME), np.int8(UNPAIRED))
    matching = Matching(a.order, b.order, partner, how, match)
    if a.lookalikes is not None and b.lookalikes is not None:
        in_a, in_b = a.lookalikes[matching.alone[0]], b.lookalikes[matching.alone[1]]
        if not set(in_a[in_a >= 0].tolist()).isdisjoint(in_b[in_b >= 0].tolist()):
            return None
    return aligned(matching, items)


def _outcomes(batch: list[_Pair]) -> Iterator[PairOutcome]:
    facts = iter(_facts([found for *_, found in batch if isinstance(found, Alignment)]))
    for (*_, found), rbo in zip(batch, _top_overlaps(batch), strict=True):
        if isinstance(found, Unmatched):
            yield PairOutcome(found, found.matching, None, rbo)
        else:
            result = next(facts)
            yield PairOutcome(
                result, found.matching, None if rbo is None else result.pairs.tau, rbo
            )


def _facts(pairs: list[Alignment]) -> list[Facts]:
    """Return `score` of each."""
    sides = {
        k: (a, b)
        for k, (a, b) in enumerate((pair.a.structure, pair.b.structure) for pair in pairs)
        if isinstance(a, Ranking) and isinstance(b, Ranking)
    }
    if len(sides) < 2:
        return list(map(score, pairs))
    # Short rows are filled with items that lead on both sides, and so are below no real one.
    width = max(a.n for a, _ in sides.values())
    buckets = np.tile(np.arange(width)[::-1], (2, len(sides), 1))
    related, of_size = np.empty(len(sides), dtype=np.int64), defaultdict(list)
    for row, (k, (a, b)) in enumerate(sides.items()):
        buckets[0, row, : a.n], buckets[1, row, : a.n] = (x.bucket + (width - a.n) for x in (a, b))
        related[row] = a.related + b.related + width * (width - 1) - a.n * (a.n - 1)
        of_size[a.n].append((row, k))
    shared, inverted = overlaps_of_rankings(buckets[0], buckets[1], related)
    results = {}
    for n, members in of_size.items():
        both = shared[[row for row, _ in members], :n]
        below = (np.array([sides[k][side].below for _, k in members]) for side in (0, 1))
        sums = Totals.of_rows(next(below), next(below), both), both.sum(axis=1).tolist()
        for (row, k), own, totals, agree in zip(members, both, *sums, strict=True):
            a, b = sides[k]
            counts = PairCounts.of(n, a.related, b.related, agree, int(inverted[row]))
            chance = chance_terms(a.sizes.tobytes())[1] * chance_terms(b.sizes.tobytes())[0]
            results[k] = Facts(pairs[k], own, counts, totals, float(chance.sum()))
    return [results.get(k) or score(pair) for k, pair in enumerate(pairs)]


@lru_cache(maxsize=512)
def chance_terms(sizes: bytes) -> tuple[Floats, Floats]:
    """Return a ranking's part in E as b and as a. The sizes of its buckets settle both."""
    each = np.frombuffer(sizes, np.int64)
    weights = size_weights((each.sum() - each.cumsum()).repeat(each))
    return weights, chance_table(int(each.sum())).against(weights)


def _top_overlaps(batch: list[_Pair]) -> list[float | None]:
    """Return `Facts.rbo` of each."""
    ranked = [k for k, (a, b, _) in enumerate(batch) if a.is_ranking and b.is_ranking]
    if not ranked:
        return [None] * len(batch)
    ends, own, shorter = [], [], []
    for a, b, found in map(batch.__getitem__, ranked):
        (i, j), x, y = found.matching.pairs, found.matching.a.structure, found.matching.b.structure
        near = np.flatnonzero(np.maximum(x.above[i], y.above[j]) < _DEPTH)
        i, j = i[near], j[near]
        ends.append((x.above[i], x.n - x.below[i], y.above[j], y.n - y.below[j]))
        own.append((a.own_products, b.own_products))
        shorter.append(min(x.n, y.n))
    spans = list(map(np.concatenate, zip(*ends, strict=True)))
    pair = np.repeat(np.arange(len(ends)), [len(each[0]) for each in ends])
    shared = products(Spans(*spans[:2]), Spans(*spans[2:]), _DEPTH, pair, len(ends))
    own_a, own_b = np.array(own).swapaxes(0, 1)
    overlaps = weighted_overlap(shared, own_a, own_b, np.array(shorter)).tolist()
    return list(map(dict(zip(ranked, overlaps, strict=True)).get, range(len(batch))))
