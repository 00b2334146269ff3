"""The main entry point."""

from __future__ import annotations

from posim_nb.comparison.result import Comparison
from posim_nb.errors import warn
from posim_nb.findings.scored import Scored
from posim_nb.matching.alignment import align
from posim_nb.matching.crosswalk.reading import Renames
from posim_nb.orders.given import OrderLike
from posim_nb.wording.cautions import cautions


def compare(
    a: OrderLike,
    b: OrderLike,
    *,
    items: str = "common",
    match: str = "auto",
    rename: Renames | None = None,
) -> Comparison:
    """Score how alike two orders are.

    Each side is an `Order`, a networkx DiGraph, or a list of names from best to worst.

    items
        What to do with items that one side lacks. "common" compares the shared ones, "union"
        leaves a missing item unrelated to all, "bottom" puts it below all, "same" refuses.
    match
        "auto" pairs items on any evidence that needs no looking up: a shared key such as an
        ISSN, the forms of a name, the label of a changed code. "loose" pairs only names that
        differ in case, accents, punctuation, "&" or a leading "The", and "exact" not even those.
    rename
        Further pairs, as {item of a: item of b}, as rows of `Comparison.suggestions()`, or as a
        crosswalk from `Comparison.save_matches()`, whose `no` rows forbid a pair.

    It takes O(n log n) time for rankings, intervals and forests, and O(n × links) bit
    operations for the rest.

    >>> result = compare(["a", "b", "c", "d", "e"], ["a", "c", "b", "d", "e", "f"])
    >>> round(result.ami, 3), result.inversions, result.only_in_b
    (0.576, 1, ('f',))
    """
    scored = Scored.of(align(a, b, items=items, match=match, rename=rename))
    for caution in scored.pair.paired.cautions + cautions(scored):
        warn(caution)
    return Comparison(scored)
