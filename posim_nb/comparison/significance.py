"""A permutation test: are two orders more alike than random placements of the items?"""

from __future__ import annotations

import itertools
import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from posim_nb.errors import Seed, check_seed, check_whole, warn
from posim_nb.findings.facts import Facts
from posim_nb.findings.trees.leaf_facts import ByLeaves
from posim_nb.measures.clades import EXACT_LEAVES, placed_at_random
from posim_nb.measures.placements import Placements, rows_at_once
from posim_nb.orders.arrays import Floats
from posim_nb.progress import progress_bar
from posim_nb.wording import certainty

_ALWAYS_ENUMERATED = 7  # items: 5,040 placements


@dataclass(frozen=True, eq=False)
class Significance:
    """What `Comparison.significance` returns. It prints as a sentence."""

    p_value: float
    """The share of placements, the observed one included, that score at least as high."""
    observed: float
    """The signed NMI, or the NMI of trees that are scored by their leaves."""
    exact: bool
    """Whether every placement was tried."""
    null: Floats = field(repr=False)
    """That score of each placement."""
    _by_leaves: bool = field(default=False, repr=False)

    def __str__(self) -> str:
        found = self.observed, self.p_value, len(self.null)
        return certainty.significance(*found, exact=self.exact, by_leaves=self._by_leaves)


def significance_of(result: Facts, permutations: int, seed: Seed, progress: bool) -> Significance:
    """Return the test of a result, by every placement if they are few and else by random ones."""
    permutations = check_whole("permutations", permutations, 1, 10**8)
    rng, n = np.random.default_rng(check_seed(seed)), result.n
    if isinstance(result, ByLeaves):
        observed, exact = result.nmi, n <= EXACT_LEAVES
        drawn = placed_at_random(
            *result.trees, rng, None if exact else permutations, rooted=result.rooted
        )
        batches = (some / result.totals.entropy for some in drawn)
    else:
        observed = result.signed_nmi
        exact = n <= _ALWAYS_ENUMERATED or (n < 12 and math.factorial(n) <= permutations)
        shuffles = (rng.permutation(n) for _ in range(permutations))
        batches = _signed_nmis(result, itertools.permutations(range(n)) if exact else shuffles)
    if math.isnan(observed):
        warn(certainty.NO_P_VALUE)
        return Significance(math.nan, observed, False, np.empty(0))

    scores, total = [], math.factorial(n) if exact else permutations
    with progress_bar("Permuting", total, show=progress) as tick:
        for batch in batches:
            scores.append(batch)
            tick(len(batch))
    null, itself = np.concatenate(scores), int(not exact)
    as_high = int((null >= observed - 1e-12).sum())  # rounding must not break a true tie
    p_value = (as_high + itself) / (len(null) + itself)
    return Significance(p_value, observed, exact, null, isinstance(result, ByLeaves))


def _signed_nmis(result: Facts, places: Iterator[Any]) -> Generator[Floats, None, None]:
    """Yield the scores of some placements, many at a time."""
    placements = Placements(result.pair.a.structure, result.pair.b.structure)
    while rows := list(itertools.islice(places, rows_at_once(result.n))):
        yield np.array([totals.signed_nmi for totals, _ in placements.score(np.array(rows))])
