"""Overview: the notebook widget for many orders."""

from __future__ import annotations

import contextvars
import warnings
from collections.abc import Hashable, Mapping
from typing import Any

import anywidget
import traitlets

from posim_nb.comparison.item_table import ItemTable
from posim_nb.comparison.many import all_pairs
from posim_nb.comparison.named import named_orders
from posim_nb.errors import InputError, PosimWarning
from posim_nb.matching.crosswalk.reading import Renames
from posim_nb.matching.targets import free_target
from posim_nb.messages import did_you_mean, quote
from posim_nb.orders.given import OrderLike
from posim_nb.saving.files import PathLike, write_whole
from posim_nb.widgets.base import SelectingWidget
from posim_nb.widgets.overview.contents import MOST_IN_MATRIX, Contents, picture
from posim_nb.widgets.side_by_side.review import compared
from posim_nb.widgets.side_by_side.widget import SideBySide


class Overview(SelectingWidget):
    """Many orders in one view: the score of every pair, and every item's value in each.

    Picking an item draws its path through the lists, and picking a pair opens it side by side.
    `match` and `rename` are as in `consensus`. What is decided in an opened pair holds there
    alone: download its crosswalk and pass that as `rename` to apply it to all the orders.

    >>> view = Overview({2023: ["PSV", "Ajax", "AZ"], 2024: ["PSV", "AZ", "Ajax"]})
    >>> view.selected = "Ajax"

    selected:
        The picked item, or None. It can be read, observed, linked, and set by any of its names.
    """

    _bundle = "overview"

    _data = traitlets.Any().tag(sync=True)
    _view = anywidget.WidgetTrait().tag(sync=True)
    _reviews = traitlets.Dict()
    """The latest step of the review in each pair that was opened, by its token."""

    def __init__(
        self, orders: Mapping[Any, OrderLike], *, match: str = "auto", rename: Renames | None = None
    ) -> None:
        lists, pairs = named_orders(orders), None
        item_table = ItemTable(lists, match, rename)
        if len(lists) <= MOST_IN_MATRIX:
            pairs = all_pairs(lists, "common", match, None, True, item_table)
        self._contents, self._match = Contents(item_table, pairs, self._voice), match
        self._orders = lists
        self._decided: dict[tuple[int, int], Any] = {}
        # marimo lets a widget be made only on behalf of a cell, and a click comes from none.
        self._cell = contextvars.copy_context()
        super().__init__(_data=self._contents.payload(), _view=None)

    def save(self, path: PathLike) -> None:
        """Write the view as one `.html` file that needs no kernel and no network.

        All of it works there but the opening of pairs.
        """
        target = free_target(path, (".html",), self._contents.orders)
        write_whole(target, self._contents.page(self._data, self._selected))

    def close(self) -> None:
        """Take the widget off the page, with the pair that is open."""
        if view := self._trait_values.get("_view"):
            view.close()
        super().close()

    def __repr__(self) -> str:
        return "\n".join([self._contents.sentence, *self._contents.lines])

    def _svg(self) -> str:
        return picture(self._contents, self._selected)

    def _answer(self, request: Mapping[str, Any]) -> None:
        earlier, is_open = self._view, request["ask"] == "open"
        self._view = self._cell.run(self._pair, request["a"], request["b"]) if is_open else None
        if earlier:
            earlier.close()

    def _pair(self, j: int, k: int) -> SideBySide:
        a, b = self._orders[j], self._orders[k]
        rename = self._decided.get((j, k)) or self._contents.item_table.crosswalk(j, k)
        with warnings.catch_warnings(action="ignore", category=PosimWarning):  # in the view
            view = SideBySide(compared(a, b, match=self._match, rename=rename))

        def keep(_: object) -> None:  # what is accepted or rejected is there next time
            review = view._reviewed  # noqa: SLF001
            self._decided[j, k] = review.matching.decisions
            self._reviews = self._reviews | {review.token: review}

        view.observe(keep, "_review")
        return view

    def _item(self, number: int) -> Hashable | None:
        contents = self._contents
        is_item = 0 <= number < len(contents.listing)
        return contents.item_table.names[contents.listing[number]] if is_item else None

    def _number(self, item: Any) -> int:
        if item is None:
            return -1
        item_table, labels = self._contents.item_table, self._contents.labels
        own = (row for row, name in enumerate(item_table.names) if name == item)
        held = zip(item_table.orders, item_table.item_of, strict=True)
        spelt = (rows[order.number(item)] for order, rows in held if item in order)
        for rows in (own, spelt):
            if isinstance(item, Hashable) and (row := next(rows, None)) is not None:
                return int((self._contents.listing == row).argmax())
        if isinstance(item, str) and (number := labels.index_of(item)) is not None:
            return number
        raise InputError(
            f"{quote(item)} is in none of the orders. Select one of their items, or None."
            f"{did_you_mean(item, labels)}"
        )
