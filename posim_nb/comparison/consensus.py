"""`consensus`: what many rankings agree on."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
import polars as pl

from posim_nb.comparison.item_table import ItemTable
from posim_nb.comparison.named import components, named_orders, ranking_of
from posim_nb.errors import InputError, check_option, check_whole, not_allowed, warn
from posim_nb.matching.crosswalk.reading import Renames
from posim_nb.measures.classical.bounds import Deadline, check_time_limit
from posim_nb.measures.consensus.agreement import agreement_order
from posim_nb.measures.consensus.kemeny import Counts, kemeny
from posim_nb.measures.consensus.mean import agreements, extremes, levelled_mean
from posim_nb.measures.consensus.votes import Votes
from posim_nb.messages import PYTHON, Either, Note, Option, did_you_mean, quote, some
from posim_nb.orders.arrays import Floats, Ints
from posim_nb.orders.details import Details
from posim_nb.orders.forest import from_links
from posim_nb.orders.given import OrderLike
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Ranking, simplest
from posim_nb.orders.structure import Structure
from posim_nb.orders.values import item_column
from posim_nb.progress import progress_bar, tracked
from posim_nb.wording import consensus as words
from posim_nb.wording import matrix
from posim_nb.wording.notebook import as_html
from posim_nb.wording.standing import ranks
from posim_nb.wording.text import as_text

METHODS = ("mean", "kemeny", "agreement")
ABSENCES = ("unknown", "below")
MOST_PAIRED_ITEMS = 5_000  # Kemeny and the agreement order keep tables of item against item
_ONLY_RANKINGS = (
    "A consensus is of rankings only. ",
    Either("ps.compare_all(orders) and ps.Overview(orders) compare", "posim-nb compare compares"),
    " many orders of any kind.",
)
_QUICK = 3e10  # steps of arithmetic that a summary may spend on the lists' agreement


def consensus(
    orders: Mapping[Any, OrderLike],
    *,
    method: str = "mean",
    absent: str | Mapping[Any, str] = "unknown",
    share: float = 0.8,
    min_orders: int = 3,
    match: str = "auto",
    rename: Renames | None = None,
    time_limit: float = 10,
) -> Consensus:
    """Return the order that the rankings in `{name: order}` agree on, and where they do not.

    method
        "mean" averages each item's positions, levelled for how selective each list is. "kemeny"
        seeks the ranking that disagrees with the lists on the fewest pairs, for up to
        `time_limit` seconds. "agreement" is a partial order: x is above y if at least
        `min_orders` lists hold both, and at least `share` of those say so.
    absent
        What it means that a list lacks an item: "unknown" says nothing of it, and "below" ties it
        under all that the list has. Give one word, or `{name: word}` for some of the lists.
    match, rename
        As in `compare`. A crosswalk's `a` and `b` are two names of one item, in any of the lists.

    >>> agreed = consensus({"x": list("abcd"), "y": list("bacd"), "z": list("acbd")})
    >>> agreed.order
    <Order "consensus": total order of 4 items, top: "a" > "b" > "c" > "d">
    >>> agreed.by_order()["agreement"].to_list()
    [1.0, 0.75, 0.75]
    """
    check_option("method", method, METHODS)
    if isinstance(share, bool) or not isinstance(share, Real) or not 0 < share <= 1:
        raise not_allowed("share", share, "a number above 0, up to 1.")
    min_orders, seconds = check_whole("min_orders", min_orders, 1), check_time_limit(time_limit)
    lists = named_orders(orders)
    for order in lists:
        ranking_of(order, str(order.name), *_ONLY_RANKINGS)
        if not len(order):
            raise InputError(f"{order.name} has no items. Leave it out.")
    fills = _fills(absent, [str(order.name) for order in lists])
    mean = MeanFit(ItemTable(lists, match, rename), fills)
    structure: Structure = Ranking.from_values(mean.fit.score)
    notes: list[Note] = []
    if method == "kemeny":
        counts, start = _pair_votes(mean.votes, method), structure.levels - 1
        with progress_bar("Seeking Kemeny's ranking", None, show=True) as tick:
            best = kemeny(*counts, start, Deadline(seconds), tick)
        structure, notes = Ranking(best.bucket), [words.of_kemeny(best, seconds)]
    elif method == "agreement":
        counts, least = _pair_votes(mean.votes, method), min(min_orders, len(lists))
        found = agreement_order(*counts, mean.fit.score, float(share), least)
        structure = simplest(from_links(mean.votes.n, *found.links))
        notes = [words.of_agreement(found, float(share), least)]
    result = Consensus(mean, method, structure, notes)
    for caution in (*mean.item_table.notes, *notes):
        if caution.warns:
            warn(caution)
    return result


def _fills(absent: str | Mapping[Any, str], names: list[str]) -> list[bool]:
    """Return, for each list, whether what it lacks is below."""
    given = absent.items() if isinstance(absent, Mapping) else ((name, absent) for name in names)
    meanings = dict.fromkeys(names, "unknown")
    for name, word in given:
        check_option("absent", word, ABSENCES)
        if str(name) not in meanings:
            raise InputError(
                Option("absent"),
                f" names {quote(name)}, which is not one of the orders: {some(names, 12)}."
                f"{did_you_mean(name, names)}",
            )
        meanings[str(name)] = word
    return [word == "below" for word in meanings.values()]


def _pair_votes(votes: Votes, method: str) -> tuple[Counts, Counts]:
    """Return the tables of item against item, or refuse if they would be too large."""
    if votes.n > MOST_PAIRED_ITEMS:
        raise InputError(
            f"The lists have {votes.n:,} items, and the limit is {MOST_PAIRED_ITEMS:,} for ",
            Option("method", method),
            ". Take the lists' tops, or use ",
            Option("method", "mean"),
            ".",
        )
    with progress_bar("Counting the pairs", len(votes.items), show=True) as tick:
        return votes.duels(tick)


class MeanFit:
    """The levelled mean of some rankings, which every method starts from.

    `fills` says, for each of them, whether what it lacks is below all that it has.
    """

    def __init__(self, item_table: ItemTable, fills: Sequence[bool]) -> None:
        rankings = [ranking_of(order, str(order.name)) for order in item_table.orders]
        votes = Votes(len(item_table.names), item_table.item_of, rankings, np.array(fills))
        if (fit := levelled_mean(votes.held, votes.positions)) is None:
            raise _unconnected(item_table.orders, votes)
        self.item_table, self.votes, self.fit = item_table, votes, fit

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


def _unconnected(orders: Sequence[Order], votes: Votes) -> InputError:
    """Return the error for lists that fall into sets with no item in common."""
    row, item = np.nonzero(votes.held)
    part = components(len(orders) + votes.n, row, len(orders) + item)
    first, rest = (
        some([order.name for k, order in enumerate(orders) if (part[k] == part[0]) == side])
        for side in (True, False)
    )
    return InputError(
        f"No item links {first} with {rest}, so nothing places the one against the other. Check "
        "that they name their items alike, take each set alone, or pass ",
        Option("absent", "below"),
        " if each list is the top of one ranking.",
    )


def _agreement(votes: Votes) -> Floats:
    shares = tracked(agreements(votes), "Holding each list to the others", len(votes.items))
    return np.array(list(shares))


class Consensus:
    """What many rankings agree on. It prints as a short answer."""

    def __init__(
        self, mean: MeanFit, method: str, structure: Structure, notes: Sequence[Note]
    ) -> None:
        item_table, self._mean, self._method = mean.item_table, mean, method
        self._notes = (*notes, *item_table.notes)
        paths = {order.details.path for order in item_table.orders}
        path = paths.pop() if len(paths) == 1 else None  # so that no save writes over that file
        details = Details(labels=item_table.labels, notes=tuple(notes), path=path)
        self._unsorted = Order.build(item_table.names, structure, details, name="consensus")

    @cached_property
    def order(self) -> Order:
        """The consensus, with its items listed from the best."""
        return self._unsorted.take(self._listing)

    @property
    def notes(self) -> tuple[str, ...]:
        """What the method proved or left out, how the items were paired, and what reading did."""
        return (*map(str, self._notes), *matrix.notes(self._mean.item_table.orders, PYTHON))

    def by_item(self) -> pl.DataFrame:
        """Return a row for each item, the best first. Sort by `spread` for the disputed ones.

        `rank` is 1 + the number of items above it. `score` is its levelled mean position, from
        about 0 at the top to 1, and `best`, `worst` and `spread` are on that scale. `lists` counts
        those that have it. Each order's own value follows, under the order's name.
        """
        table, item_table = self._items, self._mean.item_table
        taken = {*table.columns, *(str(order.name) for order in item_table.orders)}
        own = []
        for order, numbers in zip(
            item_table.orders, item_table.numbers[self._listing].T, strict=True
        ):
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
        orders = self._mean.item_table.orders
        return pl.DataFrame(
            {
                "order": [order.name for order in orders],
                "n": list(map(len, orders)),
                "offset": self._mean.fit.offset,
                "agreement": pl.Series(self._mean.agreement, nan_to_null=True),
            }
        )

    def __repr__(self) -> str:
        return as_text(words.short_form(self._facts))

    def _repr_html_(self) -> str:
        return as_html(words.short_form(self._facts), "consensus")

    @cached_property
    def _listing(self) -> Ints:
        by_score = np.argsort(self._mean.fit.score, kind="stable")
        if self._method == "agreement":  # hundreds may have none above them, for want of votes
            return by_score
        return by_score[np.argsort(self._unsorted.structure.above[by_score], kind="stable")]

    @cached_property
    def _items(self) -> pl.DataFrame:
        order, mean = self._unsorted, self._mean
        columns = {
            "item": item_column(order.names) if order.text is None else order.text,
            "label": order.labels(),
            "rank": order.structure.above + 1,
            "score": mean.fit.score,
            "lists": mean.votes.listed.sum(axis=0),
            **dict(zip(("best", "worst", "spread"), mean.extremes, strict=True)),
        }
        return pl.DataFrame(columns, nan_to_null=True)[self._listing]

    @cached_property
    def _facts(self) -> words.ConsensusFacts:
        mean = self._mean
        return words.ConsensusFacts(
            self._method,
            mean.item_table.orders,
            mean.item_table.numbers,
            mean.votes,
            self._items.with_columns(
                row=pl.Series(self._listing), below=pl.Series(self.order.structure.below)
            ),
            mean.fit.offset,
            mean.agreement if mean.is_quick else None,
            mean.if_below() if mean.is_quick else None,
            self._notes,
        )


def facts(agreed: Consensus) -> words.ConsensusFacts:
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
