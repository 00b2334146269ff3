"""All that is shown of one comparison, worked out once for the browser and for the figures."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import Any

import numpy as np

from posim_nb.comparison.result import Comparison, findings
from posim_nb.messages import PYTHON, Either, Voice, say
from posim_nb.orders.arrays import Flags, Ints
from posim_nb.widgets.arrays import for_browser
from posim_nb.widgets.side_by_side import colours
from posim_nb.widgets.side_by_side.bands import Columns, lay_out_columns, lay_out_tops
from posim_nb.widgets.side_by_side.diagram import Diagram, lay_out_diagram, link_count
from posim_nb.widgets.side_by_side.drawn_orders import DrawnOrder, whole_sides
from posim_nb.widgets.side_by_side.outline import Outline, lay_out_outline, opening
from posim_nb.widgets.side_by_side.tanglegram import Tanglegram
from posim_nb.widgets.side_by_side.words import ChangeList, Words, all_rows, first_rows

MAX_ITEMS = 200_000
MAX_LINKS = 400_000
MAX_DOMINANCE_DIAGRAM = 3_000  # items: finding a dominance order's links takes quadratic time
MAX_CHANGES = 1_000  # listed where there is no picture


class Scene:
    """The labels, changes, colours and pictures of one comparison.

    Items are numbered with the compared ones first. With no picture, only those listed are.
    """

    def __init__(self, result: Comparison, voice: Voice = PYTHON) -> None:
        self.facts, self.voice = findings(result), voice
        pair = self.facts.pair
        self.names, self.words = pair.names, Words.of(self.facts, voice)
        self.sides = whole_sides(pair)
        self.refusal = self._refusal()
        """Why there is no picture, if there is none."""

        rows = first_rows(self.facts, MAX_CHANGES) if self.refusal else all_rows(self.facts)
        a, b = self.sides
        item, kept = np.where(rows.a >= 0, a.item[rows.a], b.item[rows.b]), np.arange(len(a.source))
        if self.refusal:
            kept, item = np.unique(item, return_inverse=True)
            self.sides = DrawnOrder(a.order, a.source[kept]), DrawnOrder(b.order, b.source[kept])
        self.changes = ChangeList.of(self.facts, rows, item, voice, is_cut=bool(self.refusal))
        self.priority = first_places(item, len(kept))
        """Each item's first row in `changes`, or past their end."""

        compared = kept[kept < result.n]
        self.below = pair.a.structure.below[compared], pair.b.structure.below[compared]
        self.below_both = self.facts.shared_below[compared]
        # Rounding leaves a trace of loss on items whose down sets are the same.
        same = (self.below[0] == self.below_both) & (self.below[1] == self.below_both)
        self.loss = np.where(same, 0, np.nan_to_num(self.facts.loss[compared]))
        self.colourings = {
            "change": colours.by_change(self.facts, rows, item, self._affected(compared, ~same)),
            "loss": colours.by_loss(self.facts, rows, item, self.loss, len(kept)),
        }

    def data(self) -> dict[str, Any]:
        """Return what js/src/side-by-side/data.ts calls Data."""
        same_name = ("names", "words", "labels", "renamed", "changes", "colourings", "opening")
        data = {key: getattr(self, key) for key in same_name}
        data |= {view: self.picture(view) for view in ("list", "diagram")}
        data |= {"tones": colours.TONES, "affected": colours.AFFECTED}
        return for_browser(data | self._about_items())

    def _about_items(self) -> dict[str, Any]:
        (a, b), facts = self.sides, self.facts
        ids, recoded = None, {}
        if any(side.order.details.labels is not None for side in self.sides):
            ids = [str(self.item(number)) for number in range(len(self.labels))]
            shared = np.flatnonzero(a.has & b.has)
            theirs = zip(shared.tolist(), map(str, b.order.named(b.source[shared])), strict=True)
            recoded = {item: name for item, name in theirs if name != ids[item]}
        return {
            "n": facts.n,
            "compared": len(self.loss),
            "ids": ids,
            "recoded": recoded,
            "on": a.has + 2 * b.has,
            "places": [{"texts": texts, "index": index} for texts, index in (a.places, b.places)],
            "below": self.below,
            "belowBoth": self.below_both,
            "loss": self.loss,
            "totalLoss": float(np.nansum(facts.loss)),
            "relations": None if self.refusal else [a.relation(), b.relation()],
            "bottom": facts.pair.policy == "bottom",
            "tops": [] if self.refusal else lay_out_tops(facts, self.sides),
        }

    def picture(self, view: str) -> Columns | Outline | Diagram | Tanglegram | str:
        """The picture for a value of `view`, or the reason why there is none."""
        view = self.opening if view == "auto" else view
        return self.refusal or (self._list if view == "list" else self._diagram)

    @cached_property
    def opening(self) -> str:
        """Return the first view: diagrams if every name fits under its item, or else the list."""
        if self.refusal or all(side.ranked for side in self.sides) or len(self.labels) > 100:
            return "list"
        diagram, longest = self._diagram, max(map(len, [*self.labels, *self.renamed.values()]))
        if isinstance(diagram, str) or diagram.depth > 10:
            return "list"
        return "diagram" if diagram.breadth * (7 * longest + 8) <= 400 else "list"

    @cached_property
    def labels(self) -> list[str]:
        a, b = self.sides
        numbers = zip(a.source.tolist(), b.source.tolist(), strict=True)
        named = a.order.details.labels is not None or b.order.details.labels is None
        return [
            a.order.label(x) if x >= 0 and (named or y < 0) else b.order.label(y)
            for x, y in numbers
        ]

    @cached_property
    def renamed(self) -> dict[int, str]:
        """Side b's label, where it has another of its own."""
        a, b = self.sides
        if a.order.details.labels is not None and b.order.details.labels is None:
            return {}
        shared = np.flatnonzero(a.has & b.has)
        theirs = zip(shared.tolist(), map(b.order.label, b.source[shared].tolist()), strict=True)
        return {item: label for item, label in theirs if label != self.labels[item]}

    def item(self, number: int) -> Hashable | None:
        """The item of that number, as a spells it. Any other number stands for none."""
        if not 0 <= number < len(self.priority):
            return None
        side = self.sides[0] if self.sides[0].has[number] else self.sides[1]
        return side.order.names[side.source[number]]

    def number(self, item: object) -> int | None:
        """An item's number: −1 for None or for one that is not shown, None if there is no such."""
        if item is None:
            return -1
        for side in self.sides:
            if item in side.order:
                found = np.flatnonzero(side.source == side.order.number(item))
                return int(found[0]) if len(found) else -1
        is_label = isinstance(item, str) and self.labels.count(item) == 1
        return self.labels.index(str(item)) if is_label else None

    def label(self, item: int, side: int = 0) -> str:
        return self.renamed.get(item, self.labels[item]) if side else self.labels[item]

    def place(self, side: int, item: int) -> str:
        texts, index = self.sides[side].places
        return texts[index[item]]

    def shared(self, item: int) -> bool:
        return all(side.has[item] for side in self.sides)

    def changed(self, item: int) -> bool:
        """Whether it has an entry in the list, as the items inside a new or lost branch do not."""
        return bool(self.priority[item] < self.changes.entries)

    def sign(self, item: int) -> str:
        row = self.priority[item]
        return self.changes.sign(row) if row < len(self.changes.item) else ""

    def _refusal(self) -> str | None:
        items = len(self.sides[0].source)
        size, limit, noun = items, MAX_ITEMS, "items"
        if items <= MAX_ITEMS:
            links = [side.structure.link_count for side in self.sides if side.linked]
            size, limit, noun = max(links, default=0), MAX_LINKS, "links"
        if size <= limit:
            return None
        return say(
            f"There is no picture, because {size:,} {noun} are more than the {limit:,} that can "
            "be drawn. The scores cover everything. To see a part, compare ",
            Either("the orders restricted() to it.", "files that hold only that part."),
        ).spoken(self.voice)

    def _affected(self, compared: Ints, lost_or_gained: Flags) -> Flags:
        affected = np.zeros(len(self.priority), dtype=bool)
        if all(side.linked for side in self.sides):
            pair, both = self.facts.pair, self.facts.shared_above
            above = pair.a.structure.above + pair.b.structure.above - 2 * both
            affected[: len(compared)] = lost_or_gained | (above[compared] > 0)
        return affected

    @cached_property
    def _list(self) -> Columns | Outline:
        if all(side.linked for side in self.sides):
            return opening(lay_out_outline(self.sides), self.changes.listed)
        return lay_out_columns(self.sides)

    @cached_property
    def _diagram(self) -> Diagram | str:
        for name, side in zip(self.names, self.sides, strict=True):
            if not (side.ranked or side.linked) and len(side.order) > MAX_DOMINANCE_DIAGRAM:
                reason = f"a dominance order of more than {MAX_DOMINANCE_DIAGRAM:,} items"
            elif (links := link_count(side)) > MAX_LINKS:
                reason = f"{links:,} links, more than the {MAX_LINKS:,} that can be drawn"
            else:
                continue
            return f"There is no Hasse diagram, because {name} has {reason}. Use the columns."
        return lay_out_diagram(self.sides)


def first_places(item: Ints, items: int) -> Ints:
    """Return where each of so many items first stands in `item`, or else its length."""
    first = np.full(items, len(item))
    np.minimum.at(first, item, np.arange(len(item)))
    return first
