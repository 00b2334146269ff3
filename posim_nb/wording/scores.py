"""The scores as they are shown: their names, their meanings and their digits."""

from __future__ import annotations

import math

from posim_nb.findings.facts import Facts
from posim_nb.wording.blocks import Score

LABELS = {
    "ami": "AMI",
    "nmi": "NMI",
    "emi": "EMI",
    "signed_nmi": "Signed NMI",
    "inversions": "Inversions",
    "tau": "Kendall's tau",
    "rbo": "Top overlap (RBO)",
}
MEANINGS = {
    "ami": "Shared information beyond chance: 1 for equal orders, about 0 for unrelated ones.",
    "nmi": "The share of their information that the orders have in common, chance included.",
    "emi": "Shared information beyond that of two random hierarchies with as many links.",
    "signed_nmi": "NMI that sees direction: negative where the orders run against each other.",
    "inversions": "Pairs of items that the two orders put in opposite ways.",
    "tau": "Agreeing pairs minus inverted ones, from −1 to 1, corrected for ties (tau-b).",
    "rbo": "Rank-biased overlap of the whole lists, from 0 to 1. The first ten places carry 86%.",
}
_NEW_IN_SIGN = 0.05


def score(key: str, value: float) -> Score:
    """Return one measure as it is shown. Only a score of 1 reads as 1.000."""
    if math.isnan(value):
        text = "undefined"
    elif key == "inversions":
        text = f"{value:,.0f}"
    else:
        text = f"{value if value > 1 - 1e-12 else min(value, 0.999):z.3f}"
    return Score(key, LABELS[key], text, MEANINGS[key])


def figure(value: float | None) -> str:
    """Return a score for a cell of a table, with a dash where there is none."""
    return "–" if value is None or math.isnan(value) else score("ami", value).text


def scores(result: Facts, *, every: bool = False) -> list[Score]:
    """Return the scores that say something of their own, or else every one."""
    values = {"ami": result.ami, "nmi": result.nmi}
    if every or result.opposed or result.nmi - result.signed_nmi >= _NEW_IN_SIGN:
        values["signed_nmi"] = result.signed_nmi
    tau, rbo = result.tau, result.rbo()
    if tau is not None and rbo is not None:
        values |= {"tau": tau, "rbo": rbo}
    if every or (tau is None and result.inversions):
        values["inversions"] = result.inversions
    return [score(key, value) for key, value in values.items()]
