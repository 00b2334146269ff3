"""How sure an AMI is, or a difference of two, if the items are a sample of many more like them."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from posim_nb.comparison.named import ranking_of
from posim_nb.errors import InputError, Seed, check_seed, not_allowed, warn
from posim_nb.findings.facts import Facts
from posim_nb.matching.alignment import align
from posim_nb.measures.jackknife import MOST_GROUPS, Spread, ami, remainders
from posim_nb.measures.opposition import opposed
from posim_nb.measures.overlaps import pair_counts
from posim_nb.messages import Either, count, say
from posim_nb.orders.arrays import Ints
from posim_nb.orders.given import OrderLike, as_order
from posim_nb.orders.order import Order
from posim_nb.orders.structure import Structure
from posim_nb.progress import tracked
from posim_nb.wording import certainty
from posim_nb.wording.blocks import Paragraph
from posim_nb.wording.notebook import as_html

_NO_SAMPLE = say(
    "Its items are no sample of a population: to leave out a branch is not like leaving out a "
    "leaf. So its AMI has no interval.",
    Either(" To test it against chance, use significance().", "", ""),
)


class _Sentence:
    """A result that shows as a sentence. Jupyter would break plain text inside its words."""

    _sentence: str

    def __repr__(self) -> str:
        return self._sentence

    def _repr_html_(self) -> str:
        return as_html([Paragraph(self._sentence)], "sentence")


@dataclass(frozen=True, repr=False)
class Interval(_Sentence):
    """What `Comparison.interval` returns. It prints as a sentence."""

    low: float
    high: float
    stderr: float
    _sentence: str


def interval_of(result: Facts, level: float, seed: Seed, progress: bool) -> Interval:
    """Return the jackknife interval of a result's AMI."""
    level, seed, n = _checked_level(level), check_seed(seed), result.n
    sides = zip((result.pair.a, result.pair.b), result.pair.names, strict=True)
    a, b = (ranking_of(order, name, _NO_SAMPLE) for order, name in sides)
    rests = _remainders(n, seed, progress)
    spread = Spread.of(np.array([ami(a.take(rest), b.take(rest)) for rest in rests]))
    if math.isnan(result.ami) or math.isnan(spread.stderr):
        warn(certainty.NO_INTERVAL)
        return Interval(math.nan, math.nan, math.nan, certainty.NO_INTERVAL)
    low, high = result.ami - spread.margin(level), min(result.ami + spread.margin(level), 1.0)
    sentence = certainty.interval(result.ami, low, high, level, n)
    against = [result.pair.names] if result.opposed else []
    return Interval(low, high, spread.stderr, _cautioned(sentence, n, against))


@dataclass(frozen=True, repr=False)
class Contrast(_Sentence):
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
    level, seed = _checked_level(level), check_seed(seed)
    orders = _named({"the reference": reference, "a": a, "b": b})
    names = [str(order.name) for order in orders]
    for order, name in zip(orders, names, strict=True):
        ranking_of(order, name, _NO_SAMPLE)
    base, *rivals = _on_shared_items(orders, match)

    left_out = []
    for rest in _remainders(base.n, seed, progress):
        part = base.take(rest)
        first, second = (ami(part, rival.take(rest)) for rival in rivals)
        left_out.append(first - second)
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
    p_value = spread.p_value(difference)
    sentence = certainty.contrast(names, amis, low, high, level, p_value, base.n)
    return Contrast(base.n, difference, low, high, p_value, _cautioned(sentence, base.n, against))


def _checked_level(level: object) -> float:
    if not isinstance(level, numbers.Real) or not 0 < float(level) < 1:
        raise not_allowed("level", level, "a share between 0 and 1, such as 0.95.")
    return float(level)


def _remainders(n: int, seed: int, progress: bool) -> Iterator[Ints]:
    return tracked(remainders(n, seed), "Leaving items out", min(n, MOST_GROUPS), show=progress)


def _cautioned(sentence: str, n: int, opposed: Sequence[tuple[str, str]]) -> str:
    """Return an interval's sentence with its cautions, and raise each of them as a warning."""
    cautions = certainty.cautions(n, opposed)
    for caution in cautions:
        warn(caution)
    return " ".join([sentence, *cautions])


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
