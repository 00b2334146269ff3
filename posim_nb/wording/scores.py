"""The scores as they are shown: their names, their meanings and their digits."""

from __future__ import annotations

import math
from typing import NamedTuple

from posim_nb.findings.scored import Scored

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


class Score(NamedTuple):
    key: str
    label: str
    text: str
    meaning: str


def score(key: str, value: float) -> Score:
    """One measure as it is shown. Only a score of 1 reads as 1.000."""
    if math.isnan(value):
        text = "undefined"
    elif key == "inversions":
        text = f"{value:,.0f}"
    else:
        text = f"{value if value > 1 - 1e-12 else min(value, 0.999):z.3f}"
    return Score(key, LABELS[key], text, MEANINGS[key])


def scores(result: Scored) -> list[Score]:
    return [score(key, getattr(result, key)) for key in ("ami", "nmi", "signed_nmi", "inversions")]
