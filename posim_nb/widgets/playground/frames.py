"""One setting of the controls: the changed order, its scores, and what the browser draws.

In a saved page, js/src/playground/replay.ts makes the same frames.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from posim_nb.comparison.result import Comparison
from posim_nb.experiments.perturb import linked, placed, shuffled, step_count
from posim_nb.findings.facts import Facts
from posim_nb.matching.alignment import Alignment
from posim_nb.messages import count
from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order
from posim_nb.widgets.playground.stage import Stage
from posim_nb.wording.scores import score

OPPOSED = "The orders run in opposite directions. NMI, AMI and EMI cannot see that; signed NMI can."


class Setting(NamedTuple):
    mode: str
    scheme: str
    fraction: float
    seed: int
    swaps: tuple[tuple[int, int], ...] = ()  # of item numbers


def frame(stage: Stage, setting: Setting) -> tuple[Comparison, dict[str, Any]]:
    """Return the comparison, and what js/src/playground/data.ts calls a Frame, not yet packed."""
    changed, moved, picture = (_rewired if setting.mode == "rewire" else _placed)(stage, setting)
    result = Facts.of(Alignment.identical(stage.order, changed))
    values = {key: getattr(result, key) for key in stage.measures if key != "emi"}
    values["emi"] = result.totals.adjusted(stage.emi_chance)
    # A rewired item takes its down set along, so that counts beside what it lost and gained.
    reach = stage.structure.below + changed.structure.below - result.shared_below
    size = (reach if setting.mode == "rewire" else reach - result.shared_below)[moved]
    return Comparison(result), picture | {
        "movers": moved[np.argsort(-size, kind="stable")],
        "texts": [score(key, values[key]).text for key in stage.measures],
        "values": [None if math.isnan(values[key]) else values[key] for key in stage.measures],
        "caution": _caution(result),
        "both": result.shared_below,
        "information": result.by_item[0].astype(np.float32),
        "loss": np.nan_to_num(result.loss).astype(np.float32),
    }


def _caution(result: Facts) -> str:
    if result.flat:
        return "The scores are undefined: this order puts no item above another."
    if math.isnan(result.ami):
        return "AMI is undefined: every placement of the items would score the same."
    return OPPOSED if result.opposed else ""


def _placed(stage: Stage, setting: Setting) -> tuple[Order, Ints, dict[str, Any]]:
    """Return the shuffled or swapped order, the items that left their tie, and its picture."""
    n, is_swap = stage.structure.n, setting.mode == "swap"
    steps, place = round(setting.fraction * n), np.arange(n)
    if is_swap:
        for x, y in setting.swaps:
            place[[x, y]] = place[[y, x]]
    else:
        (place,) = shuffled(stage.structure, setting.scheme, setting.seed, [steps])
    moved = np.flatnonzero(stage.ties[place] != stage.ties)
    caption = f"{steps:,} of {count(n, 'item')} shuffled, {len(moved):,} moved"
    if is_swap:
        caption = f"{count(len(setting.swaps), 'swap')}, {count(len(moved), 'item')} moved"
    changed = placed(stage.order, place, "swapped" if is_swap else "shuffled")
    return changed, moved, {"place": place, "caption": caption}


def _rewired(stage: Stage, setting: Setting) -> tuple[Order, Ints, dict[str, Any]]:
    """Return the rewired order, the items that got a new parent, and its picture."""
    assert stage.links is not None
    steps = round(setting.fraction * step_count(stage.structure, "rewire"))
    upper, lower = stage.rewired_links(setting.scheme, setting.seed, steps)
    moved = lower[upper != stage.links[0]]
    caption = f"{steps:,} of {count(len(upper), 'link')} rewired, {len(moved):,} moved"
    if steps:
        changed = linked(stage.order, (upper, lower))
    else:
        changed = placed(stage.order, np.arange(stage.structure.n), "rewired")
    rewiring = {"upper": upper, "below": changed.structure.below}
    return changed, np.unique(moved), {"rewiring": rewiring, "caption": caption}
