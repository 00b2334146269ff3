"""What a person would call the changes between two orders, biggest first."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from posim_nb.findings.editions import are_editions
from posim_nb.findings.moves import (
    OneScale,
    Relations,
    link_moves,
    rank_moves,
    regroupings,
    relation_moves,
)
from posim_nb.findings.renamings import renamings
from posim_nb.findings.rows import Kind, Rows
from posim_nb.findings.sides import Side
from posim_nb.findings.unshared import Unshared
from posim_nb.findings.written_links import LinkEdits
from posim_nb.matching.alignment import Alignment
from posim_nb.measures.overlaps import overlap, shared_above
from posim_nb.orders.arrays import Ints, sorted_by


class Changes:
    """The changes between two aligned orders. Each part is worked out when first asked for."""

    def __init__(self, pair: Alignment, shared_below: Ints) -> None:
        self.pair, self._compared_below = pair, shared_below
        self.a, self.b = self.sides = Side.both(pair)
        self.ranked = self.a.ranked and self.b.ranked
        self.linked = self.a.linked and self.b.linked

    @cached_property
    def scale(self) -> OneScale | None:
        return OneScale.of(self.a, self.b)

    @cached_property
    def editions(self) -> bool:
        """Whether b is a later edition of a, in the same terms, so that an item can "rise"."""
        comparable = self.scale is not None or not (self.a.graded or self.b.graded)
        return comparable and are_editions(self.a.source.name, self.b.source.name)

    @property
    def known_by_name(self) -> bool:
        """Whether the items are names, and not numbers or ids that have labels."""
        sources = self.a.source, self.b.source
        return all(x.details.labels is None and isinstance(x.names[0], str) for x in sources)

    @property
    def same_values(self) -> bool:
        """Whether no shared item is given one rank, score or grade here and another there."""
        old, new = (side.source.details.values for side in self.sides)
        if old is None or new is None or self.scale is not None:
            return self.scale is None or not self.scale.rise.any()
        return np.array_equal(old[self.a.numbers], new[self.b.numbers])

    @cached_property
    def moves(self) -> Rows:
        if not self.pair.shared:
            return Rows.none()
        if self.ranked:
            return rank_moves(self.a, self.b, self.scale)
        if self.a.has_few_links and self.b.has_few_links:
            return link_moves(self.a, self.b, self._shared_below)
        return relation_moves(self.a, self.b, self.relations)

    @cached_property
    def relations(self) -> Relations:
        a, b = self.a.common, self.b.common
        below, above = self._shared_below, shared_above(a, b)
        return Relations(b.below - below, a.below - below, b.above - above, a.above - above)

    @cached_property
    def regrouped(self) -> Rows:
        if not self.linked:
            return Rows.none()
        return regroupings(self.a, self.b, self.moves, self._shared_below)

    @cached_property
    def link_edits(self) -> LinkEdits | None:
        """The written links that differ. None for two forests, whose rows tell of every link."""
        if not self.linked or (self.a.is_forest and self.b.is_forest):
            return None
        edits = LinkEdits.of(self.a, self.b, Rows.joined(self.moves, self.regrouped))
        return edits if edits.total else None

    @cached_property
    def renamed(self) -> Rows:
        """The rows of the items that were renamed or recoded."""
        return renamings(self.a, self.b, self.pair.matching.how[self.a.numbers])

    @cached_property
    def unshared(self) -> tuple[Unshared, Unshared]:
        return Unshared(self.a, self.b, Kind.ONLY_IN_A), Unshared(self.b, self.a, Kind.ONLY_IN_B)

    @cached_property
    def rows(self) -> Rows:
        """The rows of `changes()`: one for each unshared item, after those of the shared ones."""
        alone = (unshared.rows for unshared in self.unshared)
        return Rows.joined(self.moves, self.regrouped, self.renamed, *alone)

    @cached_property
    def entries(self) -> Rows:
        """The changes as they are listed: a branch that came or went is one, ranked by its size."""
        if self.scale is not None:
            # A step between two crowded grades shifts the mid-rank more than two steps at the top.
            steps = np.zeros(len(self.rows), dtype=np.int64)
            steps[: len(self.moves)] = np.abs(self.scale.rise[self.a.shared_number[self.moves.a]])
            return self.rows[sorted_by(steps.max(initial=0) - steps)]
        if not (self.a.linked or self.b.linked):
            return self.rows
        branches = (unshared.branches for unshared in self.unshared)
        entries = Rows.joined(self.moves, self.regrouped, self.renamed, *branches)
        # The moves keep their sequence, so each counts as the largest of those from it on.
        weight, turn, moves = entries.items.copy(), entries.kind.copy(), len(self.moves)
        weight[:moves], turn[:moves] = np.maximum.accumulate(weight[:moves][::-1])[::-1], 0
        return entries[sorted_by(weight.max(initial=0) - weight, turn)]

    @cached_property
    def _shared_below(self) -> Ints:
        if self.pair.shared == len(self._compared_below):
            return self._compared_below
        return overlap(self.a.common, self.b.common).shared_below
