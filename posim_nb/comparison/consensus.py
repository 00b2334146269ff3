"""`consensus`: what many rankings agree on."""

from __future__ import annotations

import numbers
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from posim_nb.comparison.consensus_result import Consensus, Study
from posim_nb.comparison.item_table import Tracks
from posim_nb.comparison.named import components, named_orders
from posim_nb.comparison.rankings_only import ranking_of
from posim_nb.errors import InputError, check_option, check_whole, warn
from posim_nb.matching.crosswalk.reading import Renames
from posim_nb.measures.classical.bounds import Deadline, check_time_limit
from posim_nb.measures.consensus.agreement import agreement_order
from posim_nb.measures.consensus.kemeny import Counts, kemeny
from posim_nb.measures.consensus.mean import levelled_mean
from posim_nb.measures.consensus.votes import Votes
from posim_nb.messages import Either, Note, Option, did_you_mean, quote, some
from posim_nb.orders.forest import from_links
from posim_nb.orders.given import OrderLike
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Ranking, simplest
from posim_nb.orders.structure import Structure
from posim_nb.progress import progress_bar
from posim_nb.wording import consensus as words

METHODS = ("mean", "kemeny", "agreement")
ABSENCES = ("unknown", "below")
MOST_PAIRED_ITEMS = 5_000  # Kemeny and the agreement order keep tables of item against item
_ONLY_RANKINGS = (
    "A consensus is of rankings only. ",
    Either("ps.compare_all(orders) and ps.Overview(orders) compare", "posim-nb compare compares"),
    " many orders of any kind.",
)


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
    if isinstance(share, bool) or not isinstance(share, numbers.Real) or not 0 < share <= 1:
        raise InputError(
            Option("share", share, refused=True), " is not allowed. Use a number above 0, up to 1."
        )
    min_orders, seconds = check_whole("min_orders", min_orders, 1), check_time_limit(time_limit)
    lists = named_orders(orders)
    check_rankings(lists)
    fills = _fills(absent, [str(order.name) for order in lists])
    study = studied(Tracks(lists, match, rename), fills)
    structure: Structure = Ranking.from_values(study.fit.score)
    notes: list[Note] = []
    if method == "kemeny":
        duels, start = _duels(study.votes, method), structure.levels - 1
        with progress_bar("Seeking Kemeny's ranking", None, show=True) as tick:
            best = kemeny(*duels, start, Deadline(seconds), tick)
        structure, notes = Ranking(best.bucket), [words.of_kemeny(best, seconds)]
    elif method == "agreement":
        least = min(min_orders, len(lists))
        found = agreement_order(*_duels(study.votes, method), study.fit.score, float(share), least)
        structure = simplest(from_links(study.votes.n, *found.links))
        notes = [words.of_agreement(found, float(share), least)]
    result = Consensus(study, method, structure, notes)
    for caution in (*study.tracks.notes, *notes):
        if caution.warns:
            warn(caution)
    return result


def check_rankings(lists: Sequence[Order]) -> None:
    for order in lists:
        ranking_of(order, str(order.name), *_ONLY_RANKINGS)
        if not len(order):
            raise InputError(f"{order.name} has no items. Leave it out.")


def studied(tracks: Tracks, fills: Sequence[bool]) -> Study:
    """Return the levelled mean of some rankings, which every method starts from."""
    rankings = [ranking_of(order, str(order.name)) for order in tracks.orders]
    votes = Votes(len(tracks.names), tracks.item_of, rankings, np.array(fills))
    if (fit := levelled_mean(votes.held, votes.positions)) is not None:
        return Study(tracks, votes, fit)
    row, item = np.nonzero(votes.held)
    part = components(len(rankings) + votes.n, row, len(rankings) + item)
    first, rest = (
        some([o.name for o, p in zip(tracks.orders, part, strict=False) if (p == part[0]) == side])
        for side in (True, False)
    )
    raise InputError(
        f"No item links {first} with {rest}, so nothing places the one against the other. Check "
        "that they name their items alike, take each set alone, or pass ",
        Option("absent", "below"),
        " if each list is the top of one ranking.",
    )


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


def _duels(votes: Votes, method: str) -> tuple[Counts, Counts]:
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
