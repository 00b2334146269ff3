"""The review of who is who: what a person has decided, and the pairs that are listed.

js/src/side-by-side/review/data.ts describes what is sent.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl

from posim_nb.comparison.compare import compare, result_of, score
from posim_nb.comparison.matches import Matches, matching_of
from posim_nb.comparison.result import Comparison, findings
from posim_nb.errors import InputError
from posim_nb.findings.sides import Side, ids_of, labels_of
from posim_nb.matching.alignment import Unmatched, aligned, side_names
from posim_nb.matching.crosswalk.decisions import (
    BY_PERSON,
    IN_A,
    IN_B,
    DecisionRow,
    Decisions,
    spelled,
)
from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.kinds import How
from posim_nb.matching.result import Matching
from posim_nb.matching.text.loose import words
from posim_nb.messages import Voice, count
from posim_nb.orders.arrays import Flags, Ints
from posim_nb.orders.order import Order
from posim_nb.wording.links import placed, position

if TYPE_CHECKING:
    from posim_nb.matching.suggestions.table import Suggested

Pair = tuple[int, int]
"""An item's number in each order. A name that its order lacks has a negative one."""
Verdict = tuple[int, int, bool | None]
"""A pair, and whether its items are one. None takes a decision back."""
_CANDIDATES = 3
MOST_LISTED = 5_000

# The likeliest to be wrong come first.
_EVIDENCE = {
    How.CHILDREN: "the same parent and children",
    How.LABEL: "the same label under another code",
    How.FORM: "two forms of one name",
    How.COUNTRY: "two names of one country",
    How.KEY: "the same identifier",
    How.LOOSE: "the same but for case, accents or punctuation",
    How.GIVEN: "paired by request",
    How.PATH: "the same name, in the same place",
    How.NAME: "the same name",
}


@dataclass(frozen=True, eq=False)
class Review:
    """A pairing under review, and the result that follows from the decisions so far."""

    start: Comparison | Matches
    matching: Matching
    result: Comparison | None
    """None while too few items pair."""
    changes: Mapping[Pair, bool | None] = field(default_factory=dict)
    """What was decided or taken back in the view, the latest last."""
    token: str = field(default_factory=lambda: os.urandom(6).hex())
    """Tells the browser's requests from those about orders that are no longer shown."""

    @staticmethod
    def of(start: Comparison | Matches) -> Review:
        matching = matching_of(start)
        return Review(
            start, matching, start if isinstance(start, Comparison) else _scored(matching)
        )

    @cached_property
    def verdicts(self) -> dict[Pair, bool]:
        """Every decision of a person's that stands, whether given at the start or made here."""
        return self._numbered(self.matching.decisions)

    @cached_property
    def suggestions(self) -> Suggested:
        from posim_nb.matching.suggestions.table import suggested

        return suggested(self.matching, _CANDIDATES)

    @cached_property
    def absent(self) -> tuple[list[str], list[str]]:
        """For each order, the names in the decisions that it lacks. The first has the number −1."""
        table = matching_of(self.start).decisions.table
        in_a, in_b = (
            table[side].filter(table[number] < 0).unique(maintain_order=True).to_list()
            for side, number in (("a", IN_A), ("b", IN_B))
        )
        return in_a, in_b

    def pairs_as(self, other: Review) -> bool:
        """Whether both are steps of one review, with the same pairs on the same evidence."""
        mine, theirs = self.matching, other.matching
        same_pairs = self.token == other.token and np.array_equal(mine.partner, theirs.partner)
        return same_pairs and np.array_equal(mine.how, theirs.how)

    def decided(self, further: Iterable[Verdict]) -> Review:
        """Return the review with further decisions, or refuse them if they leave no score.

        Taking a decision back is always allowed, even if too few pairs remain for a score.
        """
        first = matching_of(self.start)
        given, changes, undoes = self._numbered(first.decisions), dict(self.changes), False
        for i, j, same in further:
            changes.pop((i, j), None)
            if same and min(i, j) >= 0:
                rivals = [(x, y) for (x, y), yes in changes.items() if yes and (x == i or y == j)]
                changes = {pair: yes for pair, yes in changes.items() if pair not in rivals}
            if same is not None or (i, j) in given:
                changes[i, j] = same
            undoes |= same is None
        if not changes:
            return replace(Review.of(self.start), token=self.token)

        matching = first.under(first.decisions.overruled_by(self.named(changes)))
        policy = findings(self.start).pair.policy if isinstance(self.start, Comparison) else None
        if policy is None or (len(matching.pairs.i) < 2 and (undoes or self.result is None)):
            result = _scored(matching)
        else:
            try:
                result = result_of(score(aligned(matching, policy)))
            except Unmatched as error:
                if error.shared >= 2:
                    raise InputError("Nothing was decided. ", error.message) from None
                left = f"that would leave {count(error.shared, 'pair')}, and a comparison needs two"
                raise InputError(f"Nothing was decided: {left}.") from None
        return replace(self, matching=matching, result=result, changes=changes)

    def named(self, changes: Mapping[Pair, bool | None]) -> list[DecisionRow]:
        """Some changes as rows for `Decisions.overruled_by`."""
        spellings = spelled(self.matching.a), spelled(self.matching.b)

        def name(side: int, number: int) -> str:
            return self.absent[side][-1 - number] if number < 0 else spellings[side][number]

        return [
            (name(0, i), name(1, j), x, max(i, -1), max(j, -1)) for (i, j), x in changes.items()
        ]

    def _numbered(self, decisions: Decisions) -> dict[Pair, bool]:
        if not decisions.table.height:
            return {}
        in_a, in_b = ({name: -1 - at for at, name in enumerate(side)} for side in self.absent)
        rows = decisions.table.filter(BY_PERSON).select("a", "b", IN_A, IN_B, "same").rows()
        return {
            (i if i >= 0 else in_a[x], j if j >= 0 else in_b[y]): same for x, y, i, j, same in rows
        }


def compared(a: Order, b: Order, **options: Any) -> Comparison | Matches:
    """Return what `compare` gives or, if too few items pair, their matches for review."""
    try:
        return compare(a, b, **options)
    except Unmatched as error:
        return Matches(error.matching)


def _scored(matching: Matching) -> Comparison | None:
    try:
        return result_of(score(aligned(matching)))
    except Unmatched:
        return None


def review_state(review: Review) -> dict[str, Any]:
    """Return the review's state as the view opens. The suggestions wait for the panel."""
    matching = review.matching
    is_offered = review.verdicts or all(map(len, matching.alone)) or len(_by_rules(matching).i)
    return {
        "token": review.token,
        "names": side_names(matching.a, matching.b),
        "offered": bool(is_offered),
        "verdicts": [[*pair, same] for pair, same in review.verdicts.items()],
        "csv": matching.decisions.as_csv() if review.verdicts else "",
    }


def listing(review: Review, voice: Voice, search: str | None = None) -> dict[str, Any]:
    """The suggestions, the pairs that rules made, and the decisions so far.

    A live view passes a `search`, which may be empty, and gets the pairs of one name too. It
    narrows only the sections that are too long to send whole.
    """
    matching = review.matching
    decided, made = IndexPairs.of(reversed(review.verdicts)), _by_rules(matching)
    sections = {"made": made}
    if search is not None:
        sections["same"] = matching.pairs.where(~matching.pairs.among(made))
    doubt = np.zeros(len(How), dtype=np.int64)
    doubt[list(_EVIDENCE)] = np.arange(len(_EVIDENCE))
    reasons = pl.Series([_EVIDENCE[how] for how in How])
    try:
        suggested = _section(review, review.suggestions.pairs, review.suggestions.reasons, search)
    except InputError as error:
        suggested = {"rows": [], "total": 0, "cut": False, "refusal": error.message.spoken(voice)}
    found = {"suggested": suggested}
    for name, pairs in sections.items():
        pairs = pairs.where(~pairs.among(decided))
        keys = matching.a.structure.above[pairs.i], doubt[matching.how[pairs.i]]
        pairs = pairs.where(np.lexsort(keys))
        found[name] = _section(review, pairs, reasons.gather(matching.how[pairs.i]), search)
    unused = pl.Series(["", "kept, and does not apply here"])[(np.minimum(*decided) < 0) * 1]
    return found | {"decided": _section(review, decided, unused, search)}


def _by_rules(matching: Matching) -> IndexPairs:
    """The pairs whose names are not simply the same."""
    is_named = np.isin(matching.how[matching.pairs.i], [How.NAME, How.PATH])
    return matching.differing(matching.pairs.where(~is_named))


def _section(
    review: Review, pairs: IndexPairs, reasons: pl.Series, search: str | None
) -> dict[str, Any]:
    """Return the first pairs to list, with their reasons. `search` narrows a list that is cut."""
    total, orders = len(pairs.i), (review.matching.a, review.matching.b)
    if search and total > MOST_LISTED:
        found = _holding(review.matching, pairs, search)
        pairs, reasons = pairs.where(found), reasons.filter(found)
    sides = map(_items, orders, (side[:MOST_LISTED] for side in pairs), review.absent)
    return {
        "rows": [{"sides": [a, b], "why": why} for a, b, why in zip(*sides, reasons, strict=False)],
        "total": total,
        "cut": len(pairs.i) > MOST_LISTED,
    }


def _holding(matching: Matching, pairs: IndexPairs, search: str) -> Flags:
    """Whether each pair's names hold every word. Absent items are left for the page to search."""
    sides = zip((matching.a, matching.b), pairs, strict=True)
    texts = [of(order, np.maximum(x, 0)) for order, x in sides for of in (labels_of, ids_of)]
    text = words(pl.select(pl.concat_str(map(pl.lit, texts), separator=" | ")).to_series())
    found = np.ones(len(text), dtype=bool)
    for word in words(pl.Series([search]))[0].split():
        found &= text.str.contains(word, literal=True).to_numpy()
    return found | (np.minimum(*pairs) < 0)


def _items(order: Order, numbers: Ints, absent: Sequence[str]) -> list[dict[str, Any]]:
    present = iter(_described(order, numbers[numbers >= 0]))
    return [
        next(present) if k >= 0 else {"number": k, "label": absent[-1 - k], "about": "absent"}
        for k in numbers.tolist()
    ]


def _described(order: Order, numbers: Ints) -> list[dict[str, Any]]:
    """Each item with what helps to tell it from a look-alike: its id and where it stands."""
    if not len(numbers):
        return []
    side = Side(order, order, np.arange(len(order)), numbers[:0])
    facts = {"id": ids_of(order, numbers), "label": labels_of(order, numbers)}
    item, label, place = pl.col("id"), pl.col("label"), placed(side, pl.col("position"))
    about = pl.when(item.str.ends_with(label)).then(place).otherwise(item + ", " + place)
    frame = pl.DataFrame({"number": numbers, "position": position(side, numbers), **facts})
    return frame.select("number", "label", about=about).to_dicts()
