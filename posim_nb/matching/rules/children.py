"""An inner item that was renamed: it has the same children, in the same place."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

import numpy as np
import polars as pl

from posim_nb.matching.family import flags, is_hierarchy
from posim_nb.matching.index_pairs import IndexPairs, sharing_a_key
from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.matching.rules.paths import under_paired_parents
from posim_nb.matching.text.item_text import own_names
from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order


def by_children(matcher: Matcher) -> None:
    """Pair free inner items that have the same children and parents, from the leaves upward.

    Each pair sends the search on to its free parents and children.
    """
    a, b = matcher.a, matcher.b
    if not (is_hierarchy(a) and is_hierarchy(b)):
        return
    if len(matcher.made(How.FORM, How.KEY, How.LABEL, How.COUNTRY).i):
        under_paired_parents(matcher)
    while matcher.is_open:
        free_a, free_b = matcher.free()
        sides = _Families(a, b, free_a, matcher.partner), _Families(b, a, free_b, matcher.back)
        made = _pair(matcher, sides, [side.children for side in sides])
        if not len(made.i):
            return
        while len(made.i):
            made = _pair(matcher, sides, list(map(_Families.around, sides, made)))
        free = len(matcher.free()[0])
        under_paired_parents(matcher)
        if free == len(matcher.free()[0]):
            return


class _Families:
    """The parents and children of one side's free inner items."""

    def __init__(self, order: Order, other: Order, free: Ints, partner: Ints) -> None:
        upper, lower = order.structure.links()
        free = free[flags(upper, len(order))[free]]
        names = own_names(order).gather(free)
        # Where the other side says that an id was withdrawn, it was not renamed.
        gone = pl.Series([x for x in other.details.retired if isinstance(x, str)], dtype=pl.String)
        chosen = flags(free[(~names.is_in(gone.implode())).fill_null(False).to_numpy()], len(order))
        self.children = _grouped(upper[chosen[upper]], lower[chosen[upper]])
        self.parents = _grouped(lower[chosen[lower]], upper[chosen[lower]])
        self.partner, self._structure = partner, order.structure

    def around(self, items: Ints) -> set[int]:
        near = (x for i in items.tolist() for x in self.children[i] + self.parents.get(i, []))
        return {x for x in near if x in self.children}

    def key(self, item: int, *, is_a: bool) -> Hashable | None:
        """Its paired children and its parents, in b's numbers. Free parents count as alike."""

        def numbers(items: list[int]) -> set[int]:
            return {-1 if (j := int(self.partner[i])) < 0 else j if is_a else i for i in items}

        children = self.children[item]
        paired = numbers(children) - {-1}
        # A level with one child stands for what is under that child.
        stands_for_more = len(children) == 1 and self._structure.below[children[0]] > 1
        if self.partner[item] >= 0 or len(paired) < 2 - stands_for_more:
            return None
        return frozenset(paired), frozenset(numbers(self.parents.get(item, [])))


def _pair(
    matcher: Matcher, sides: Iterable[_Families], asked: Iterable[Iterable[int]]
) -> IndexPairs:
    in_a, in_b = (
        [(key, x) for x in items if (key := side.key(x, is_a=is_a)) is not None]
        for side, items, is_a in zip(sides, asked, (True, False), strict=True)
    )
    return matcher.join(IndexPairs.of(sharing_a_key(in_a, in_b)), How.CHILDREN)


def _grouped(keys: Ints, values: Ints) -> dict[int, list[int]]:
    groups: dict[int, list[int]] = {}
    for key, value in np.column_stack([keys, values]).tolist():
        groups.setdefault(key, []).append(value)
    return groups
