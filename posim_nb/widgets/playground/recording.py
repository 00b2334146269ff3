"""What a saved Playground holds in place of a kernel: moves, chance levels and charts.

js/src/playground/replay.ts follows the moves, and sums the items' information.
"""

from __future__ import annotations

import gzip
from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np

from posim_nb.experiments.perturb import MODES, SCHEMES, moves
from posim_nb.measures.chance import chance_table, size_weights
from posim_nb.orders.arrays import Floats, Ints
from posim_nb.progress import progress_bar
from posim_nb.widgets.arrays import pack
from posim_nb.widgets.page import script_json
from posim_nb.widgets.playground import frames
from posim_nb.widgets.playground.live_chart import LiveChart
from posim_nb.widgets.playground.stage import Stage

SEEDS = 12


class Recordings:
    """The recordings of one page. Playgrounds of the same order and seed share one."""

    def __init__(self, *, progress: bool) -> None:
        self._progress = progress
        self.packed: list[bytes] = []
        self._numbers: dict[tuple[str, int], int] = {}

    def add(self, stage: Stage, seed: int, charts: Mapping[str, dict[str, Any]]) -> int:
        """Record the order unless it is known, and return its place in `packed`.

        `charts` has those that are finished already, by mode.
        """
        key = script_json(stage.payload()), seed
        if key not in self._numbers:
            text = script_json(_recording(stage, seed, charts, self._progress))
            self._numbers[key] = len(self.packed)
            self.packed.append(gzip.compress(text.encode(), compresslevel=6, mtime=0))
        return self._numbers[key]


def _recording(
    stage: Stage, seed: int, known: Mapping[str, dict[str, Any]], progress: bool
) -> dict[str, Any]:
    """What js/src/playground/replay.ts calls a Recording."""
    order, modes = stage.structure, MODES[:1] if stage.no_rewiring else MODES
    seeds = [seed, *(seed % 10**9 + k for k in range(1, SEEDS))]  # as New seed would give them
    steps: dict[str, list[Any]] = {}
    charts = {}
    with progress_bar("Saving", len(modes) * (len(SCHEMES) * SEEDS + 1) + 1, show=progress) as tick:
        for mode, scheme, each in product(modes, SCHEMES, seeds):
            packed = [pack(part) for part in moves(order, mode, scheme, each)]
            steps.setdefault(f"{mode} {scheme}", []).append(packed)
            tick(1)
        for mode in (*modes, "swap"):
            charts[mode] = known.get(mode) or LiveChart(stage, mode).finished()
            tick(1)
    sizes = np.unique(order.below) if stage.no_rewiring else np.arange(order.n)
    _, unchanged = frames.frame(stage, frames.Setting("swap", SCHEMES[0], 0, seed))
    return {
        "stage": stage.payload(),
        "seeds": seeds,
        "moves": steps,
        "charts": charts,
        "chance": pack(_chance_by_size(order.below, sizes)),
        "emiChance": None if stage.no_emi else stage.emi_chance,
        "caution": unchanged["caution"],
        "opposed": frames.OPPOSED,
    }


def _chance_by_size(below: Ints, sizes: Ints) -> Floats:
    """What a changed order's down set of each of the `sizes` adds to AMI's chance level."""
    n = len(below)
    table, parts = chance_table(n), np.zeros(n)
    against = table.against(size_weights(below))
    for size in sizes.tolist():
        parts[size] = against @ table.weights(np.bincount([size], minlength=n))
    return parts
