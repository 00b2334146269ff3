"""Scoring an order against changed copies of itself, on arrays alone."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from posim_nb.errors import InputError, warn
from posim_nb.experiments.perturb import rewired, shuffled, step_count
from posim_nb.measures.chance import chance_table, size_weights
from posim_nb.measures.empirical import estimates, family_of
from posim_nb.measures.information import Totals
from posim_nb.measures.overlaps import overlap
from posim_nb.measures.placements import Placements, rows_at_once
from posim_nb.orders.arrays import Floats, Ints
from posim_nb.orders.forest import from_links
from posim_nb.orders.given import OrderLike, as_order
from posim_nb.orders.structure import Structure
from posim_nb.orders.unnamed import with_names
from posim_nb.progress import progress_bar, run_all

MEASURES = ("nmi", "ami", "emi", "signed_nmi", "inversions")
_MOST_DRAWS = 200
_ITEMS_A_TASK = 500_000  # runs × items: enough work to be worth sending to a worker


def studied(order: OrderLike) -> Structure:
    """Return the structure of an order that is fit for an experiment."""
    structure = with_names(as_order(order, "order"), "the order").structure
    if (n := structure.n) < 2:
        raise InputError(f"An experiment needs two items or more, and this order has {n}.")
    return structure


def emi_chance(order: Structure, seed: int, *, progress: bool) -> tuple[float, str | None]:
    """EMI's chance level for the unchanged order; or NaN and the reason why it has none."""
    if order.strict is not order:
        return math.nan, "An order with a cycle has none."
    try:
        family = family_of(order)
    except InputError as error:
        return math.nan, str(error)
    entropy = Totals.of(order.below, order.below, order.below).entropy
    with progress_bar("Drawing random DAGs", None, show=progress) as tick:
        for chance in estimates(family, family, seed, tick):
            if chance.stderr <= 1e-3 * abs(entropy - chance.value) or chance.samples >= _MOST_DRAWS:
                break
    if entropy <= chance.value:
        return math.nan, "This order is so flat that its entropy is not above chance."
    return chance.value, None


class Scorer:
    """Every measure of changed copies against the original: a row a copy, a column a measure."""

    def __init__(self, order: Structure, emi_chance: float = math.nan) -> None:
        self.order, self._emi_chance = order, emi_chance
        self._placements = Placements(order, order)
        weights = size_weights(order.below)
        self._against = chance_table(order.n).against(weights)
        self._own_chance = float((self._against * weights).sum())

    def __reduce__(self) -> tuple[object, ...]:
        return Scorer, (self.order, self._emi_chance)  # a worker builds its own lookup tables

    def _row(self, totals: Totals, inversions: int, chance: float) -> tuple[float, ...]:
        emi = totals.adjusted(self._emi_chance)
        return totals.nmi, totals.adjusted(chance), emi, totals.signed_nmi, inversions

    def placed(self, places: Sequence[Ints] | Ints) -> Floats:
        scored = self._placements.score(np.asarray(places))
        return np.array([self._row(*each, self._own_chance) for each in scored])

    def measures(self) -> list[str]:
        """The measures that are defined for the unchanged order."""
        unchanged = self.placed([np.arange(self.order.n)])[0]
        return [name for name, x in zip(MEASURES, unchanged, strict=True) if not math.isnan(x)]

    def swapped(self, x: Ints, y: Ints) -> Floats:
        places, row = np.tile(np.arange(self.order.n), (len(x), 1)), np.arange(len(x))
        places[row, x], places[row, y] = y, x
        return self.placed(places)

    def _other(self, changed: Structure) -> tuple[float, ...]:
        shared, pairs = overlap(self.order, changed)
        chance = float((self._against * size_weights(changed.below)).sum())
        return self._row(Totals.of(self.order.below, changed.below, shared), pairs.inverted, chance)

    def curves(self, mode: str, scheme: str, seeds: list[int], steps: Sequence[int]) -> Floats:
        """Return for each seed the scores after each of some rising numbers of steps."""
        most = rows_at_once(self.order.n)
        runs = (self.curve_in_parts(mode, scheme, seed, steps, most) for seed in seeds)
        return np.array([np.vstack(list(parts)) for parts in runs])

    def curve_in_parts(
        self, mode: str, scheme: str, seed: int, steps: Sequence[int], most: int
    ) -> Iterator[Floats]:
        """Yield the rows of one seed's curve, at most so many at a time."""
        if mode == "rewire":
            for links in rewired(self.order, scheme, seed, steps):
                yield np.array([self._other(from_links(self.order.n, *links))])
        else:
            places = shuffled(self.order, scheme, seed, steps)
            while rows := list(islice(places, most)):
                yield self.placed(rows)


def full_scorer(order: Structure, seed: int, *, progress: bool) -> tuple[Scorer, list[str]]:
    """A scorer, and the measures that this order has. It warns of each that it lacks."""
    chance, reason = emi_chance(order, seed, progress=progress)
    scorer = Scorer(order, chance)
    measures = scorer.measures()
    if "nmi" not in measures:
        warn("NMI, AMI, EMI and signed NMI are left out: this order puts no item above another.")
    elif "ami" not in measures:
        warn("AMI and EMI are left out: every placement of this order's items scores the same.")
    elif reason is not None:
        warn(f"EMI is left out. {reason}")
    return scorer, measures


def task_size(order: Structure, runs_each: int = 1) -> int:
    return max(1, _ITEMS_A_TASK // (order.n * runs_each))


def run_seeds(seed: int, repeats: int) -> list[int]:
    return np.random.SeedSequence(seed).generate_state(repeats).tolist()


def steps_at(order: Structure, mode: str, fractions: Sequence[float]) -> list[int]:
    total = step_count(order, mode)
    return [round(fraction * total) for fraction in fractions]


def run_schemes(
    scorer: Scorer,
    mode: str,
    schemes: Sequence[str],
    fractions: Sequence[float],
    seeds: list[int],
    *,
    n_jobs: int | None,
    progress: bool,
) -> Floats:
    """Scores by scheme, seed, fraction and measure. The fractions rise."""
    steps = steps_at(scorer.order, mode, fractions)
    each = min(task_size(scorer.order, len(steps)), 1 if mode == "rewire" else 25)
    tasks = [
        (scorer, mode, scheme, seeds[k : k + each], steps)
        for scheme in schemes
        for k in range(0, len(seeds), each)
    ]
    title = "Shuffling" if mode == "shuffle" else "Rewiring"
    done = run_all(Scorer.curves, tasks, title, n_jobs=n_jobs, progress=progress)
    return np.concatenate(done).reshape(len(schemes), len(seeds), len(steps), len(MEASURES))
