"""How sure an AMI is, if the compared items are a sample of many more like them."""

from __future__ import annotations

import math
import numbers
from dataclasses import dataclass

import numpy as np

from posim_nb.comparison.rankings_only import ranking_of
from posim_nb.errors import InputError, Seed, check_seed, warn
from posim_nb.findings.facts import Facts
from posim_nb.measures.jackknife import MOST_GROUPS, Spread, ami, remainders
from posim_nb.messages import Either, Option, say
from posim_nb.progress import progress_bar
from posim_nb.wording import certainty

NO_SAMPLE = say(
    "Its items are no sample of a population: to leave out a branch is not like leaving out a "
    "leaf. So its AMI has no interval.",
    Either(" To test it against chance, use significance().", "", ""),
)


@dataclass(frozen=True, repr=False)
class Interval:
    """What `Comparison.interval` returns. It prints as a sentence."""

    low: float
    high: float
    stderr: float
    _sentence: str

    def __repr__(self) -> str:
        return self._sentence


def check_level(level: object) -> float:
    if not isinstance(level, numbers.Real) or not 0 < float(level) < 1:
        refused = Option("level", level, refused=True)
        raise InputError(refused, " is not allowed. Use a share between 0 and 1, such as 0.95.")
    return float(level)


def interval_of(result: Facts, level: float, seed: Seed, progress: bool) -> Interval:
    level, seed, n = check_level(level), check_seed(seed), result.n
    sides = zip((result.pair.a, result.pair.b), result.pair.names, strict=True)
    a, b = (ranking_of(order, name, NO_SAMPLE) for order, name in sides)
    left_out = []
    with progress_bar("Leaving items out", min(n, MOST_GROUPS), show=progress) as tick:
        for rest in remainders(n, seed):
            left_out.append(ami(a.take(rest), b.take(rest)))
            tick(1)
    spread = Spread.of(np.array(left_out))
    if math.isnan(result.ami) or math.isnan(spread.stderr):
        warn(certainty.NO_INTERVAL)
        return Interval(math.nan, math.nan, math.nan, certainty.NO_INTERVAL)
    low, high = result.ami - spread.margin(level), min(result.ami + spread.margin(level), 1.0)
    cautions = certainty.cautions(n, [result.pair.names] if result.opposed else [])
    for caution in cautions:
        warn(caution)
    sentence = certainty.interval(result.ami, low, high, level, n)
    return Interval(low, high, spread.stderr, " ".join([sentence, *cautions]))
