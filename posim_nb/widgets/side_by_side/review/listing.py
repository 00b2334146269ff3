"""The pairs that the review lists. js/src/side-by-side/review/data.ts describes each part."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import polars as pl

from posim_nb.errors import InputError
from posim_nb.findings.sides import Side, ids_of, labels_of
from posim_nb.matching.alignment import side_names
from posim_nb.matching.kinds import How
from posim_nb.matching.paired import Paired
from posim_nb.matching.pairs import Pairs
from posim_nb.messages import Voice
from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order
from posim_nb.widgets.side_by_side.review.verdicts import Review
from posim_nb.wording.links import placed, position

MOST_LISTED = 5_000
_CANDIDATES = 3

# The likeliest to be wrong come first.
_EVIDENCE = {
    How.CHILDREN: "the same parent and children",
    How.LABEL: "the same label under another code",
    How.FORM: "two forms of one name",
    How.COUNTRY: "two names of one country",
    How.KEY: "the same identifier",
    How.LOOSE: "the same but for case, accents or punctuation",
    How.GIVEN: "paired by request",
}


def review_state(review: Review) -> dict[str, Any]:
    """The little that is sent as the view opens. The suggestions wait for the panel."""
    paired = review.paired
    return {
        "token": review.token,
        "names": side_names(paired.a, paired.b),
        "offered": bool(review.verdicts or all(map(len, paired.alone)) or len(_by_rules(paired).i)),
        "verdicts": [[*pair, same] for pair, same in review.verdicts.items()],
    }


def listing(review: Review, voice: Voice) -> dict[str, Any]:
    """The suggestions, the pairs that rules made, and the decisions so far."""
    paired = review.paired
    made = _by_rules(paired)
    undecided = [pair not in review.verdicts for pair in zip(*made, strict=True)]
    made = made.where(np.array(undecided, dtype=bool))
    doubt = np.zeros(len(How), dtype=np.int64)
    doubt[list(_EVIDENCE)] = np.arange(len(_EVIDENCE))
    first = np.lexsort((paired.a.structure.above[made.i], doubt[paired.how[made.i]]))
    made = Pairs(made.i[first], made.j[first])
    latest = Pairs.of(reversed(list(review.verdicts)))
    return {
        "suggested": _suggestions(paired, voice),
        "made": _section(paired, made, (_EVIDENCE[How(how)] for how in paired.how[made.i])),
        "decided": _section(paired, latest, [""] * len(latest.i)),
    }


def _by_rules(paired: Paired) -> Pairs:
    """The pairs whose names are not simply the same."""
    return paired.differing(paired.pairs.where(np.isin(paired.how[paired.pairs.i], [*_EVIDENCE])))


def _suggestions(paired: Paired, voice: Voice) -> dict[str, Any]:
    from posim_nb.matching.suggestions.table import suggested

    try:
        found = suggested(paired, _CANDIDATES)
    except InputError as error:
        return {"rows": [], "total": 0, "excuse": error.message.spoken(voice)}
    return _section(paired, found.pairs, found.reasons)


def _section(paired: Paired, pairs: Pairs, reasons: Iterable[str]) -> dict[str, Any]:
    i, j = (side[:MOST_LISTED] for side in pairs)
    rows = zip(_described(paired.a, i), _described(paired.b, j), reasons, strict=False)
    return {
        "rows": [{"sides": [a, b], "why": why} for a, b, why in rows],
        "total": len(pairs.i),
    }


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
