"""One setting of the controls: the changed order, its scores, and what the browser draws.

In a saved page, js/src/playground/replay.ts makes the same frames.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from posim_nb.comparison.result import Comparison
from posim_nb.experiments.perturb import linked, placed
from posim_nb.experiments.steps import shuffled, step_count
from posim_nb.findings.facts import Facts
from posim_nb.matching.alignment import Alignment
from posim_nb.messages import count
from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order
from posim_nb.widgets.arrays import pack
from posim_nb.widgets.playground.stage import Stage
from posim_nb.wording.scores import score

OPPOSED = "The orders run in opposite directions. NMI, AMI and EMI cannot see that; signed NMI can."


class Setting(NamedTuple):
    mode: str
    scheme: str
    fraction: float
    seed: int
    swaps: tuple[tuple[int, int], ...] = ()  # of item numbers


_Change = tuple[Order, Ints, dict[str, Any]]  # the changed order, the items moved, and its picture


def _steps(stage: Stage, setting: Setting) -> int:
    return round(setting.fraction * step_count(stage.structure, setting.mode))


def frame(stage: Stage, setting: Setting) -> tuple[Comparison, dict[str, Any]]:
    """The comparison, and what js/src/playground/data.ts calls a Frame."""
    change = {"shuffle": _shuffle, "rewire": _rewire, "swap": _swap}[setting.mode]
    changed, moved, picture = change(stage, setting)
    result = Facts.of(Alignment.identical(stage.order, changed))
    values = {key: getattr(result, key) for key in stage.measures if key != "emi"}
    values["emi"] = result.totals.adjusted(stage.emi_chance)
    # A rewired item takes its down set along, so that counts beside what it lost and gained.
    reach = stage.structure.below + changed.structure.below - result.shared_below
    size = (reach if setting.mode == "rewire" else reach - result.shared_below)[moved]
    return Comparison(result), picture | {
        "movers": pack(moved[np.argsort(-size, kind="stable")]),
        "texts": [score(key, values[key]).text for key in stage.measures],
        "values": [None if math.isnan(values[key]) else values[key] for key in stage.measures],
        "caution": _caution(result),
        "both": pack(result.shared_below),
        "information": pack(result.by_item[0].astype(np.float32)),
        "loss": pack(np.nan_to_num(result.loss).astype(np.float32)),
    }


def _caution(result: Facts) -> str:
    if result.flat:
        return "The scores are undefined: this order puts no item above another."
    if math.isnan(result.ami):
        return "AMI is undefined: every placement of the items would score the same."
    return OPPOSED if result.opposed else ""


def _shuffle(stage: Stage, setting: Setting) -> _Change:
    steps = _steps(stage, setting)
    (place,) = shuffled(stage.structure, setting.scheme, setting.seed, [steps])
    moved = _moved(stage, place)
    caption = f"{steps:,} of {count(len(place), 'item')} shuffled, {len(moved):,} moved"
    return placed(stage.order, place, "shuffled"), moved, {"place": pack(place), "caption": caption}


def _swap(stage: Stage, setting: Setting) -> _Change:
    place = np.arange(stage.structure.n)
    for x, y in setting.swaps:
        place[[x, y]] = place[[y, x]]
    moved = _moved(stage, place)
    caption = f"{count(len(setting.swaps), 'swap')}, {count(len(moved), 'item')} moved"
    return placed(stage.order, place, "swapped"), moved, {"place": pack(place), "caption": caption}


def _rewire(stage: Stage, setting: Setting) -> _Change:
    assert stage.links is not None
    steps, (before, _), n = _steps(stage, setting), stage.links, stage.structure.n
    upper, lower = stage.rewired_links(setting.scheme, setting.seed, steps)
    moved = lower[upper != before]
    caption = f"{steps:,} of {count(len(upper), 'link')} rewired, {len(moved):,} moved"
    if steps:
        changed = linked(stage.order, (upper, lower))
    else:
        changed = placed(stage.order, np.arange(n), "rewired")
    rewiring = {"upper": pack(upper), "below": pack(changed.structure.below)}
    return changed, np.unique(moved), {"rewiring": rewiring, "caption": caption}


def _moved(stage: Stage, place: Ints) -> Ints:
    """The items that have left their tie."""
    return np.flatnonzero(stage.ties[place] != stage.ties)
