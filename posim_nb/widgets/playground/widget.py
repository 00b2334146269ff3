"""Playground: the notebook widget."""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

import traitlets

from posim_nb.datasets import binary_tree
from posim_nb.errors import InputError, Seed, check_option, check_seed, check_whole
from posim_nb.experiments.perturb import MODES, SCHEMES, check_fraction
from posim_nb.experiments.runs import MEASURES
from posim_nb.matching.targets import free_target
from posim_nb.messages import quote
from posim_nb.orders.given import OrderLike, as_order
from posim_nb.orders.inputs import as_list
from posim_nb.orders.order import Order
from posim_nb.saving.files import PathLike, write_whole
from posim_nb.widgets.arrays import for_browser
from posim_nb.widgets.base import PicturedWidget
from posim_nb.widgets.page import page
from posim_nb.widgets.playground import frames, still
from posim_nb.widgets.playground.live_chart import LiveChart
from posim_nb.widgets.playground.recording import Recordings
from posim_nb.widgets.playground.stage import Stage
from posim_nb.wording.scores import LABELS

_FIRST_LEVELS, _LEVELS = 5, (3, 11)
_SAVED_LEVELS = range(3, 9)
_CHOICES = ["mode", "scheme", "fraction", "seed", "swaps", "selected", "color_by"]
_MOMENT = 0.025  # seconds of work on the chart at a time, which a move of the slider may wait for


class _Checked(traitlets.TraitType[Any, Any]):
    """A trait whose `check(stage, value)` returns the value to keep, before anything is stored.

    `traitlets.validate` would not do: while notifications are held, as they are for each
    message from the browser, it runs after the value is stored, and undoes only a TraitError.
    """

    def __init__(self, default: object, check: Callable[[Stage, Any], object]) -> None:
        super().__init__(default, allow_none=default is None)
        self._check = check

    def validate(self, widget: Any, value: object) -> object:
        # Defaults are validated too, before the widget has an order.
        return value if value is self.default_value else self._check(widget._stage, value)  # noqa: SLF001


def _one_of(name: str, *legal: str) -> Callable[[Stage, Any], object]:
    def check(stage: Stage, value: object) -> object:
        check_option(name, value, legal)
        if value == "rewire" and stage.no_rewiring:
            raise InputError(f'{stage.no_rewiring} Use mode="shuffle" or "swap".')
        return value

    return check


def _check_swaps(stage: Stage, swaps: Any) -> tuple[tuple[Hashable, Hashable], ...]:
    pairs = as_list(swaps, "a list of pairs of items", ordered=True)
    for pair in pairs:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(f"{quote(pair)} is not a pair of items. Write swaps=[(x, y), …].")
    return tuple((stage.item(x), stage.item(y)) for x, y in pairs)


def _as_number(item: Any, widget: Playground) -> int:
    """Return an item's number, or −1 for None: the browser cannot hold every kind of item."""
    return -1 if item is None else widget.order.number(item)


def _as_item(number: int, widget: Playground) -> Hashable:
    return None if number < 0 else widget.order.names[number]


def _in_pairs(convert: Callable[[Any, Playground], Any]) -> Callable[[Any, Playground], Any]:
    return lambda swaps, widget: [[convert(end, widget) for end in pair] for pair in swaps]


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

    mode = _Checked("shuffle", _one_of("mode", *MODES, "swap")).tag(sync=True)
    scheme = _Checked("random", _one_of("scheme", *SCHEMES)).tag(sync=True)
    fraction = _Checked(0.0, lambda _, value: check_fraction("fraction", value)).tag(sync=True)
    seed = _Checked(0, lambda _, value: check_seed(value)).tag(sync=True)
    swaps = _Checked((), _check_swaps).tag(
        sync=True, to_json=_in_pairs(_as_number), from_json=_in_pairs(_as_item)
    )
    selected = _Checked(None, Stage.item).tag(sync=True, to_json=_as_number, from_json=_as_item)
    color_by = _Checked("branch", _one_of("color_by", "branch", "loss")).tag(sync=True)
    result = traitlets.Any(read_only=True)

    # From the browser: the size of the built-in tree (0 for a given order).
    _levels = _Checked(0, lambda _, value: check_whole("levels", value, *_LEVELS)).tag(sync=True)
    _measure = _Checked("ami", _one_of("measure", *MEASURES)).tag(sync=True)  # of the chart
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
        write_whole(target, page("playground", state, title=title, text=repr(self)))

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
            done = {mode: x.chart for mode, x in self._live_charts.items() if x.chart["done"]}
        sizes = {state["_levels"]: recordings.add(stage, state["seed"], done)}
        for levels in _SAVED_LEVELS if state["_levels"] else ():
            sizes[levels] = recordings.add(Stage(binary_tree(levels)), state["seed"], {})
        return state | {"sizes": sizes}

    def _svg(self) -> str:
        with self._lock:
            return still.figure(self._stage, self._picture)

    def _set_stage(self, order: Order) -> None:
        self._stage, self._drawn = Stage(order), None
        self._live_charts: dict[str, LiveChart] = {}
        self._data = self._stage.payload()

    def _draw(self) -> None:
        swaps = tuple(map(tuple, _in_pairs(_as_number)(self.swaps, self)))
        setting = frames.Setting(self.mode, self.scheme, self.fraction, self.seed, swaps)
        if setting == self._drawn:  # one message may change several traits
            return
        result, picture = frames.frame(self._stage, setting)
        self._drawn, self._serial = setting, self._serial + 1
        self._picture = picture | {"setting": setting._asdict()}
        self._frame = for_browser(picture) | {"serial": self._serial, "setting": setting._asdict()}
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
            self._chart = self._live_chart().chart

    def _resize(self) -> None:
        with self.hold_sync(), self.hold_trait_notifications():
            self.swaps, self.selected = (), None
            self._set_stage(binary_tree(self._levels))
            self._draw()
            self._add_runs()

    def _live_chart(self) -> LiveChart:
        if self.mode not in self._live_charts:
            self._live_charts[self.mode] = LiveChart(self._stage, self.mode)
        return self._live_charts[self.mode]

    def _add_runs(self) -> None:
        self._chart = self._live_chart().advance(_MOMENT)


def _in_words(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    return f"Python failed with {type(error).__name__}: {error}"
