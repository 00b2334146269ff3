"""Comparison: the scores of two orders, and the ways to look behind them."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import polars as pl

from posim_nb.comparison.matches import Reviewable
from posim_nb.errors import InputError, Seed, check_option, not_allowed, warn
from posim_nb.findings.facts import Facts, Likeness
from posim_nb.findings.top import among_first
from posim_nb.findings.trees.leaf_facts import ByLeaves
from posim_nb.measures.overlaps import PairCounts
from posim_nb.measures.rank_agreement import PERSISTENCE
from posim_nb.messages.phrases import inert
from posim_nb.orders.order import Order
from posim_nb.orders.values import item_column, plain
from posim_nb.saving.files import PathLike
from posim_nb.saving.tables import EXTENSIONS, SHEET_ROWS, save_table
from posim_nb.version import __version__
from posim_nb.wording import clade_summary, clades, events
from posim_nb.wording.changes import shared_items, table
from posim_nb.wording.markdown import as_markdown
from posim_nb.wording.notebook import as_html
from posim_nb.wording.notes import notes
from posim_nb.wording.report import long_form, methods
from posim_nb.wording.standing import published
from posim_nb.wording.summary import Summary
from posim_nb.wording.text import as_text

if TYPE_CHECKING:
    from posim_nb.comparison.emi import Emi
    from posim_nb.comparison.interval import Interval
    from posim_nb.comparison.significance import Significance

SCHEMA = 1
_SCORES = ("n", "nmi", "ami", "signed_nmi", "inversions")
_IN_NATS = ("information", "expected_information", "entropy_a", "entropy_b")
NO_EMI = (
    "EMI has no meaning for trees scored by their leaves: its random hierarchies put each named "
    "item anywhere. Read AMI, whose chance level shuffles the leaves."
)


class Comparison(Reviewable):
    """What `ps.compare` returns. A score that is undefined is NaN, and `notes` says why."""

    def __init__(self, facts: Facts) -> None:
        super().__init__(facts.pair.matching)
        self._facts = facts

    @property
    def n(self) -> int:
        """How many items were compared."""
        return len(self._facts.pair.a)

    @property
    def nmi(self) -> float:
        """I / H: the information as a share of the mean entropy, from 0 to 1."""
        return self._facts.totals.nmi

    @property
    def ami(self) -> float:
        """(I − E) / (H − E): 1 for equal orders, and 0 on average for unrelated ones."""
        return self._facts.ami

    @property
    def signed_nmi(self) -> float:
        """NMI in which an item counts against the score if its down sets avoid each other."""
        return self._facts.totals.signed_nmi

    @property
    def inversions(self) -> int:
        """How many pairs the two sides order in opposite ways."""
        return self._facts.pairs.inverted

    @property
    def tau(self) -> float | None:
        """Kendall's tau-b of the compared items, from −1 to 1. None unless both are rankings."""
        return self._facts.tau

    def rbo(self, p: float = PERSISTENCE) -> float | None:
        """Return the rank-biased overlap, from 0 to 1. None unless both are rankings.

        It is taken on the whole lists, so an item that one side lacks counts against it. Each
        place has `p` times the weight of the one before: with 0.9, the first ten carry 86%.
        """
        if not isinstance(p, Real) or not 0 < p < 1:
            raise not_allowed("p", p, "a number between 0 and 1.")
        return self._facts.rbo(float(p))

    @property
    def a_in_b(self) -> float | None:
        """The share of a's information that b holds, if trees were scored by leaves. Else None."""
        return None

    @property
    def b_in_a(self) -> float | None:
        """The share of b's information that a holds, if trees were scored by leaves. Else None."""
        return None

    @property
    def information(self) -> float:
        """I, in nats."""
        return self._facts.totals.information

    @property
    def expected_information(self) -> float:
        """E: the mean information when one side's items are placed at random."""
        return self._facts.expected_information

    @property
    def entropy_a(self) -> float:
        """The entropy of a, in nats."""
        return self._facts.totals.entropy_a

    @property
    def entropy_b(self) -> float:
        """The entropy of b, in nats."""
        return self._facts.totals.entropy_b

    @property
    def only_in_a(self) -> tuple[Any, ...]:
        """The items of a that b lacks, or lists without ranking them."""
        return self._facts.pair.only_in_a

    @property
    def only_in_b(self) -> tuple[Any, ...]:
        """The items of b that a lacks, or lists without ranking them."""
        return self._facts.pair.only_in_b

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What is suspect, left out, decided or routine: the costliest to overlook comes first."""
        return tuple(map(str, notes(self._facts)))

    def by_item(self) -> pl.DataFrame:
        """Return a row for each compared item, greatest loss first. The losses add up to 1 − NMI.

        `below_*` and `above_*` count the items below and above it in a, in b and in both.
        `rank_*` is the rank, score or grade as published, and null in a hierarchy.
        """
        a, b = self._facts.pair.a.structure, self._facts.pair.b.structure
        return pl.DataFrame(
            {
                "item": item_column(self._facts.pair.a.names),
                "label": [self._facts.pair.label(i) for i in range(self.n)],
                "loss": self._facts.loss,
                "level_a": a.levels,
                "level_b": b.levels,
                "below_a": a.below,
                "below_b": b.below,
                "above_a": a.above,
                "above_b": b.above,
                "below_both": self._facts.shared_below,
                "above_both": self._facts.shared_above,
                "rank_a": published(self._facts.changes.a, self._facts.pair.index_a),
                "rank_b": published(self._facts.changes.b, self._facts.pair.index_b),
            }
        ).sort("loss", descending=True, maintain_order=True)

    def pairs(self) -> pl.DataFrame:
        """Count the pairs that agree, are inverted, or are ordered by only a, only b or neither."""
        return pl.DataFrame({"relation": PairCounts._fields, "count": tuple(self._facts.pairs)})

    def changes(self, *, top: int | None = None) -> pl.DataFrame:
        """Return what moved, biggest first; the regrouped, renamed or recoded; then the unshared.

        A moved branch is one change, and an item that others merely pushed aside is none.
        `size` is the shift in mid-rank for rankings, and the relations changed for the rest.
        `top` keeps the items that are among the first so many of either ranking.
        """
        found = self._facts.changes
        return table(found, found.rows if top is None else among_first(found, top))

    def by_branch(self) -> pl.DataFrame:
        """Return a hierarchy's changes as events, the largest first: "79 removed" under Latvia.

        A row has the changes of one kind under one `branch`, which is null for the top level.
        Each row of `changes()` is counted in exactly one. A ranking has one row for each kind.
        """
        return events.table(self._facts)

    def report(self, *, format: str = "markdown") -> str:
        """Return the long form, with every note, as "markdown" or "text"."""
        check_option("format", format, ("markdown", "text"))
        blocks = long_form(self._facts, Summary.of(self._facts))
        return as_markdown(blocks) if format == "markdown" else as_text(blocks)

    def methods(self) -> str:
        """Return a paragraph for a paper: the reading, the pairs, the scores and the citation."""
        return methods(self._facts, Summary.of(self._facts))

    def save_changes(self, path: PathLike, *, top: int | None = None) -> Path:
        """Write `changes()` as .csv or .xlsx. No name becomes a formula in a spreadsheet.

        A workbook has a second sheet, with both sides' published values of every shared item.
        """
        target = self._matching.target(path, EXTENSIONS)
        more = _more_sheets(self._facts) if target.suffix.lower() == ".xlsx" else {}
        return save_table(self.changes(top=top), target, sheet="Changes", more=more)

    def emi(
        self,
        *,
        seed: Seed = 0,
        tolerance: float = 1e-3,
        max_samples: int = 1000,
        progress: bool = True,
    ) -> Emi:
        """Return the information adjusted for that of random DAGs with as many links and roots.

        Each side is drawn at least 20 times, and on until the standard error is under
        `tolerance` or it has been drawn `max_samples` times. Trees and forests are exact.
        """
        from posim_nb.comparison.emi import emi_of

        return emi_of(self._facts, seed, tolerance, max_samples, progress)

    def significance(
        self, *, permutations: int = 999, seed: Seed = 0, progress: bool = True
    ) -> Significance:
        """Return a one-sided permutation test of the signed NMI. Up to 7 items it is exact.

        Of trees that are scored by their leaves, it tests NMI by shuffling the leaves.
        """
        from posim_nb.comparison.significance import significance_of

        return significance_of(self._facts, permutations, seed, progress)

    def interval(self, *, level: float = 0.95, seed: Seed = 0, progress: bool = True) -> Interval:
        """Return how sure the AMI of two rankings is, if the items are a sample of a population.

        It is a jackknife over 50 random groups of items, and costs up to 50 comparisons.
        """
        from posim_nb.comparison.interval import interval_of

        return interval_of(self._facts, level, seed, progress)

    def by_depth(self, *, progress: bool = True) -> pl.DataFrame:
        """Return how two rankings agree in their first 1, 2, 3, 5, 10, … items. No tie is cut.

        `shared` counts the items in both tops, and `overlap` is their share of the larger top.
        `ami` is of the union of the tops, with each side's other items tied at its bottom.
        It is of the compared items, filled-in ones too, so the last row always has them all.
        """
        from posim_nb.comparison.depth import depth_table

        return depth_table(self._facts, progress)

    def to_dict(self) -> dict[str, Any]:
        """Return the scores, unshared items, counts, notes and sources for JSON. NaN is None."""
        pair = self._facts.pair
        return {
            "schema": SCHEMA,
            **{name: plain(getattr(self, name)) for name in (*_SCORES, *_IN_NATS)},
            "only_in_a": [plain(item) for item in self.only_in_a],
            "only_in_b": [plain(item) for item in self.only_in_b],
            "counts": self._facts.counts.by_change,
            "notes": list(self.notes),
            "tau": plain(self.tau),
            "rbo": plain(self.rbo()),
            "agreement": plain(Likeness.between(self._facts).share),
            "version": __version__,
            "sources": {"a": _source(pair.source_a), "b": _source(pair.source_b)},
        }

    def __repr__(self) -> str:
        name_a, name_b = self._facts.pair.names
        scores = f"ami={self.ami:.3f}, nmi={self.nmi:.3f}, inversions={self.inversions}"
        return f"<Comparison of {name_a} and {name_b}: n={self.n}, {scores}>"

    def __str__(self) -> str:
        return as_text(Summary.of(self._facts).blocks())

    def _repr_html_(self) -> str:
        return as_html(Summary.of(self._facts, unfolds=True).blocks())


class LeafComparison(Comparison):
    """The comparison of two trees by their leaves, whose scores are sums over the clades."""

    _facts: ByLeaves

    @property
    def a_in_b(self) -> float:
        """The share of a's information that b holds: 1 if b has every clade of a."""
        return self._facts.held(0)

    @property
    def b_in_a(self) -> float:
        """The share of b's information that a holds."""
        return self._facts.held(1)

    def by_item(self) -> pl.DataFrame:
        """Return a row for each clade of either `side`, greatest loss first, with its best `match`.

        `below_*` count the leaves of the two clades and of both. The losses add up to 1 − NMI.
        """
        return clades.clade_table(self._facts)

    def changes(self, *, top: int | None = None) -> pl.DataFrame:
        """Return the leaves and clades that moved, the clades of one side, and the unshared leaves.

        A clade of one side is "regrouped". `size` counts the leaves.
        """
        clade_summary.refuse_top(top)
        return clades.change_table(self._facts)

    def by_branch(self) -> pl.DataFrame:
        """Return the changes, gathered by the clades that they left and joined."""
        return clades.branch_table(self._facts)

    def methods(self) -> str:
        """Return a paragraph for a paper. It says that this measure extends the one cited."""
        return f"{super().methods()} {inert(clade_summary.method(self._facts))}"

    def pairs(self) -> NoReturn:
        """Refuse: no leaf is above another."""
        raise InputError(
            "Trees scored by their leaves order no pairs, since no leaf is above another. "
            "by_item() has the clades, and ps.baselines counts those that one side lacks."
        )

    def emi(self, **options: Any) -> NoReturn:
        """Refuse: EMI needs named inner nodes."""
        raise InputError(NO_EMI)

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON values, with `a_in_b`, `b_in_a`, `robinson_foulds` and `rooted` too."""
        held = {"a_in_b": plain(self.a_in_b), "b_in_a": plain(self.b_in_a)}
        trees = {"robinson_foulds": self._facts.robinson_foulds, "rooted": self._facts.rooted}
        return super().to_dict() | held | trees | {"agreement": plain(self._facts.agreement)}

    def __repr__(self) -> str:
        name_a, name_b = self._facts.pair.names
        scores = f"ami={self.ami:.3f}, nmi={self.nmi:.3f}"
        return f"<Comparison of {name_a} and {name_b} by leaves: n={self.n}, {scores}>"


def _source(order: Order) -> dict[str, Any]:
    details = order.details
    found = {"name": order.name, "file": details.file, "sha256": details.sha256}
    return found | {"options": _json_value(details.options)}


def _json_value(value: object) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _json_value(inner) for key, inner in value.items()}
    return list(map(_json_value, value)) if isinstance(value, list | tuple) else plain(value)


def _more_sheets(result: Facts) -> dict[str, pl.DataFrame]:
    if result.pair.shared > SHEET_ROWS:
        warn(
            f"The workbook has no sheet of the {result.pair.shared:,} shared items, since a sheet "
            f"holds {SHEET_ROWS:,} rows. by_item() has them."
        )
        return {}
    return {"Shared items": shared_items(result)}


def findings(result: Comparison) -> Facts:
    """Return the facts behind a result, for the charts, the widgets and the command."""
    return result._facts  # noqa: SLF001
