"""Playground: the notebook widget."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import traitlets

from posim_nb.datasets.generated import binary_tree
from posim_nb.errors import InputError, Seed, check_seed, check_whole
from posim_nb.experiments.perturb import check_fraction
from posim_nb.experiments.runs import MEASURES
from posim_nb.experiments.steps import SCHEMES
from posim_nb.matching.targets import free_target
from posim_nb.orders.given import OrderLike, as_order
from posim_nb.orders.order import Order
from posim_nb.saving.files import PathLike, write_whole
from posim_nb.widgets.page import page
from posim_nb.widgets.pictured import PicturedWidget
from posim_nb.widgets.playground import frames, still, traits
from posim_nb.widgets.playground.recording import Recordings
from posim_nb.widgets.playground.stage import Stage
from posim_nb.widgets.playground.studies import Study
from posim_nb.widgets.playground.traits import Checked
from posim_nb.wording.scores import LABELS

_FIRST_LEVELS, _LEVELS = 5, (3, 11)
_SAVED_LEVELS = range(3, 9)
_CHOICES = ["mode", "scheme", "fraction", "seed", "swaps", "selected", "color_by"]
_MOMENT = 0.025  # seconds of work on the chart at a time, which a move of the slider may wait for


class Playground(PicturedWidget):
    """Change an order a little at a time, and watch the diagrams and the scores follow.

    With no order it starts on a binary tree of 31 items, and offers other sizes.

    >>> playground = Playground(mode="swap", swaps=[(4, 6)])
    >>> round(playground.result.nmi, 3), playground.result.inversions
    (0.747, 0)

    These can be read, set, observed and linked, and the view follows.

    mode:
        "shuffle" moves items, "rewire" moves links, and "swap" exchanges the pairs in `swaps`.
    scheme, fraction, seed:
        As for `ps.shuffle` and `ps.rewire`.
    swaps:
        Pairs of items, exchanged one after the other. A label may stand for its item.
    selected:
        The item whose down sets are shaded, or its label, or None.
    color_by:
        "branch" is an item's part of the original order; "loss" its share of 1 − NMI.

    `result` compares `order` with the changed order. It can be read and observed.

    EMI on screen keeps the chance level of the unchanged order, so for a DAG it differs from
    `result.emi()`. The curves average 20 runs with seed 0, or 5 in a large order.

    An order that lacks a mode or a measure says so. There is no rewiring with cycles, or past
    6,000 links if an item has several parents. Over 30,000 links are refused, except in a ranking
    with ties, which then has no EMI.
    """

    _bundle = "playground"

    mode = Checked("shuffle", traits.check_mode).tag(sync=True)
    scheme = Checked("random", traits.one_of("scheme", *SCHEMES)).tag(sync=True)
    fraction = Checked(0.0, lambda _, value: check_fraction("fraction", value)).tag(sync=True)
    seed = Checked(0, lambda _, value: check_seed(value)).tag(sync=True)
    swaps = Checked((), traits.check_swaps).tag(
        sync=True, to_json=traits.swaps_as_numbers, from_json=traits.swaps_as_items
    )
    selected = Checked(None, traits.check_item).tag(
        sync=True, to_json=traits.as_number, from_json=traits.as_item
    )
    color_by = Checked("branch", traits.one_of("color_by", "branch", "loss")).tag(sync=True)
    result = traitlets.Any(read_only=True)

    # From the browser: the size of the built-in tree (0 for a given order).
    _levels = Checked(0, lambda _, value: check_whole("levels", value, *_LEVELS)).tag(sync=True)
    _measure = Checked("ami", traits.one_of("measure", *MEASURES)).tag(sync=True)  # of the chart
    # To the browser.
    _data = traitlets.Any().tag(sync=True)
    _frame = traitlets.Any().tag(sync=True)
    _chart = traitlets.Any().tag(sync=True)
    _error = traitlets.Unicode().tag(sync=True)

    def __init__(
        self,
        order: OrderLike | None = None,
        *,
        mode: str = "shuffle",
        scheme: str = "random",
        fraction: float = 0.0,
        seed: Seed = 0,
        swaps: Iterable[tuple[Hashable, Hashable]] = (),
        selected: Hashable | None = None,
        color_by: str = "branch",
    ) -> None:
        # Cells and messages from the browser may come on different threads.
        self._lock = threading.RLock()
        self._drawn: frames.Setting | None = None
        self._serial, self._started = 0, False
        self._set_stage(binary_tree(_FIRST_LEVELS) if order is None else as_order(order, "order"))
        self._levels = _FIRST_LEVELS if order is None else 0
        self.mode, self.scheme, self.fraction, self.seed = mode, scheme, fraction, seed
        self.swaps, self.selected, self.color_by = swaps, selected, color_by
        self._draw()
        self._add_runs()  # a small order's first curves come with the widget
        super().__init__()  # only now does the widget open, so one message carries everything
        self._started = True

    @property
    def order(self) -> Order:
        """The original order: the one given, or the binary tree of the size chosen."""
        return self._stage.order

    def save(self, path: PathLike) -> None:
        """Write one `.html` file that works as the widget does, with no kernel and no network.

        It opens as the widget stands. It has 12 seeds, and the built-in tree's sizes up to 255.
        """
        target, recordings = free_target(path, (".html",), [self.order]), Recordings(progress=True)
        state = self._recorded(recordings) | {"recordings": recordings.packed}
        title = f"Playground: {self.order.name}" if self.order.name else "Playground"
        text = page("playground", state, title=title, text=repr(self))
        write_whole(target, text.encode(errors="replace"))

    def __repr__(self) -> str:
        texts = zip(self._stage.measures, self._frame["texts"], strict=True)
        scores = ", ".join(f"{LABELS[key]} {text}" for key, text in texts)
        return f"<Playground: {self._frame['caption']}; {scores}>"

    def set_state(self, sync_data: dict[str, Any]) -> None:
        """Take what the browser sent. JupyterLab would hide a failure in its log."""
        with self._lock:
            try:
                self._error = ""
                super().set_state(sync_data)
            except Exception as error:
                self._error = _in_words(error)
                self.send_state([key for key in sync_data if key in self.keys])

    def _answer(self, request: Mapping[str, Any]) -> None:
        """Add runs to the chart, which a view asks for while in sight and at rest."""
        with self._lock:
            self._add_runs()

    def _recorded(self, recordings: Recordings) -> dict[str, Any]:
        """The state of a saved page, whose `sizes` say which recording is of which tree."""
        with self._lock:
            state, stage = self.get_state([*_CHOICES, "_levels", "_measure"]), self._stage
            done = {mode: each.chart for mode, each in self._studies.items() if each.chart["done"]}
        sizes = {state["_levels"]: recordings.add(stage, state["seed"], done)}
        for levels in _SAVED_LEVELS if state["_levels"] else ():
            sizes[levels] = recordings.add(Stage(binary_tree(levels)), state["seed"], {})
        return state | {"sizes": sizes}

    def _svg(self) -> str:
        with self._lock:
            return still.figure(self._data, self._frame)

    def _set_stage(self, order: Order) -> None:
        self._stage, self._drawn = Stage(order), None
        self._studies: dict[str, Study] = {}
        self._data = self._stage.payload()

    def _setting(self) -> frames.Setting:
        swaps = tuple((x, y) for x, y in traits.swaps_as_numbers(self.swaps, self))
        return frames.Setting(self.mode, self.scheme, self.fraction, self.seed, swaps)

    def _draw(self) -> None:
        setting = self._setting()
        if setting == self._drawn:  # one message may change several traits
            return
        result, picture = frames.frame(self._stage, setting)
        self._drawn, self._serial = setting, self._serial + 1
        self._frame = picture | {"serial": self._serial, "setting": setting._asdict()}
        self._error = ""
        self.set_trait("result", result)

    @traitlets.observe("mode", "scheme", "fraction", "seed", "swaps", "_levels")
    def _follow(self, _: Any) -> None:
        if not self._started:
            return
        with self._lock:
            try:
                if self._levels and len(self.order) != 2**self._levels - 1:
                    self._resize()
                self._draw()
            except Exception as error:
                self._error = _in_words(error)
                raise
            self._chart = self._present_study().chart

    def _resize(self) -> None:
        with self.hold_sync(), self.hold_trait_notifications():
            self.swaps, self.selected = (), None
            self._set_stage(binary_tree(self._levels))
            self._draw()
            self._add_runs()

    def _present_study(self) -> Study:
        if self.mode not in self._studies:
            self._studies[self.mode] = Study(self._stage, self.mode)
        return self._studies[self.mode]

    def _add_runs(self) -> None:
        study = self._present_study()
        study.advance(_MOMENT)
        self._chart = study.chart


def _in_words(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    return f"Python failed with {type(error).__name__}: {error}"
