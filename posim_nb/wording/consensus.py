"""A consensus in short: the top, the disputes, how far the lists agree, and what absence meant."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np
import polars as pl

from posim_nb.measures.consensus.agreement import Agreed
from posim_nb.measures.consensus.kemeny import Kemeny
from posim_nb.measures.consensus.votes import Votes
from posim_nb.messages import PYTHON, Either, Note, Option, Voice, caution, count, note, say
from posim_nb.orders.arrays import Floats, Ints
from posim_nb.orders.order import Order
from posim_nb.wording import matrix
from posim_nb.wording.blocks import Block, Bullets, Fold, Paragraph, Table, Verdict, Warnings
from posim_nb.wording.prose import listed, percent

_METHODS = {"mean": "their levelled mean", "kemeny": "Kemeny's rule"}
_DEGREES = ((0.9, "agree closely"), (0.75, "broadly agree"), (0.6, "agree in part"))
_DISPUTES, _MOST_LISTS, _FEWEST_LISTS = 5, 12, 3
_MOST_EXAMINED, _REAL_GAP = 300, 0.6
_UPSIDE_DOWN, _FEWEST_ITEMS = 0.25, 10
_CLEAR_GAIN = 0.005
_MOST_GRADES = 10  # a score with more values says less to a reader than its place


class ConsensusFacts(NamedTuple):
    """What the summary of a consensus is written from."""

    method: str
    orders: Sequence[Order]
    numbers: Ints
    """`ItemTable.numbers`."""
    votes: Votes
    items: pl.DataFrame
    """The first columns of `by_item()`, each item's `row` in `numbers`, and `below`."""
    offset: Floats
    agreement: Floats | None
    """None where it would take long."""
    if_below: Floats | None
    notes: Sequence[Note]
    """The method's own, if it has one, and then those on who is who."""


def short_form(
    facts: ConsensusFacts, voice: Voice = PYTHON, top: int = 10, whole: bool = False
) -> list[Block]:
    """Return the answer. With `whole`, the notes are not folded."""
    has_own = facts.method != "mean"
    own = [said.spoken(voice) for said in facts.notes[:has_own]]
    notes = [said.spoken(voice) for said in facts.notes[has_own:]]
    notes += matrix.notes(facts.orders, voice)
    title, where = count(len(notes), "note"), Either(".notes", Option("verbose"))
    folded = Fold(title, [Bullets("", notes)], say(f"{title}: ", where).spoken(voice))
    return [
        Verdict(_sentence(facts), [_how_far(facts, voice), *own]),
        _top(facts, top),
        _disputes(facts),
        _lists(facts),
        Warnings([*_upside_down(facts, voice), *_lone(facts, top)]),
        Paragraph(" ".join(part.spoken(voice) for part in _absence(facts))),
        *([Bullets("Notes", notes) if whole else folded] if notes else []),
    ]


def of_kemeny(best: Kemeny, seconds: float) -> Note:
    """Return the note on a Kemeny ranking's cost, and whether that is proved to be the least."""
    cost, bound = (f"{value:,.1f}".removesuffix(".0") for value in (best.cost, best.bound))
    opening = f"It differs from the lists on {cost} of their pairs, a tie on one side counting half"
    if best.cost == best.bound:
        return note(f"{opening}. That is proved to be the least.")
    open_end = f"{opening}. That is not proved to be the least, which is at least {bound}."
    if best.timed_out:
        return caution(f"{open_end} The search ended at ", Option("time_limit", seconds), ".")
    return note(open_end)


def of_agreement(found: Agreed, share: float, least: int) -> Note:
    """Return the note on the rule of an agreement order, and the pairs that it dropped or added."""
    rule = (
        f"One item is above another if at least {count(least, 'list')} hold both, and at least "
        f"{percent(share, 1)} of those say so."
    )
    counts = (
        f" Dropped {count(found.dropped, 'pair')} that the mean does not order the same way, and "
        f"added {found.implied:,} that others imply."
    )
    if len(found.links[0]):
        return note(rule, counts)
    remedy = " No pair is left. Lower ", Option("share"), " or ", Option("min_orders"), "."
    return caution(rule, counts, *remedy)


def _sentence(facts: ConsensusFacts) -> str:
    """Return the opening sentence: who leads, or how much the lists agree on."""
    n, lists = facts.votes.n, count(len(facts.orders), "list")
    if facts.method == "agreement":
        share = percent(int(facts.items["below"].sum()), max(n * (n - 1) // 2, 1))
        return f"What the {lists} agree on orders {share} of the pairs of their {count(n, 'item')}."
    leaders = list(facts.items.filter(rank=1)["label"])
    if len(leaders) == n > 1:
        return f"All {n:,} items tie in the consensus of {lists}, by {_METHODS[facts.method]}."
    who = listed(leaders) if len(leaders) <= 2 else count(len(leaders), "item")
    return (
        f"{who} lead{'s' * (len(leaders) == 1)} the consensus of {lists} and {count(n, 'item')}, "
        f"by {_METHODS[facts.method]}."
    )


def _how_far(facts: ConsensusFacts, voice: Voice) -> str:
    """Return the sentences on how far the lists agree."""
    if facts.agreement is None:
        how = Either("by_order()", Option("output"))
        return say("How far the lists agree takes long to work out: ", how).spoken(voice)
    if np.isnan(facts.agreement).all():
        return "No list orders two items that the others hold, so nothing shows if they agree."
    mean = float(np.nanmean(facts.agreement))
    degree = next((words for least, words in _DEGREES if mean >= least), "hardly agree")
    return (
        f"They {degree if mean >= 0.4 else 'run against each other'}: on average, "
        f"{percent(mean, 1)} of a list's pairs stand the same way in the consensus of the others. "
        "Chance gives 50%."
    )


def _top(facts: ConsensusFacts, top: int) -> Table:
    """Return the table of the first items, with a count of those tied with the last."""
    ranks, first = facts.items["rank"], facts.items.head(top)
    if facts.method == "agreement":
        heads = ["The top, by the mean", "Items above", "Items below"]
        rows = [[x, f"{r - 1:,}", f"{k:,}"] for x, r, k in first["label", "rank", "below"].rows()]
    else:
        heads, tied = ["The top", "Rank"], ranks.is_duplicated()
        shown = zip(first["label"], ranks, tied, strict=False)
        rows = [[label, f"{'=' * is_tied}{rank:,}"] for label, rank, is_tied in shown]
        if more := (ranks[top:] == first["rank"][-1]).sum():
            rows.append([f"and {more:,} more", rows[-1][1]])
    if not facts.votes.listed.all():
        heads.append("Lists")
        rows = [[*row, f"{k:,}" if k else ""] for row, k in zip_longest(rows, first["lists"])]
    return Table(heads, rows, numeric=(1, 2, 3))


def _upside_down(facts: ConsensusFacts, voice: Voice) -> list[str]:
    """Return a warning if one of a few lists runs against the others, as a misread one does."""
    if facts.agreement is None or not _FEWEST_LISTS <= len(facts.orders) <= _MOST_LISTS:
        return []
    k = int(np.nan_to_num(facts.agreement, nan=1).argmin())
    name, share = str(facts.orders[k].name), facts.agreement[k]
    if not share < _UPSIDE_DOWN or len(facts.orders[k]) < _FEWEST_ITEMS:
        return []
    told = f"{name} runs against the other lists. If it is upside down by mistake, turn it with "
    return [say(told, matrix.how_to_turn(name), ".").spoken(voice)]


def _lone(facts: ConsensusFacts, top: int) -> list[str]:
    """Return a warning if an item is at the top on the word of one list."""
    rows = facts.items.head(top)
    lone = rows["label"].filter(facts.votes.held[:, rows["row"].to_numpy()].sum(axis=0) == 1)
    verb = "is" if len(lone) == 1 else "are each"
    return [f"Of the top, {_few(list(lone))} {verb} placed by one list alone."] * bool(len(lone))


def _disputes(facts: ConsensusFacts) -> Table:
    """Return the items of the greatest spread, each with its best and its worst standing.

    An item that only two lists have can differ widely by chance, so a third is asked for.
    """
    least = min(_FEWEST_LISTS, int(facts.items["lists"].to_numpy().max()))
    items = facts.items.filter(pl.col("lists") >= least, pl.col("spread") > 1e-6)
    items = items.sort("spread", descending=True, maintain_order=True).head(_MOST_EXAMINED)
    rows, is_ranked = [], facts.method != "agreement"
    for label, rank, row in items.select("label", "rank", "row").rows():
        if ends := _opponents(facts, row):
            standings = (_standing(facts, row, k) for k in ends)
            rows.append([label, *[f"{rank:,}"] * is_ranked, *standings])
        if len(rows) == _DISPUTES:
            break
    heads = ["Most disputed", *["Rank"] * is_ranked, "At best", "At worst"]
    return Table(heads, rows, numeric=[1] * is_ranked)


def _opponents(facts: ConsensusFacts, row: int) -> tuple[int, int] | None:
    """Return the lists that put an item highest and lowest, or None if they do not dispute it.

    A top 100 and a top 1,000 give even their common leader two levelled positions. So the gap
    must also show among the items that both lists hold.
    """
    positions, held = facts.votes.positions, facts.votes.held
    levelled = np.where(held[:, row], positions[:, row] + facts.offset, np.nan)
    best, worst = int(np.nanargmin(levelled)), int(np.nanargmax(levelled))
    both = held[best] & held[worst]
    high, low = (np.sign(positions[k, row] - positions[k, both]).mean() / 2 for k in (best, worst))
    return (best, worst) if low - high >= _REAL_GAP * (levelled[worst] - levelled[best]) else None


def _standing(facts: ConsensusFacts, row: int, k: int) -> str:
    order, number = facts.orders[k], facts.numbers[row, k : k + 1]
    if number[0] < 0:
        return f"not in {order.name}"
    if order.details.scale == "score" and order.structure.levels.max() > _MOST_GRADES:
        return f"place {order.structure.above[number[0]] + 1:,} in {order.name}"
    return f"{matrix.published(order, number).item()} in {order.name}"


def _lists(facts: ConsensusFacts) -> Table:
    """Return the lists from the one most out of step. Their two ends show which way up they are."""
    if facts.agreement is None:
        return Table([], [])
    listing, rows = np.argsort(facts.agreement, kind="stable").tolist(), []
    is_cut = len(listing) > _MOST_LISTS
    has_ends = any(order.details.scale in ("score", "grade") for order in facts.orders)
    for k in listing[: _FEWEST_LISTS if is_cut else None]:
        order, share = facts.orders[k], facts.agreement[k]
        ends = np.array([order.structure.above.argmin(), order.structure.above.argmax()])
        scale = " to ".join(dict.fromkeys(matrix.published(order, ends)))
        agreement = "–" if np.isnan(share) else percent(share, 1)
        rows.append([str(order.name), agreement, f"{len(order):,}", *[scale] * has_ends])
    title = "Most out of step" if is_cut else "Lists, the least in step first"
    return Table([title, "Agreement", "Items", *["Best to worst"] * has_ends], rows, numeric=(1, 2))


def _absence(facts: ConsensusFacts) -> Iterator[Note]:
    """Yield notes on what a list's lack of an item was taken to mean, and when to change that."""
    votes, names = facts.votes, [str(order.name) for order in facts.orders]
    if votes.listed.all():
        yield note("Every list has every item.")
    elif votes.fills.all():
        yield note("An item that a list lacks was taken to be below all that it has.")
    else:
        filled = [name for name, fills in zip(names, votes.fills, strict=True) if fills]
        but = f", but as below in {_few(filled)}" * bool(filled)
        yield note(f"An item that a list lacks was taken as unknown there{but}.")
    if facts.if_below is not None and facts.agreement is not None:
        known = ~np.isnan(facts.if_below + facts.agreement)
        below, now = (
            x[known].sum() / max(known.sum(), 1) for x in (facts.if_below, facts.agreement)
        )
        if below > now + _CLEAR_GAIN:
            yield note(
                f"The lists agree better, at {percent(below, 1)}, if it is taken as below, as when "
                "each is the top of a longer ranking: ",
                Option("absent", "below"),
            )
            return
    each = zip(names, votes.rankings, map(np.all, votes.held), strict=True)
    if flat := [name for name, ranking, is_whole in each if not (ranking.related or is_whole)]:
        verbs = "has one grade, and orders" if len(flat) == 1 else "have one grade, and order"
        how = Option("absent", {flat[0]: "below"})
        yield note(f"{_few(flat)} {verbs} nothing unless absence means below: ", how)


def _few(names: list[str]) -> str:
    return listed(names, 3 if len(names) > 4 else None)
