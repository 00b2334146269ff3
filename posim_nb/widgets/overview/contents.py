"""What an overview of many orders shows: for the browser, as a saved page and as a picture."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from posim_nb import palette
from posim_nb.comparison.consensus import MeanFit
from posim_nb.comparison.item_table import ItemTable
from posim_nb.errors import InputError
from posim_nb.findings.trees.leaves import Leaves
from posim_nb.messages import Message, Voice, count, some
from posim_nb.orders.arrays import Ints, sorted_by
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Intervals, Ranking
from posim_nb.widgets.arrays import pack
from posim_nb.widgets.page import page
from posim_nb.widgets.svg import INK, LINE, MUTED, PAPER, SMALL, Svg, mix, wrap
from posim_nb.wording import matrix
from posim_nb.wording.matrix import Suspect, published
from posim_nb.wording.scores import LABELS, MEANINGS
from posim_nb.wording.standing import phrases

MOST_IN_MATRIX, MOST_COLUMNS = 300, 100  # orders
_WARNINGS_SHOWN = 2
_WIDTH, _MARGIN, _NAMES = 900, 10, 260
_MOST_ORDERS, _MOST_ITEMS, _ROW = 12, 10, 20


class Contents:
    """The words, the consensus and the table of items that an overview shows.

    `pairs` is what `all_pairs` gives, or None for more orders than a matrix holds.
    """

    def __init__(
        self, item_table: ItemTable, pairs: tuple[pl.DataFrame, list[Suspect]] | None, voice: Voice
    ) -> None:
        self.item_table, self.orders, self._voice = item_table, item_table.orders, voice
        self.table = pairs[0] if pairs else None
        self._suspect = pairs[1] if pairs else []
        self._is_ranked = all(isinstance(order.structure, Intervals) for order in self.orders)
        self.mean: MeanFit | None = None
        if self._is_ranked and all(map(len, self.orders)):
            with suppress(InputError):
                self.mean = MeanFit(item_table, [False] * len(self.orders))

    @cached_property
    def listing(self) -> Ints:
        """The items in the sequence of the consensus, or else of their best places."""
        if self.mean:
            return np.argsort(self.mean.fit.score, kind="stable")
        best = np.full(len(self.item_table.names), len(self.item_table.names))
        for order, rows in zip(self.orders, self.item_table.item_of, strict=True):
            best[rows] = np.minimum(best[rows], order.structure.levels)
        return sorted_by(best)

    @cached_property
    def labels(self) -> pl.Series:
        ids = TextNames.of(map(str, self.item_table.names)).column
        labels = ids if self.item_table.labels is None else self.item_table.labels.fill_null(ids)
        return labels.gather(self.listing)

    @property
    def sentence(self) -> str:
        if self.table is None:
            return f"{len(self.orders):,} orders, too many for a matrix of their pairs."
        return matrix.sentence(self.table)

    @property
    def lines(self) -> list[str]:
        orders = self.orders
        files = dict.fromkeys(filter(None, (order.details.file for order in orders)))
        items = count(len(self.labels), "item") + f" from {some(files, 12)}" * bool(files)
        if len(orders) > MOST_COLUMNS:
            items += f". Only the first {MOST_COLUMNS} orders have a column"
        if not self._is_ranked:
            lack = "There is no consensus and there are no paths, as only rankings have places."
            return [f"{items}. {lack}"]
        if not self.mean:
            lack = "There is no consensus, as some of the lists share no item with the rest."
            return [f"{items}. {lack}"]
        absence = " An item that a list lacks counts as unknown there."
        return [
            f"{items}. The consensus is the mean of each item's positions, levelled for how "
            f"selective each list is.{absence * (not self.mean.votes.held.all())}"
        ]

    def payload(self, top: int = 10, warned: Sequence[Message] = ()) -> dict[str, Any]:
        """Return the `Data` of js/src/overview/data.ts. `warned` is what reading warned of."""
        orders, consensus, pairs = self.orders, None, None
        if self.mean:
            ranks = Ranking.from_values(self.mean.fit.score).above[self.listing] + 1
            spread = self.mean.extremes[2][self.listing].astype(np.float32)
            consensus = {"rank": pack(ranks), "spread": pack(spread)}
        cautions = [*warned, *(note for note in self.item_table.notes if note.warns)]
        if self.table is not None:
            cautions += matrix.cautions(self.table, self._suspect)
            pairs = _pairs(self.table) if len(orders) <= MOST_IN_MATRIX else None
        told = [caution.spoken(self._voice) for caution in cautions]
        notes = [note.spoken(self._voice) for note in self.item_table.notes if not note.warns]
        numbers = self.item_table.numbers[self.listing].T
        return {
            "sentence": self.sentence,
            "lines": self.lines,
            "warnings": told[:_WARNINGS_SHOWN],
            "notes": [*told[_WARNINGS_SHOWN:], *matrix.notes(orders, self._voice), *notes][:500],
            "labels": self.labels.to_list(),
            "aliases": self._aliases(),
            "lists": list(map(_list, orders[:MOST_COLUMNS], numbers)),
            "consensus": consensus,
            "pairs": pairs,
            "top": top,
        }

    def page(self, payload: dict[str, Any], selected: int = -1) -> bytes:
        names = [str(order.name) for order in self.orders]
        title = ", ".join(names[:12]) + " …" * (len(names) > 12)
        grids = [] if self.table is None or len(names) > 30 else matrix.grids(self.table, None)
        text = "\n".join([self.sentence, *self.lines, *grids])
        state = {"_data": payload, "_selected": selected}
        return page("overview", state, title=title, text=text)

    def _aliases(self) -> list[str]:
        """Return each item's ids and other spellings."""
        place = np.argsort(self.listing)
        every = pl.concat(
            pl.DataFrame({"row": place[rows], "text": text})
            for order, rows in zip(self.orders, self.item_table.item_of, strict=True)
            for text in (order.labels(), order.annotated(labels=None).labels())
        )
        others = every.filter(every["text"] != self.labels.gather(every["row"])).unique()
        joined = others.group_by("row").agg(pl.col("text").sort().str.join("; "))
        blank = pl.repeat("", len(place), eager=True)
        return blank.scatter(joined["row"], joined["text"]).to_list()


def _pairs(table: pl.DataFrame) -> dict[str, Any]:
    """Return the orders' names and each measure of every pair, packed for the browser."""
    keys = [key for key in ("tau", "rbo") if table[key].count()]
    measures = [
        {"key": key, "name": LABELS[key], "meaning": MEANINGS[key]}
        | {"values": pack(table[key].to_numpy().astype(np.float32))}
        for key in ("ami", *keys, "nmi", "signed_nmi")
    ]
    return {
        "names": matrix.names(table),
        "measures": measures,
        "compared": pack(table["n"].to_numpy()),
        "opposed": pack(matrix.opposed(table).to_numpy()),
    }


def _values(order: Order) -> pl.Series:
    """Return what the order says of each item: its published value, or else its parents."""
    if isinstance(order, Leaves):
        return pl.repeat("a leaf", len(order), eager=True)
    if isinstance(order.structure, Intervals) or order.kind == "dominance":
        return published(order)
    upper, lower = order.structure.written_links()
    by_lower = sorted_by(lower)
    parents = phrases(order, lower[by_lower], upper[by_lower], len(order))
    return ("under " + parents).fill_null("at the top")


def _list(order: Order, numbers: Ints) -> dict[str, Any]:
    """Return one order's column. Items with the same value and places share an entry."""
    structure, is_ranked = order.structure, isinstance(order.structure, Intervals)
    first, last = (structure.above + 1) * is_ranked, (structure.n - structure.below) * is_ranked
    rows = pl.DataFrame({"values": _values(order), "first": first, "last": last})
    entries = rows.unique(maintain_order=True).with_row_index("entry")
    entry = rows.join(entries, on=rows.columns, how="left", maintain_order="left")["entry"]
    return {
        "name": order.name,
        "size": len(order),
        "entry": pack(np.append(entry.to_numpy().astype(np.int64), -1)[numbers]),
        "values": entries["values"].to_list(),
        "first": pack(entries["first"].to_numpy()),
        "last": pack(entries["last"].to_numpy()),
        "ranked": is_ranked,
    }


def picture(contents: Contents, selected: int) -> str:
    """Return the SVG of the sentence, the matrix of AMI, and the first items' values."""
    svg, y = Svg(_WIDTH), 0
    orders, lines = contents.orders[:_MOST_ORDERS], contents.lines
    if len(contents.orders) > len(orders):
        lines = [*lines, f"This picture has the first {len(orders)} orders."]
    for text, is_first in [(contents.sentence, True), *((line, False) for line in lines)]:
        for line in wrap(text, _WIDTH - 2 * _MARGIN, bold=is_first):
            svg.text(line, _MARGIN, y := y + LINE, bold=is_first, colour=INK if is_first else MUTED)
    step = min((_WIDTH - _NAMES - _MARGIN) / len(orders), 110)

    def row(y: float, name: str, cells: list[str], **look: Any) -> None:
        svg.text(name, _MARGIN, y, width=_NAMES - 2 * _MARGIN, **look)
        for k, cell in enumerate(cells):
            x = _NAMES + (k + 0.5) * step
            svg.text(cell, x, y, "middle", width=step - 4, size=SMALL, **look)

    names = [str(order.name) for order in orders]
    if contents.table is not None:
        row(y := y + 30, "AMI of each pair (! opposed)", names[:-1], bold=True)
        pairs = {(pair["a"], pair["b"]): pair for pair in contents.table.iter_rows(named=True)}
        for j, name in enumerate(names[1:], 1):
            y, cells = y + _ROW, [pairs[other, name] for other in names[:j]]
            for k, pair in enumerate(cells):
                strength = 0 if math.isnan(pair["ami"] or 0) else max(pair["ami"] or 0, 0)
                shade = mix(PAPER, palette.BLUE, 0.55 * strength)
                svg.rectangle(_NAMES + k * step, y - _ROW / 2, step - 1, _ROW - 1, shade)
            row(y, name, list(map(matrix.ami_text, cells)))
    row(y := y + 30, "The first items", names, bold=True)
    texts = list(map(_values, orders))
    shown = list(dict.fromkeys([*range(min(_MOST_ITEMS, len(contents.labels))), selected]))
    for item in (item for item in shown if item >= 0):
        numbers = contents.item_table.numbers[contents.listing[item]]
        values = ["–" if x < 0 else own[int(x)] for own, x in zip(texts, numbers, strict=False)]
        row(y := y + _ROW, contents.labels[item], values, bold=item == selected)
    return svg.document(y + _ROW, contents.sentence)
