"""The original order, and all about it that stays the same while the slider moves."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable
from typing import Any

import numpy as np

from posim_nb.errors import InputError
from posim_nb.experiments.perturb import SCHEMES, rewired, step_count
from posim_nb.experiments.runs import MEASURES, emi_chance, studied
from posim_nb.messages import did_you_mean, quote, some
from posim_nb.orders.arrays import Ints, Links
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Intervals
from posim_nb.orders.structure import Structure
from posim_nb.widgets.arrays import for_browser
from posim_nb.widgets.playground import shapes
from posim_nb.widgets.playground.shapes import Ranks
from posim_nb.wording.scores import LABELS, MEANINGS

MAX_ITEMS = 10_000
MAX_DRAWN_LINKS = 30_000
MAX_REWIRED_DAG_LINKS = 6_000  # where items have several parents, each step walks a whole branch
_NAMED_ROOTS, _LEAST_NAMED = 3, 4  # however little room there is
STOPS = 100  # of the slider, after 0

_TOO_DENSE: str | None = "Random DAGs with so many links are slow to draw."
_INSTEAD = (
    "Take a part of it with restricted(), or use ps.SideBySide(order, ps.shuffle(order, 0.1)) "
    "for a picture and ps.experiments.decay(order) for the curve."
)


class Stage:
    """An order, laid out. `links` is None for a ranking whose ties make too many to draw."""

    def __init__(self, order: Order) -> None:
        if len(order) > MAX_ITEMS:
            raise InputError(
                f"This order has {len(order):,} items, and the Playground animates up to "
                f"{MAX_ITEMS:,}. {_INSTEAD}"
            )
        self.order, self.structure = order, studied(order)
        self.labels = _distinct_labels(order)
        self.links = self._drawn_links()
        self.ties = ties(self.structure)
        self.ranks = Ranks.of(order) if isinstance(self.structure, Intervals) else None
        self.no_rewiring = self._why_not_rewire()
        self.emi_chance, self.no_emi = math.nan, _TOO_DENSE
        if self.links is not None:
            self.emi_chance, self.no_emi = emi_chance(self.structure, 0, progress=True)
        self.measures = [key for key in MEASURES if key != "emi" or not self.no_emi]
        self._rewirings: dict[str, _Rewiring] = {}

        levels = self.structure.levels
        if self.ranks or levels.max() == len(order):
            self.shape = shapes.of_ranking(levels, self.ranks)
            self.branches = shapes.by_level(levels, self.ranks)
        else:
            # With no links inside them, a preorder's cycles hang side by side from their parents.
            links = self.structure.strict.links()
            self.shape, tidy = shapes.of_links(links, levels)
            tangled = len(links[0]) > 1.5 * len(order)  # most items are in several branches
            self.branches = (
                shapes.by_level(levels) if tangled else shapes.by_branch(tidy, self.labels)
            )

    def item(self, item: object) -> Hashable:
        """Return the item itself, or else the one that the widget shows with that label."""
        order = self.order
        if item in order or not isinstance(item, str):
            return order.names[order.number(item)]
        for labels in (self.labels, order.labels()):
            found = [k for k, label in enumerate(labels) if label == item]
            if len(found) == 1:
                return order.names[found[0]]
            if found:
                raise InputError(
                    f"{len(found):,} items are labelled {quote(item)}. "
                    f"Name one of {some([self.labels[k] for k in found], 5)}."
                )
        raise InputError(
            f"{quote(item)} is not an item of {order.name or 'this order'}, nor the label of one. "
            f"It has {some(self.labels, 5)}.{did_you_mean(item, self.labels)}"
        )

    def rewired_links(self, scheme: str, seed: int, steps: int) -> Links:
        """The links that `ps.rewire` gives. The slider's way through one seed is kept."""
        if scheme not in self._rewirings or self._rewirings[scheme].seed != seed:
            self._rewirings[scheme] = _Rewiring(self, scheme, seed)
        try:
            return self._rewirings[scheme].after(steps)
        except BaseException:  # an interrupted generator cannot go on
            del self._rewirings[scheme]
            raise

    def payload(self) -> dict[str, Any]:
        """What js/src/playground/data.ts calls a Stage."""
        structure, undrawn = self.structure, self.links is None and not self.shape.bands
        notes = [
            undrawn and "The links are not drawn: the ties make too many.",
            self.no_rewiring and f"Rewire is off. {self.no_rewiring}",
            self.no_emi and f"EMI is left out. {self.no_emi}",
        ]
        data: dict[str, Any] = {
            "name": self.order.name,
            "labels": self.labels,
            "across": self.shape.across.astype(np.float32),
            "layer": self.shape.layer,
            "level": structure.levels,
            "below": structure.below,
            "tie": self.ties,
            "group": self.branches.group,
            "groups": self.branches.names,
            "colours": list(shapes.COLOURS),
            "landmarks": self.landmarks(),
            "grouping": self.branches.kind,
            "schemes": list(SCHEMES),
            "measures": [
                {"key": key, "name": LABELS[key], "meaning": MEANINGS[key]} for key in self.measures
            ],
            "noRewiring": self.no_rewiring,
            "notes": [note for note in notes if note],
        }
        if self.links is not None:
            data["links"] = self.links
        if self.shape.bands:
            data["bands"] = self.shape.bands
        if self.ranks:
            data["ranks"] = {"word": self.ranks.word, "names": self.ranks.of_item}
        if isinstance(structure, Intervals):
            data["ranking"] = [structure.ranges.position, structure.ranges.start]
        return for_browser(data)

    def landmarks(self) -> list[int]:
        """Return the items that are always named: the largest roots and branches."""
        by_size = np.argsort(-self.structure.below, kind="stable")
        if self.shape.bands:  # which have names of their own
            return by_size[:1].tolist()
        roots = by_size[self.structure.levels[by_size] == 1][:_NAMED_ROOTS].tolist()
        named = dict.fromkeys([*roots, *self.branches.heads])
        most = max(len(named), _LEAST_NAMED)
        return [*named | dict.fromkeys(by_size[:_LEAST_NAMED].tolist())][:most]

    def _drawn_links(self) -> Links | None:
        if self.structure.count_links(MAX_DRAWN_LINKS) <= MAX_DRAWN_LINKS:
            return self.structure.links()
        if isinstance(self.structure, Intervals):
            return None
        raise InputError(
            f"This order has more than the {MAX_DRAWN_LINKS:,} links that the Playground "
            f"animates. {_INSTEAD}"
        )

    def _why_not_rewire(self) -> str | None:
        if self.structure.strict is not self.structure:
            return "An order with cycles cannot be rewired."
        links = self.structure.link_count
        if not links:
            return "This order has no links."
        in_forest = self.links is not None and np.bincount(self.links[1]).max() == 1
        if links > MAX_REWIRED_DAG_LINKS and not in_forest:
            return (
                f"This order has {links:,} links, and the slider keeps up with "
                f"{MAX_REWIRED_DAG_LINKS:,} where items have several parents."
            )
        return None


class _Rewiring:
    """One seed's rewiring, worked out as far as asked and kept at each stop of the slider."""

    def __init__(self, stage: Stage, scheme: str, seed: int) -> None:
        self.seed, self._start = seed, (stage.structure, scheme, seed)
        total = step_count(stage.structure, "rewire")
        self._stops = sorted({round(k / STOPS * total) for k in range(STOPS + 1)})
        self._ahead = zip(self._stops, rewired(*self._start, self._stops), strict=True)
        self._known: dict[int, Links] = {}

    def after(self, steps: int) -> Links:
        if steps not in self._stops:
            return next(rewired(*self._start, [steps]))
        while steps not in self._known:
            self._known.update([next(self._ahead)])
        return self._known[steps]


def _distinct_labels(order: Order) -> list[str]:
    """Each item's label, followed by the item itself where several have that label."""
    labels = order.labels().to_list()
    uses = Counter(labels)
    return [
        label if uses[label] == 1 or label == item else f"{label} ({item})"
        for label, item in zip(labels, order.names, strict=True)
    ]


def ties(order: Structure) -> Ints:
    """A number for each item, shared by items that can change places to no effect.

    Those have the same items above and below them: a tie, a cycle, or the leaves of one parent.
    So an item that stays within its tie has not moved.

    >>> ties(Order.from_edges([(1, 2), (1, 3), (1, 4), (4, 5)]).structure).tolist()
    [0, 1, 1, 2, 3]
    """
    items, found = np.arange(order.n), []
    numbers: dict[tuple[int, int], int] = {}
    sets = zip(order.bitsets(items), order.bitsets(items, upward=True), strict=True)
    for item, (down, up) in enumerate(sets):
        own = 1 << item if down & up else 0  # the others on its cycle have it above and below
        found.append(numbers.setdefault((down | own, up | own), len(numbers)))
    return np.array(found)
