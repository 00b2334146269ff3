"""A permutation test: are two orders more alike than random placements of the items?"""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass, field

import numpy as np

from posim_nb.errors import Seed, check_seed, check_whole, warn
from posim_nb.findings.facts import Facts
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
    """The signed NMI."""
    exact: bool
    """Whether every placement was tried."""
    null: Floats = field(repr=False)
    """The signed NMI of each placement."""

    def __str__(self) -> str:
        return certainty.significance(self.observed, self.p_value, len(self.null), exact=self.exact)


def significance_of(result: Facts, permutations: int, seed: Seed, progress: bool) -> Significance:
    permutations = check_whole("permutations", permutations, 1, 10**8)
    rng, n, observed = np.random.default_rng(check_seed(seed)), result.n, result.signed_nmi
    if math.isnan(observed):
        warn(certainty.NO_P_VALUE)
        return Significance(math.nan, observed, False, np.empty(0))

    exact = n <= _ALWAYS_ENUMERATED or (n < 12 and math.factorial(n) <= permutations)
    total = math.factorial(n) if exact else permutations
    places = (
        itertools.permutations(range(n)) if exact else (rng.permutation(n) for _ in range(total))
    )
    placements = Placements(result.pair.a.structure, result.pair.b.structure)
    scores: list[float] = []
    with progress_bar("Permuting", total, show=progress) as tick:
        while rows := list(itertools.islice(places, rows_at_once(n))):
            scores += [totals.signed_nmi for totals, _ in placements.score(np.array(rows))]
            tick(len(rows))

    null = np.array(scores)
    as_high = int((null >= observed - 1e-12).sum())  # rounding must not break a true tie
    p_value = as_high / total if exact else (as_high + 1) / (total + 1)
    return Significance(p_value, observed, exact, null)
