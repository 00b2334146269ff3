"""The result of `consensus`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from posim_nb.comparison.item_table import Tracks
from posim_nb.measures.consensus.mean import Levelled, agreements, extremes
from posim_nb.measures.consensus.votes import Votes
from posim_nb.messages import PYTHON, Note
from posim_nb.orders.arrays import Floats, Ints
from posim_nb.orders.details import Details
from posim_nb.orders.order import Order
from posim_nb.orders.structure import Structure
from posim_nb.orders.values import item_column
from posim_nb.progress import progress_bar
from posim_nb.wording import matrix
from posim_nb.wording.consensus import ConsensusFacts, short_form
from posim_nb.wording.notebook import as_html
from posim_nb.wording.standing import ranks
from posim_nb.wording.text import as_text

_QUICK = 3e10  # steps of arithmetic that a summary may spend on the lists' agreement


@dataclass(frozen=True, eq=False)
class Study:
    """Who is who in some rankings, and their levelled mean."""

    tracks: Tracks
    votes: Votes
    fit: Levelled

    @cached_property
    def extremes(self) -> tuple[Floats, Floats, Floats]:
        return extremes(self.votes, self.fit)

    @cached_property
    def agreement(self) -> Floats:
        return _agreement(self.votes)

    @property
    def is_quick(self) -> bool:
        """Whether the lists' agreement takes only seconds: it needs a fit for each list."""
        lists, n = self.votes.held.shape
        return lists * (n**3 if lists > n else lists * n * (lists + 300)) <= _QUICK

    def if_below(self) -> Floats | None:
        """Return the lists' agreement were absence to mean below, unless that changes nothing."""
        if self.votes.held.all():
            return None
        return _agreement(replace(self.votes, fills=np.ones_like(self.votes.fills)))


def _agreement(votes: Votes) -> Floats:
    found = []
    with progress_bar("Holding each list to the others", len(votes.items), show=True) as tick:
        for share in agreements(votes):
            found.append(share)
            tick(1)
    return np.array(found)


class Consensus:
    """What many rankings agree on. It prints as a short answer."""

    def __init__(
        self, study: Study, method: str, structure: Structure, notes: Sequence[Note]
    ) -> None:
        tracks, self._study, self._method = study.tracks, study, method
        self._notes = (*notes, *tracks.notes)
        paths = {order.details.path for order in tracks.orders}
        path = paths.pop() if len(paths) == 1 else None  # so that no save writes over that file
        details = Details(labels=tracks.labels, notes=tuple(notes), path=path)
        self._unsorted = Order.build(tracks.names, structure, details, name="consensus")

    @cached_property
    def order(self) -> Order:
        """The consensus, with its items listed from the best."""
        return self._unsorted.take(self._listing)

    @property
    def notes(self) -> tuple[str, ...]:
        """What the method proved or left out, how the items were paired, and what reading did."""
        return (*map(str, self._notes), *matrix.notes(self._study.tracks.orders, PYTHON))

    def by_item(self) -> pl.DataFrame:
        """Return a row for each item, the best first. Sort by `spread` for the disputed ones.

        `rank` is 1 + the number of items above it. `score` is its levelled mean position, from
        about 0 at the top to 1, and `best`, `worst` and `spread` are on that scale. `lists` counts
        those that have it. Each order's own value follows, under the order's name.
        """
        table, tracks = self._items, self._study.tracks
        taken = {*table.columns, *(str(order.name) for order in tracks.orders)}
        own = []
        for order, numbers in zip(tracks.orders, tracks.table[self._listing].T, strict=True):
            name = str(order.name)
            while name in table.columns or (name != order.name and name in taken):
                name += " (order)"
            rows = pl.Series(numbers).scatter(np.flatnonzero(numbers < 0), None)
            own.append(_values(order).gather(rows).alias(name))
        return pl.DataFrame([*table, *own])

    def by_order(self) -> pl.DataFrame:
        """Return a row for each list: `order`, `n`, `offset` and `agreement`.

        `agreement` is the share of its ordered pairs that the levelled mean of the other lists has
        the same way, so the lowest is the list out of step. A selective list has a low `offset`.
        """
        orders = self._study.tracks.orders
        return pl.DataFrame(
            {
                "order": [order.name for order in orders],
                "n": list(map(len, orders)),
                "offset": self._study.fit.offset,
                "agreement": pl.Series(self._study.agreement, nan_to_null=True),
            }
        )

    def __repr__(self) -> str:
        return as_text(short_form(facts(self)))

    def _repr_html_(self) -> str:
        return as_html(short_form(facts(self)), "consensus")

    @cached_property
    def _listing(self) -> Ints:
        by_score = np.argsort(self._study.fit.score, kind="stable")
        if self._method == "agreement":  # hundreds may have none above them, for want of votes
            return by_score
        return by_score[np.argsort(self._unsorted.structure.above[by_score], kind="stable")]

    @cached_property
    def _items(self) -> pl.DataFrame:
        order, study = self._unsorted, self._study
        columns = {
            "item": item_column(order.names) if order.text is None else order.text,
            "label": order.labels(),
            "rank": order.structure.above + 1,
            "score": study.fit.score,
            "lists": study.votes.listed.sum(axis=0),
            **dict(zip(("best", "worst", "spread"), study.extremes, strict=True)),
        }
        return pl.DataFrame(columns, nan_to_null=True)[self._listing]

    @cached_property
    def _facts(self) -> ConsensusFacts:
        study = self._study
        return ConsensusFacts(
            self._method,
            study.tracks.orders,
            study.tracks.table,
            study.votes,
            self._items.with_columns(
                row=pl.Series(self._listing), below=pl.Series(self.order.structure.below)
            ),
            study.fit.offset,
            study.agreement if study.is_quick else None,
            study.if_below() if study.is_quick else None,
            self._notes,
        )


def facts(agreed: Consensus) -> ConsensusFacts:
    """Return what the short answer is worded from."""
    return agreed._facts  # noqa: SLF001


def _values(order: Order) -> pl.Series:
    """Return each item's rank, score or grade as it was given, or else its place."""
    values = order.details.values
    if values is not None and values.dtype.kind in "iuf":
        return pl.Series(values)
    if values is not None:
        return ranks(order.annotated(scale="rank"), np.arange(len(order)))
    if order.kind == "interval":
        return ranks(order, np.arange(len(order)))
    return pl.Series(order.structure.above + 1)
