"""Who is who: suggestions among many unmatched names, and the cost of `auto` on clean lists."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import partial

import numpy as np
import polars as pl
from rapidfuzz import fuzz, process

import posim_nb as ps
from benchmarks.harness import Row, at_most, best_time, in_turn
from benchmarks.lists import names, rankings

_UNMATCHED = 20_000
_NOISE = 1.05  # two timings of the same work differ by this much


def _suggestions() -> Iterator[Row]:
    """Half of the second list are misspellings of the first's names, and half are other names."""
    random, half = np.random.default_rng(0), _UNMATCHED // 2
    pool = names(_UNMATCHED + half, random).to_list()
    cuts = random.random(half)
    misspelt = [
        f"{name[:k]}x{name[k + 1 :]}"
        for name, cut in zip(pool[:half], cuts, strict=True)
        for k in [int(cut * len(name))]
    ]
    first, second = pool[:_UNMATCHED], [*misspelt, *pool[_UNMATCHED:]]
    orders = [
        ps.Order.from_ranks(dict(zip(side, random.permutation(len(side)).tolist(), strict=True)))
        for side in (first, second)
    ]
    ours = min(best_time(ps.match(*orders).suggestions, 1) for _ in range(3))
    every_pair = partial(process.cdist, first, second, scorer=fuzz.ratio, dtype=np.uint8, workers=1)
    work = f"suggestions() for {_UNMATCHED:,} unmatched names a side"
    yield at_most(work, ours, "rapidfuzz's cdist on one core", best_time(every_pair, 2), 1)

    found = ps.match(*orders).suggestions()
    true = pl.DataFrame({"a": pool[:half], "b": misspelt})
    share = found.join(true, on=["a", "b"]).height / half
    yield Row("The same: misspellings found", f"{share:.1%}", "", "", "at least 90%", share >= 0.9)


def _clean_lists() -> Row:
    with tempfile.TemporaryDirectory() as folder:
        table = pl.read_csv(rankings(folder, 1_000_000)[0])
    other = table.with_columns(pl.col("score").shuffle(0)).sample(fraction=1, shuffle=True, seed=1)
    a, b = ps.read(table), ps.read(other)
    auto, exact = (partial(ps.match, a, b, match=match) for match in ("auto", "exact"))
    ours, peer = in_turn(auto, exact, 40)
    return at_most('Pairing the same 1,000,000 names with "auto"', ours, '"exact"', peer, _NOISE)


def run() -> Iterator[Row]:
    yield from _suggestions()
    yield _clean_lists()
