"""Our measures in one table with the ones that a reader may know better."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
import polars as pl
from scipy import stats

from posim_nb.comparison.compare import compare
from posim_nb.comparison.result import NO_EMI, Comparison, findings
from posim_nb.errors import PosimWarning, Seed, check_seed
from posim_nb.findings.trees.leaf_facts import ByLeaves
from posim_nb.matching.alignment import Alignment
from posim_nb.matching.crosswalk.reading import Renames
from posim_nb.measures.clades import MAX_SMITH_LEAVES, clustering_information
from posim_nb.measures.classical import distance
from posim_nb.measures.classical.bounds import Deadline, check_time_limit
from posim_nb.measures.classical.overlap_nmi import overlap_nmi
from posim_nb.measures.classical.partitions import partition_ami
from posim_nb.measures.classical.relations import links_obstacle
from posim_nb.measures.rank_agreement import PERSISTENCE, rank_biased_overlap
from posim_nb.orders.given import OrderLike
from posim_nb.orders.rankings import Ranking, simplest
from posim_nb.orders.structure import Structure
from posim_nb.wording.cautions import cautions
from posim_nb.wording.scores import MEANINGS

_Row: TypeAlias = tuple[str, float | None, str]
_CORRELATIONS = {
    "tau_b": (
        stats.kendalltau,
        "Agreeing pairs minus inverted ones, from −1 to 1, corrected for ties.",
    ),
    "spearman_rho": (stats.spearmanr, "The correlation of the mid-ranks, from −1 to 1."),
    "weighted_tau": (stats.weightedtau, "Tau in which the item in place r has the weight 1/r."),
}
_FOR_RANKINGS = (*_CORRELATIONS, "rbo", "partition_ami")
_NOT_BY_LEAVES = "It needs named inner nodes, or a ranking. These trees are scored by leaves."
_SAMPLED_EMI_ITEMS = 100
_EMI_SAMPLES = 200


class _WholeTable(pl.DataFrame):
    """A frame that is shown uncut. By default polars would hide six rows and most of each note."""

    def _uncut(self) -> pl.Config:
        return pl.Config(tbl_rows=40, fmt_str_lengths=1000)

    def __str__(self) -> str:
        with self._uncut():
            return super().__str__()

    def _repr_html_(self, **options: Any) -> str:
        with self._uncut():
            return super()._repr_html_(**options)


def baselines(
    a: OrderLike,
    b: OrderLike,
    *,
    items: str = "common",
    match: str = "auto",
    rename: Renames | None = None,
    inner: str = "auto",
    time_limit: float = 2,
    seed: Seed = 0,
) -> pl.DataFrame:
    """Return every measure for one pair of orders, as a table of `measure`, `value` and `note`.

    The rows are always the same: ami, nmi, signed_nmi, emi, inversions, kendall_nearest,
    kendall_hausdorff, footrule_nearest, footrule_hausdorff, structural, tau_b, spearman_rho,
    weighted_tau, rbo, partition_ami and overlap_nmi. A value is null where the measure does not
    apply or would take too long, and the note says why. Trees that are scored by their leaves
    have two more: robinson_foulds and clustering_information.

    All rows are for the same items, chosen by `items`, `match`, `rename` and `inner` as in
    `compare`.
    The five distances share `time_limit` seconds. `seed` is for EMI, where that is sampled.

    - `emi` has at most 200 draws, and is null if it needs draws and there are over 100 items.
    - `tau_b`, `spearman_rho` and `weighted_tau` are scipy's. The last weighs the best items most.
    - `rbo` has p = 0.9, and treats ties as Corsi and Urbano's variant b does.
    - `partition_ami` is scikit-learn's AMI of the groups of tied items. It is null where both
      sides tie nothing or everything: the formula is then 0/0, and scikit-learn says 1.
    - `overlap_nmi` is the NMI of the table of overlaps between all down sets. It is not 1 for
      equal orders, and is null past the work for two total orders of 10,000.
    - `robinson_foulds` counts the clades or splits that only one tree has, as DendroPy does.
    - `clustering_information` is Smith's (2020), in bits as in TreeDist, for up to 2,000 leaves.

    >>> table = baselines(["a", "b", "c", "d"], ["b", "a", "c", "d"])
    >>> value = dict(table.select("measure", "value").rows())
    >>> value["footrule_nearest"], round(value["tau_b"], 3)
    (2.0, 0.667)
    """
    seconds, seed = check_time_limit(time_limit), check_seed(seed)
    result = compare(a, b, items=items, match=match, rename=rename, inner=inner)
    facts = findings(result)
    if isinstance(facts, ByLeaves):
        rows = [*_shares(result, "ami", "nmi"), *_for_trees(facts)]
    else:
        first, second = simplest(facts.pair.a.structure), simplest(facts.pair.b.structure)
        rows = [
            *_shares(result, "ami", "nmi", "signed_nmi"),
            _emi(result, seed),
            ("inversions", result.inversions, MEANINGS["inversions"]),
            *_distances(facts.pair, seconds),
            *_for_rankings(first, second, facts.pair.names),
            _overlap_nmi(first, second),
        ]
    schema = {"measure": pl.String, "value": pl.Float64, "note": pl.String}
    return _WholeTable(rows, schema=schema, orient="row")


def _shares(result: Comparison, *measures: str) -> Iterator[_Row]:
    for measure in measures:
        if math.isnan(value := getattr(result, measure)):
            yield measure, None, str(cautions(findings(result))[0])
        else:
            yield measure, value, MEANINGS[measure]


def _for_trees(result: ByLeaves) -> Iterator[_Row]:
    """Yield the rows that any pair has, empty, and then the measures of phylogenetics."""
    for measure in ("signed_nmi", "emi", "inversions", *distance.MEANINGS, *_FOR_RANKINGS):
        yield measure, None, NO_EMI if measure == "emi" else _NOT_BY_LEAVES
    yield "overlap_nmi", None, _NOT_BY_LEAVES
    most = sum(tree.clades for tree in result.trees)
    meaning = f"The {result.noun}s that only one tree has, of {most:,} in the two."
    yield "robinson_foulds", result.robinson_foulds, meaning
    if result.n > MAX_SMITH_LEAVES:
        limit = f"It tries every split with every other, and stops at {MAX_SMITH_LEAVES:,} leaves."
        yield "clustering_information", None, limit
        return
    a, b = (tree.centred() for tree in result.trees)
    bits = clustering_information(a, b)
    whole = float(a.entropies.sum() + b.entropies.sum()) / math.log(2)
    meaning = (
        f"Smith's (2020) mutual clustering information of the unrooted trees, in bits. Their mean "
        f"entropy is {whole / 2:.6g}, and their distance {max(whole - 2 * bits, 0):.6g}."
    )
    yield "clustering_information", bits, meaning


def _emi(result: Comparison, seed: int) -> _Row:
    sides = findings(result).pair.a.structure, findings(result).pair.b.structure
    if result.n > _SAMPLED_EMI_ITEMS and any(map(_needs_sampling, sides)):
        return "emi", None, "It needs random DAGs, which may take long: use compare(a, b).emi()."
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PosimWarning)  # the row itself says what is amiss
        emi = result.emi(seed=seed, max_samples=_EMI_SAMPLES, progress=False)
    if math.isnan(emi.value):
        return "emi", None, emi.note
    error = f" Sampled, with a standard error of {emi.stderr:.1g}." if emi.samples else ""
    return "emi", emi.value, MEANINGS["emi"] + error


def _needs_sampling(order: Structure) -> bool:
    """Return whether it has more links than a forest. A preorder has no EMI to sample."""
    if order.strict is not order:
        return False
    return bool(links_obstacle(order) or order.link_count > np.count_nonzero(order.above))


def _distances(pair: Alignment, seconds: float) -> Iterator[_Row]:
    a, b, end = pair.a.structure, pair.b.structure, Deadline(seconds)
    for done, (measure, meaning) in enumerate(distance.MEANINGS.items()):
        if refusal := distance.refusal(measure, a, b, pair.names):
            yield measure, None, refusal
            continue
        share = Deadline(end.left / (len(distance.MEANINGS) - done))
        bounds = distance.search(measure, a, b, share)
        if bounds.exact:
            yield measure, bounds.low, meaning
        else:
            yield measure, None, f"Not found exactly. {bounds.explanation(seconds)}"


def _for_rankings(a: Structure, b: Structure, names: tuple[str, str]) -> Iterator[_Row]:
    """Yield the correlations, RBO and partition AMI, or for each why it does not apply."""
    if not (isinstance(a, Ranking) and isinstance(b, Ranking)):
        name = names[1] if isinstance(a, Ranking) else names[0]
        reason = f"It needs two rankings, and {name} is not one, even with ties."
        yield from ((measure, None, reason) for measure in _FOR_RANKINGS)
        return

    if 1 in (len(a.sizes), len(b.sizes)):
        reason = f"{names[0] if len(a.sizes) == 1 else names[1]} ties all the compared items."
        yield from ((measure, None, reason) for measure in _CORRELATIONS)
    else:
        scores = -a.bucket, -b.bucket  # scipy's weighted tau gives most weight to high values
        for measure, (correlation, meaning) in _CORRELATIONS.items():
            yield measure, correlation(*scores).statistic, meaning
    top = f"Rank-biased overlap with p = {PERSISTENCE}: how much the tops share, from 0 to 1."
    yield "rbo", rank_biased_overlap(a, b), top
    if math.isnan(ami := partition_ami(a, b)):
        yield "partition_ami", None, "It needs groups: both sides tie no items, or both tie all."
    else:
        yield "partition_ami", ami, "AMI of the groups of tied items, whatever their order."


def _overlap_nmi(a: Structure, b: Structure) -> _Row:
    value = overlap_nmi(a, b)
    if value is None:
        note = f"Every down set against every other would take too long for {a.n:,} items."
    elif math.isnan(value):
        value, note = None, "It needs two or more pairs of down sets that overlap."
    else:
        note = "Rejected by the method's authors: it is not 1 for equal orders."
    return "overlap_nmi", value, note
