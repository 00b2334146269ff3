"""The pairs that the review lists. js/src/side-by-side/review/data.ts describes each part."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.findings.sides import Side, ids_of, labels_of
from posim_nb.matching.alignment import side_names
from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.kinds import How
from posim_nb.matching.result import Matching
from posim_nb.matching.text.loose import words
from posim_nb.messages import Voice
from posim_nb.orders.arrays import Flags, Ints
from posim_nb.orders.order import Order
from posim_nb.widgets.side_by_side.review.verdicts import Review
from posim_nb.wording.links import placed, position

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


def review_state(review: Review) -> dict[str, Any]:
    """The little that is sent as the view opens. The suggestions wait for the panel."""
    matching = review.matching
    return {
        "token": review.token,
        "names": side_names(matching.a, matching.b),
        "offered": bool(
            review.verdicts or all(map(len, matching.alone)) or len(_by_rules(matching).i)
        ),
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
    found = {"suggested": _suggestions(review, voice, search)}
    for name, pairs in sections.items():
        pairs = pairs.where(~pairs.among(decided))
        pairs = pairs.where(
            np.lexsort((matching.a.structure.above[pairs.i], doubt[matching.how[pairs.i]]))
        )
        found[name] = _section(review, pairs, reasons.gather(matching.how[pairs.i]), search)
    unused = pl.Series(["", "kept, and does not apply here"])[(np.minimum(*decided) < 0) * 1]
    return found | {"decided": _section(review, decided, unused, search)}


def _by_rules(matching: Matching) -> IndexPairs:
    """The pairs whose names are not simply the same."""
    is_named = np.isin(matching.how[matching.pairs.i], [How.NAME, How.PATH])
    return matching.differing(matching.pairs.where(~is_named))


def _suggestions(review: Review, voice: Voice, search: str | None) -> dict[str, Any]:
    try:
        found = review.suggestions
    except InputError as error:
        return {"rows": [], "total": 0, "cut": False, "refusal": error.message.spoken(voice)}
    return _section(review, found.pairs, found.reasons, search)


def _section(
    review: Review, pairs: IndexPairs, reasons: pl.Series, search: str | None
) -> dict[str, Any]:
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
