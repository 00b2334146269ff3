"""EMI: the information adjusted for that of random DAGs."""

from __future__ import annotations

import math
import numbers
from dataclasses import dataclass

from posim_nb.errors import InputError, Seed, check_seed, check_whole, not_allowed, warn
from posim_nb.findings.facts import Facts
from posim_nb.measures.empirical import LEAST_SAMPLES, Estimate, estimates, family_of
from posim_nb.measures.information import Totals
from posim_nb.messages import Either, Option, Part, say
from posim_nb.progress import progress_bar


@dataclass(frozen=True)
class Emi:
    """What `Comparison.emi` returns. `float()` and a number's format take its value."""

    value: float
    stderr: float
    """The standard error of the value that comes from sampling."""
    expected_information: float
    """The chance level."""
    samples: int
    """Draws for each side. It is 0 where the exact formula served."""
    note: str
    """Why the drawing stopped, or why the value is NaN."""

    def __float__(self) -> float:
        return float(self.value)

    def __format__(self, spec: str) -> str:
        return format(self.value, spec) if spec else str(self)


def emi_of(result: Facts, seed: Seed, tolerance: float, max_samples: int, progress: bool) -> Emi:
    """Return a result's EMI, drawing random DAGs until its standard error is small enough."""
    seed = check_seed(seed)
    max_samples = check_whole("max_samples", max_samples, LEAST_SAMPLES)
    if not isinstance(tolerance, numbers.Real) or not tolerance >= 0:
        raise not_allowed("tolerance", tolerance, "a number such as 1e-3.")

    families = []
    for name, order in zip(result.pair.names, (result.pair.a, result.pair.b), strict=True):
        if order.structure.strict is not order.structure:
            reason = f"{name} has a cycle, and EMI compares with random DAGs"
            return _undefined(reason, Estimate(math.nan, math.nan, 0))
        try:
            families.append(family_of(order.structure))
        except InputError as error:
            cause = say(f"EMI is out of reach for {name}. ", error.message)
            raise InputError(cause, " Report AMI.") from None

    totals = result.totals
    with progress_bar("Drawing random DAGs", None, show=progress) as tick:
        for chance in estimates(families[0], families[1], seed, tick):
            hopeless = chance.value - 3 * chance.stderr >= totals.entropy
            if hopeless or _stderr(totals, chance) < tolerance or chance.samples >= max_samples:
                break

    value, stderr = totals.adjusted(chance.value), _stderr(totals, chance)
    if math.isnan(value):
        reason = (
            f"the orders' entropy ({totals.entropy:.3g}) is not above the chance level "
            f"({chance.value:.3g}), as happens with very flat hierarchies"
        )
        return _undefined(reason, chance)
    goal = Either(f"tolerance={tolerance:g}", f"{tolerance:g}")
    note: Part
    if not chance.samples:
        note = "Exact: trees and forests need no sampling."
    elif stderr < tolerance:
        note = say("The standard error was under ", goal, f" after {chance.samples} draws.")
    else:
        limit = Either(Option("max_samples", max_samples), f"{max_samples:,} draws")
        note = say(
            say("EMI stopped at ", limit, f", with a standard error of {stderr:.2g} "),
            say("that is not yet under ", goal, "."),
        )
        warn(note)
    return Emi(value, stderr, chance.value, chance.samples, str(note))


def _stderr(totals: Totals, chance: Estimate) -> float:
    """Return the chance level's error times the slope of (I − E) / (H − E) in E."""
    emi = totals.adjusted(chance.value)
    return emi if math.isnan(emi) else chance.stderr * (1 - emi) / (totals.entropy - chance.value)


def _undefined(reason: str, chance: Estimate) -> Emi:
    note = f"EMI is undefined (NaN): {reason}. Report AMI."
    warn(note)
    return Emi(math.nan, math.nan, chance.value, chance.samples, note)
