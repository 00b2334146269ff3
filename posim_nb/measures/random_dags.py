"""Uniform draws from all labelled DAGs with given numbers of items, links and roots.

Every DAG has one description: its levels, for each non-root its last parent on the level just
above, and its other links, which may come from any item listed before that parent. If each of
those slots is filled with probability p, a DAG's chance depends on its number of links alone.
Keeping only the draws with the right number therefore leaves them all equally likely.

Attaching each item to a random earlier one is not uniform: on trees of 255 it gives a chance level
of 0.051 in place of 0.135. Levels too wide to matter are cut off, where pilot draws put their
weight under 10⁻¹².
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, logsumexp

from posim_nb.errors import InputError, check_whole
from posim_nb.messages import count
from posim_nb.orders.arrays import Floats, Ints, Links
from posim_nb.orders.limits import MAX_ITEMS
from posim_nb.progress import Tick, no_tick

MAX_SAMPLED_LINKS = 2_000_000
MAX_SAMPLED_ITEMS = 100_000
MAX_TABLE_WORK = 4e10  # non-roots × (widest level)²
_PILOT_DRAWS = 12
_NEGLIGIBLE = np.log(1e-12)
_SAFE_EXPONENT = 500  # e to this power, either way, is well inside a float's range


class Family(NamedTuple):
    """The DAGs with given numbers of items, links and roots."""

    n: int
    links: int
    roots: int

    @staticmethod
    def checked(n: int, links: int, roots: int) -> Family:
        n = check_whole("n", n, 1, MAX_ITEMS)
        family = Family(n, check_whole("links", links, 0), check_whole("roots", roots, 1, n))
        if not 0 <= family.extra <= family.most_extra:
            least = n - family.roots
            raise InputError(
                f"No DAG has {family}. With those items and roots it has from {least:,} to "
                f"{least + family.most_extra:,} links."
            )
        family.check_within_reach()
        return family

    def __str__(self) -> str:
        return (
            f"{count(self.n, 'item')}, {count(self.links, 'link')} and {count(self.roots, 'root')}"
        )

    @property
    def extra(self) -> int:
        """The links beyond one for each non-root. A forest has none."""
        return self.links - (self.n - self.roots)

    @property
    def most_extra(self) -> int:
        return math.comb(self.n, 2) - math.comb(self.roots, 2) - (self.n - self.roots)

    @property
    def first_odds(self) -> float:
        """p / (1 − p), if every slot were free."""
        return self.extra / (self.most_extra - self.extra + 0.5)

    def likely_width(self) -> int:
        """A width that levels hardly ever reach. Many roots feed a wide second level."""
        p, rest = self.first_odds / (1 + self.first_odds), self.n - self.roots
        usual = min(self.roots * rest / self.n, 0.8 / p) + 2 * min(rest**0.5, p ** (-1 / 3))
        return min(rest, int(usual + 9 * usual**0.5 + 12))

    def check_within_reach(self) -> None:
        if not self.extra:
            return
        if self.links > MAX_SAMPLED_LINKS or self.n > MAX_SAMPLED_ITEMS:
            raise InputError(
                f"Random DAGs are drawn with up to {MAX_SAMPLED_ITEMS:,} items and "
                f"{MAX_SAMPLED_LINKS:,} links, and this one has {self}."
            )
        if (self.n - self.roots) * self.likely_width() ** 2 > MAX_TABLE_WORK:
            cause = "too many roots" if self.roots**2 > self.n else "too few links for its size"
            raise InputError(
                f"A random DAG with {self} has {cause}: its levels could be "
                f"{self.likely_width():,} wide, and the sampler serves up to "
                f"{int((MAX_TABLE_WORK / (self.n - self.roots)) ** 0.5):,} at this size."
            )


class _Sampler:
    """Draws from one family. Any p is right; tuning it only makes more draws pass."""

    def __init__(self, family: Family) -> None:
        self.family = family
        self._levels: LevelSizes | None = None

    def _tuned(self, tick: Tick) -> LevelSizes:
        if self._levels is not None:
            return self._levels
        n, _, roots = self.family
        odds, width = self.family.first_odds, self.family.likely_width()
        rng, rounds = np.random.default_rng(0), 0  # so the table is the same for every seed
        while True:
            self._log_q, p = -math.log1p(odds), odds / (1 + odds)
            table = LevelSizes(n, roots, self._log_q, width, tick)
            pilots = [table.draw(rng) for _ in range(_PILOT_DRAWS)]
            free = np.array([self._last_parents(levels, rng).sum() for levels in pilots])
            # Newton's method: the slope of the mean number of links in log odds is its variance.
            miss = self.family.extra - p * free.mean()
            variance = p * (1 - p) * free.mean() + p**2 * free.var() + 0.25
            if any(map(table.is_too_narrow, pilots)):
                width = min(n - roots, width * 4 // 3)
            elif miss**2 <= variance * (1 + rounds / 4):
                self._levels = table
                return table
            odds, rounds = odds * math.exp(min(max(miss / variance, -1.5), 1.5)), rounds + 1

    def _last_parents(self, levels: list[int], rng: np.random.Generator) -> Ints:
        """Each non-root's last parent. Its number is also how many slots are free before it."""
        above = np.repeat(levels[:-1], levels[1:])
        end = np.repeat(np.cumsum(levels[:-1]), levels[1:])
        passed = np.log1p(rng.random(len(above)) * np.expm1(above * self._log_q)) / self._log_q
        return end - 1 - np.minimum(passed.astype(np.int64), above - 1)

    def _log_chance(self, free: int) -> float:
        """log Binomial(extra; free, p), but for a term that is the same for every `free`."""
        if free < self.family.extra:
            return -math.inf
        return (
            math.lgamma(free + 1) - math.lgamma(free - self.family.extra + 1) + free * self._log_q
        )

    def draw(self, rng: np.random.Generator, tick: Tick) -> Links:
        table, (n, _, roots), extra = self._tuned(tick), self.family, self.family.extra
        best = self._log_chance(min(int(extra / -math.expm1(self._log_q)), self.family.most_extra))
        while True:
            parent = self._last_parents(table.draw(rng), rng)
            if -rng.exponential() < self._log_chance(int(parent.sum())) - best:
                break
        ends = np.cumsum(parent)
        slots = np.sort(rng.choice(ends[-1], extra, replace=False, shuffle=False))
        child = np.searchsorted(ends, slots, side="right")
        upper = np.append(parent, slots - (ends - parent)[child])
        return upper, np.append(np.arange(roots, n), child + roots)


@lru_cache(maxsize=4)
def _sampler(family: Family) -> _Sampler:
    return _Sampler(family)


def _forest(n: int, roots: int, rng: np.random.Generator) -> Links:
    """The links of a uniform random forest.

    By the cycle lemma: of random numbers of children, just `roots` rotations make a forest.
    """
    children = np.bincount(rng.integers(n, size=n - roots), minlength=n)
    walk = np.cumsum(children - 1)
    last = np.argmax(walk == walk.min() + rng.integers(roots))
    return np.repeat(np.arange(n), np.roll(children, -last - 1)), np.arange(roots, n)


def draw_shape(family: Family, rng: np.random.Generator, tick: Tick = no_tick) -> Links:
    """The links of a uniform draw, with the items numbered from the top down."""
    if family.extra:
        return _sampler(family).draw(rng, tick)
    return _forest(family.n, family.roots, rng)


def draw_links(family: Family, rng: np.random.Generator, tick: Tick = no_tick) -> Links:
    """The links of a uniform draw, redundant ones included."""
    upper, lower = draw_shape(family, rng, tick)
    label = rng.permutation(family.n)
    return label[upper], label[lower]


class LevelSizes:
    """A backward table for exact draws of the sizes of a DAG's levels, up to `width` wide.

    Each DAG weighs (p / (1 − p)) ** links. With q = 1 − p, a level of j items after one of k
    then weighs (1 − q^k)^j q^(j²/2) / j!.

    `_onward[left, j − 1]` is the log weight of all ways to place `left` items with a next
    level of j, except for the factor (1 − q^k)^j, which depends on the level before.
    """

    def __init__(
        self, n: int, roots: int, log_q: float, width: int, tick: Callable[[], object]
    ) -> None:
        self.n, self.roots, self.width = n, roots, width
        self._sizes = sizes = np.arange(1.0, width + 1)
        self._log_link = np.log(-np.expm1(log_q * np.arange(1, max(width, roots) + 1)))
        own = log_q * sizes**2 / 2 - gammaln(sizes + 1)

        # The sum over j for every k is one product of a matrix and a vector, but the terms span
        # far more than a float. So the k are cut into bands of like slope, each scaled apart.
        slope = self._log_link[:width]
        band = ((slope[-1] - slope) * width // _SAFE_EXPONENT).astype(np.int64)
        bands = [np.flatnonzero(band == number) for number in np.unique(band)[::-1]]
        tilt = np.outer([slope[rows[-1]] for rows in bands], sizes)
        kernels = [np.exp(np.outer(slope[rows] - slope[rows[-1]], sizes)) for rows in bands]

        table = np.full((n - roots + width + 1, width), -np.inf)
        flat, ways = table.ravel(), np.zeros(width)
        for left in range(n - roots):
            # A level of j that leaves `left` items is filed under left + j: a diagonal.
            flat[(left + 1) * width :: width + 1][:width] = ways + own
            terms = table[left + 1] + tilt
            peak = terms.max(axis=1, keepdims=True)
            scaled = np.exp(np.maximum(terms - peak, -_SAFE_EXPONENT - 100))
            parts = zip(kernels, scaled, peak, strict=True)
            ways = np.concatenate([np.log(kernel @ row) + top for kernel, row, top in parts])
            if left % 256 == 0:
                tick()
        self._onward = table

    def _log_weights(self, left: int, before: int) -> Floats:
        return self._onward[left] + self._log_link[before - 1] * self._sizes

    def draw(self, rng: np.random.Generator) -> list[int]:
        levels, left = [self.roots], self.n - self.roots
        while left:
            noisy = self._log_weights(left, levels[-1]) + rng.gumbel(size=self.width)
            levels.append(int(noisy.argmax()) + 1)
            left -= levels[-1]
        return levels

    def is_too_narrow(self, levels: list[int]) -> bool:
        """Whether, at the step to a draw's widest level, the cut-off still had any weight."""
        step = int(np.argmax(levels[1:]))
        left = self.n - sum(levels[: step + 1])
        weights = self._log_weights(left, levels[step])
        return left > self.width and weights[-1] - logsumexp(weights) > _NEGLIGIBLE
