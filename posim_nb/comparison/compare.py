"""The main entry point."""

from __future__ import annotations

from dataclasses import replace

from posim_nb.comparison.inner import to_be_paired
from posim_nb.comparison.result import Comparison, LeafComparison
from posim_nb.errors import warn
from posim_nb.findings.facts import Facts
from posim_nb.findings.trees.leaf_facts import ByLeaves
from posim_nb.findings.trees.leaves import Leaves
from posim_nb.matching.alignment import Alignment, align
from posim_nb.matching.crosswalk.reading import Renames
from posim_nb.orders.given import OrderLike
from posim_nb.wording.cautions import cautions, offer_of_leaves


def compare(
    a: OrderLike,
    b: OrderLike,
    *,
    items: str = "common",
    match: str = "auto",
    rename: Renames | None = None,
    inner: str = "auto",
) -> Comparison:
    """Score how alike two orders are.

    Each side is an `Order`, a networkx DiGraph, a linkage, or a list of names from best to worst.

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
    inner
        How the inner nodes of a hierarchy are known: by their "names", or by their "leaves".
        "auto" goes by leaves if a side has inner nodes with no names, as a dendrogram does.

    It takes O(n log n) time for rankings, intervals and forests, and O(n × links) bit
    operations for the rest. By leaves, the time follows the sum of the clades' sizes.

    >>> result = compare(["a", "b", "c", "d", "e"], ["a", "c", "b", "d", "e", "f"])
    >>> round(result.ami, 3), result.inversions, result.only_in_b
    (0.576, 1, ('f',))
    """
    pair = align(*to_be_paired(a, b, inner), items=items, match=match, rename=rename)
    facts = score(pair, inner)
    for caution in facts.pair.matching.cautions + cautions(facts):
        warn(caution)
    return result_of(facts)


def score(pair: Alignment, inner: str = "auto") -> Facts:
    """Score an alignment of what `to_be_paired` gave: by leaves, or by the paper's measure."""
    if isinstance(pair.source_a, Leaves):
        return ByLeaves.of(pair)
    facts = Facts.of(pair)
    if inner == "auto" and (offer := offer_of_leaves(facts)):
        matching = replace(pair.matching, rule_notes=(*pair.matching.rule_notes, offer))
        return replace(facts, pair=replace(pair, matching=matching))
    return facts


def result_of(facts: Facts) -> Comparison:
    return LeafComparison(facts) if isinstance(facts, ByLeaves) else Comparison(facts)
