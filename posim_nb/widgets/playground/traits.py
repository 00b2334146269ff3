"""The Playground's traits. Each refuses a bad value before it is stored, wherever it came from."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any

import traitlets

from posim_nb.errors import InputError, check_option
from posim_nb.experiments.steps import MODES
from posim_nb.messages import did_you_mean, quote, some
from posim_nb.orders.inputs import as_list

if TYPE_CHECKING:
    from posim_nb.widgets.playground.stage import Stage


class Checked(traitlets.TraitType[Any, Any]):
    """A trait that is checked before it is stored.

    `check(stage, value)` returns the value to keep.

    `traitlets.validate` would not do: while notifications are held, as they are for each
    message from the browser, it runs after the value is stored, and undoes only a TraitError.
    """

    def __init__(self, default: object, check: Callable[[Stage, Any], object]) -> None:
        super().__init__(default, allow_none=default is None)
        self._check = check

    def validate(self, widget: Any, value: object) -> object:
        # Defaults are validated too, before the widget has an order.
        return value if value is self.default_value else self._check(widget._stage, value)


def one_of(name: str, *legal: str) -> Callable[[Stage, Any], object]:
    def check(_: Stage, value: object) -> object:
        check_option(name, value, legal)
        return value

    return check


def check_mode(stage: Stage, mode: object) -> object:
    check_option("mode", mode, (*MODES, "swap"))
    if mode == "rewire" and stage.no_rewiring:
        raise InputError(f'{stage.no_rewiring} Use mode="shuffle" or "swap".')
    return mode


def check_item(stage: Stage, item: object) -> Hashable:
    """The item itself, or else the one that the widget shows with that label."""
    order = stage.order
    if item in order or not isinstance(item, str):
        return order.names[order.number(item)]
    for labels in (stage.labels, order.labels()):
        found = [k for k, label in enumerate(labels) if label == item]
        if len(found) == 1:
            return order.names[found[0]]
        if found:
            raise InputError(
                f"{len(found):,} items are labelled {quote(item)}. "
                f"Name one of {some([stage.labels[k] for k in found], 5)}."
            )
    raise InputError(
        f"{quote(item)} is not an item of {order.name or 'this order'}, nor the label of one. "
        f"It has {some(stage.labels, 5)}.{did_you_mean(item, stage.labels)}"
    )


def check_swaps(stage: Stage, swaps: Any) -> tuple[tuple[Hashable, Hashable], ...]:
    pairs = as_list(swaps, "a list of pairs of items", ordered=True)
    for pair in pairs:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(f"{quote(pair)} is not a pair of items. Write swaps=[(x, y), …].")
    return tuple((check_item(stage, x), check_item(stage, y)) for x, y in pairs)


def as_number(value: Any, widget: Any) -> int:
    """Return an item's number, or −1 for None: the browser cannot hold every kind of item."""
    return -1 if value is None else widget._stage.order.number(value)


def as_item(number: int, widget: Any) -> Hashable:
    return None if number < 0 else widget._stage.order.names[number]


def swaps_as_numbers(swaps: Any, widget: Any) -> list[list[int]]:
    return [[widget._stage.order.number(item) for item in pair] for pair in swaps]


def swaps_as_items(swaps: Any, widget: Any) -> list[list[Hashable]]:
    return [[as_item(number, widget) for number in pair] for pair in swaps]
