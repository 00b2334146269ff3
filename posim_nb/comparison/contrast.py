"""Which of two rankings is closer to a third."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from posim_nb.comparison.interval import NO_SAMPLE, check_level
from posim_nb.comparison.rankings_only import ranking_of
from posim_nb.errors import InputError, Seed, check_seed, warn
from posim_nb.matching.alignment import align
from posim_nb.measures.jackknife import MOST_GROUPS, Spread, ami, remainders
from posim_nb.measures.opposition import opposed
from posim_nb.measures.overlaps import pair_counts
from posim_nb.messages import count
from posim_nb.orders.given import OrderLike, as_order
from posim_nb.orders.order import Order
from posim_nb.orders.structure import Structure
from posim_nb.progress import progress_bar
from posim_nb.wording import certainty


@dataclass(frozen=True, repr=False)
class Contrast:
    """What `contrast` returns. It prints as a sentence."""

    n: int
    """How many items all three share."""
    difference: float
    """AMI(reference, a) − AMI(reference, b) on those items: above 0 if a is closer."""
    low: float
    high: float
    p_value: float
    """Two-sided, against the two being equally close."""
    _sentence: str

    def __repr__(self) -> str:
        return self._sentence


def contrast(
    reference: OrderLike,
    a: OrderLike,
    b: OrderLike,
    *,
    match: str = "auto",
    level: float = 0.95,
    seed: Seed = 0,
    progress: bool = True,
) -> Contrast:
    """Test whether a is closer to the reference than b is, beyond the choice of items.

    Each is paired with the reference as in `compare`. On the items that all three share, the
    difference of the two AMIs is jackknifed, with the same groups left out of both.

    >>> import numpy as np
    >>> x, noise = np.random.default_rng(0).normal(size=(2, 200))
    >>> found = contrast(*(Order.from_scores(x + k * noise) for k in (0, 0.2, 1)))
    >>> found.n, found.low > 0
    (200, True)
    """
    level, seed = check_level(level), check_seed(seed)
    orders = _named({"the reference": reference, "a": a, "b": b})
    names = [str(order.name) for order in orders]
    for order, name in zip(orders, names, strict=True):
        ranking_of(order, name, NO_SAMPLE)
    base, *rivals = _on_shared_items(orders, match)

    left_out = []
    with progress_bar("Leaving items out", min(base.n, MOST_GROUPS), show=progress) as tick:
        for rest in remainders(base.n, seed):
            part = base.take(rest)
            first, second = (ami(part, rival.take(rest)) for rival in rivals)
            left_out.append(first - second)
            tick(1)
    spread, amis = Spread.of(np.array(left_out)), [ami(base, rival) for rival in rivals]
    difference = amis[0] - amis[1]
    if math.isnan(difference) or math.isnan(spread.stderr):
        warn(certainty.NO_INTERVAL)
        return Contrast(base.n, difference, math.nan, math.nan, math.nan, certainty.NO_INTERVAL)

    low, high = difference - spread.margin(level), difference + spread.margin(level)
    against = [
        (names[0], name)
        for name, rival in zip(names[1:], rivals, strict=True)
        if opposed(base, rival, pair_counts(base, rival))
    ]
    cautions = certainty.cautions(base.n, against)
    for caution in cautions:
        warn(caution)
    p_value = spread.p_value(difference)
    sentence = certainty.contrast(names, amis, low, high, level, p_value, base.n)
    return Contrast(base.n, difference, low, high, p_value, " ".join([sentence, *cautions]))


def _named(given: dict[str, OrderLike]) -> list[Order]:
    """Return the orders under their own names, with their roles added where two are alike."""
    orders = {role: as_order(order, role) for role, order in given.items()}
    names = [order.name or role for role, order in orders.items()]
    return [
        order.annotated(name=name if names.count(name) == 1 else f"{name} ({role})")
        for (role, order), name in zip(orders.items(), names, strict=True)
    ]


def _on_shared_items(orders: list[Order], match: str) -> list[Structure]:
    reference, *rivals = orders
    with_a, with_b = (align(reference, rival, match=match) for rival in rivals)
    shared, in_a, in_b = np.intersect1d(with_a.index_a, with_b.index_a, True, True)
    if len(shared) < 2:
        raise InputError(
            f"{reference.name}, {rivals[0].name} and {rivals[1].name} have "
            f"{count(len(shared), 'item')} in common, and a contrast needs many. Compare each "
            "with the reference instead."
        )
    numbers = shared, with_a.index_b[in_a], with_b.index_b[in_b]
    return [order.structure.take(own) for order, own in zip(orders, numbers, strict=True)]
