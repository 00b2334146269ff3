"""Two trees scored by their leaves: each clade counts the information of its best match.

This extends the paper's term from down sets to clades. For a clade u of a leaves and a clade v
of b, with c in common, J(u, v) is `information(a, b, c, n)` if they overlap more than chance
would have them, and else 0. Unrooted trees have splits, which count either way round.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from posim_nb.measures.information import Totals, entropy, information
from posim_nb.orders.arrays import Floats, Ints, batches, expand, places, sorted_by
from posim_nb.orders.forest import Forest
from posim_nb.orders.unnamed import forks, leaf_spans

MAX_WORK = 200_000_000  # the sizes of both trees' clades, summed
STANDARD_ERROR = 0.002  # of AMI
EXACT_LEAVES = 7
MAX_SMITH_LEAVES = 2_000
_AT_ONCE = 1 << 15  # members of clades: keeps the temporary arrays in the processor's cache
_ROUNDING = 1e-13


class Tree:
    """Leaves 0 … n − 1 under one root, with no node that has a single child.

    Clade k is node n + k. They are numbered from the largest, so clade 0 is the root, which is
    never scored. Equal shapes get the same numbers however they were written.
    """

    def __init__(self, forest: Forest, leaves: Ints) -> None:
        """The tree that joins some leaves of a forest. Leaf i is its node leaves[i]."""
        whole = Forest(np.append(np.where(forest.parent < 0, forest.n, forest.parent), -1))
        _, start, stop = leaf_spans(whole, leaves)
        size, (listing, position, _, end) = stop - start, whole.ranges
        divides = forks(whole, size)
        mixed = np.append(0, np.cumsum((size * size % 1009 * divides)[listing]))
        inner = np.flatnonzero(divides)
        inner = inner[sorted_by(len(leaves) - size[inner], (mixed[end] - mixed[position])[inner])]
        index = np.append(leaves, inner)
        self.n, self.forest = len(leaves), whole.take(index)
        self.source = np.where(index < forest.n, index, -1)
        """Each node's number in the forest, or −1."""
        self.leaves, start, stop = leaf_spans(self.forest, np.arange(self.n))
        self.place = start[: self.n]
        self.start, self.size = start[self.n :], (stop - start)[self.n :]
        """Clade k holds leaves[start[k] : start[k] + size[k]]."""

    @property
    def clades(self) -> int:
        return len(self.size) - 1

    @cached_property
    def entropies(self) -> Floats:
        return entropy(self.size, self.n)

    def members(self, clade: int) -> Ints:
        return self.leaves[self.start[clade] : self.start[clade] + self.size[clade]]

    def sums(self, values: NDArray[Any]) -> NDArray[Any]:
        """For each clade, the sum of a value that each leaf has."""
        before = np.concatenate([np.zeros(1, values.dtype), np.cumsum(values[self.leaves])])
        return before[self.start + self.size] - before[self.start]

    def found_in(self, other: Tree, *, rooted: bool) -> Ints:
        """For each clade, the other tree's that has the same leaves or makes the same split, or −1.

        A set of leaves is known by the sum of their random 64-bit numbers.
        """
        numbers = np.random.default_rng(0).integers(0, 2**64, self.n, dtype=np.uint64)
        own, theirs = self.sums(numbers), other.sums(numbers)
        if not rooted:
            own, theirs = np.minimum(own, own[:1] - own), np.minimum(theirs, own[:1] - theirs)
        rising = np.argsort(theirs)
        near = rising.take(np.searchsorted(theirs[rising], own), mode="clip")
        return np.where(theirs[near] == own, near, -1)

    def rerooted(self, clade: int, *, above: bool = False) -> Tree:
        """The same splits, hung from a clade's node or from the link above it."""
        parent, node = self.forest.parent.copy(), self.n + clade
        path = np.append(node, self.forest.up_set(node)[::-1])  # larger clades come earlier
        parent[path[1:]], parent[node] = path[:-1], -1
        if above:
            parent[path[1]] = -1
        tree = Tree(Forest(parent), np.arange(self.n))
        source = np.append(self.source, -1)
        source[path[int(above) :]] = -1  # they hold other leaves now
        tree.source = source[tree.source]
        return tree

    def centred(self) -> Tree:
        """The tree rooted so that each split is one clade, and the smaller of its two sides."""
        return self.rerooted(int(np.count_nonzero(2 * self.size >= self.n)) - 1)

    @cached_property
    def _joins(self) -> tuple[NDArray[np.int32], Ints]:
        """A table of the clades that join two leaves, and the row to use for each distance.

        Row k has the clade that joins each place to the one 2ᵏ on.
        """
        n, parent = self.n, self.forest.parent
        start = np.append(self.place, self.start)
        later = np.flatnonzero((parent >= 0) & (start > start[parent]))
        table = np.zeros(((n - 1).bit_length(), n), dtype=np.int32)
        table[0, start[later] - 1] = parent[later] - n
        for k in range(1, len(table)):
            half = 1 << k - 1
            np.minimum(table[k - 1, :-half], table[k - 1, half:], out=table[k, :-half])
        return table.ravel(), np.frexp(np.maximum(np.arange(n), 1))[1].astype(np.int64) - 1

    def joining(self, left: Ints, right: Ints) -> Ints:
        """The smallest clade that holds the leaves at two places, with left < right."""
        table, rows = self._joins
        row = rows.take(right - left, mode="clip")
        at = row * self.n
        return np.minimum(table.take(at + left), table.take(at + right - (1 << row), mode="clip"))


class Best(NamedTuple):
    """For each clade, its best match in the other tree. With none, that is the root."""

    information: Floats
    match: Ints
    shared: Ints
    """How many leaves the two have in common."""


def best_matches(a: Tree, b: Tree, placements: Ints, *, rooted: bool) -> Best:
    """For each row and each clade u of a, the greatest J(u, v), and the smallest v that gives it.

    A row says where each of a's places stands among b's. For a given overlap J falls as v grows,
    so v need only be the smallest clade that holds its part of u. That is one that joins two of
    u's leaves which are neighbours in b, or else the smallest parent of one leaf.
    """
    n, rows = a.n, len(placements)
    size = np.tile(a.size[1:], rows)
    start = (a.start[1:] + n * np.arange(rows)[:, None]).ravel()
    parent = b.forest.parent[b.leaves] - n
    best = Best(np.zeros(len(size)), np.zeros_like(size), size.copy())
    for some in batches(size, _AT_ONCE):
        sizes = size[some]
        owner, member = expand(start[some], start[some] + sizes)
        offset = owner * n
        keys = np.sort(offset + placements.take(member))
        place, ends = keys - offset, np.cumsum(sizes)
        v = b.joining(place, np.roll(place, -1))
        v[ends - 1] = np.maximum.reduceat(parent.take(place), ends - sizes)
        mine = Best(best.information[some], best.match[some], best.shared[some])
        _improve(mine, keys, owner, sizes, b, v, signed=True)
        if not rooted:
            # A split also matches one that it avoids, but no better than if they had no overlap.
            rivals = _rivals(sizes, mine.information, b)
            for part in batches(rivals, _AT_ONCE):
                owner, other = expand(np.ones_like(rivals[part]), 1 + rivals[part])
                _improve(mine, keys, owner + part.start, sizes, b, other, signed=False)
    return Best._make(column.reshape(rows, -1) for column in best)


def _improve(
    best: Best, keys: Ints, u: Ints, sizes: Ints, b: Tree, v: Ints, *, signed: bool
) -> None:
    """Improve `best` by the pairs (u, v). `keys` has u × n + place for all members, rising."""
    n, size_u, size_v = b.n, sizes.take(u), b.size.take(v)
    low = u * n + b.start.take(v)
    shared = np.searchsorted(keys, low + size_v) - np.searchsorted(keys, low)
    found = information(size_u, size_v, shared, n)
    found *= shared * n > size_u * size_v if signed else shared * n != size_u * size_v
    before = best.information.copy()
    np.maximum.at(best.information, u, found)
    top = np.flatnonzero((found > 0) & (found >= best.information.take(u) - _ROUNDING))
    chosen = np.where(best.information > before + _ROUNDING, 0, best.match * (n + 1) + best.shared)
    np.maximum.at(chosen, u[top], v[top].astype(np.int64) * (n + 1) + shared[top])
    best.match[:], best.shared[:] = np.divmod(chosen, n + 1)


def _rivals(sizes: Ints, so_far: Floats, b: Tree) -> Ints:
    """How many of b's largest clades could do better by sharing no leaf: a binary search."""
    found = np.zeros_like(sizes)
    if not b.clades:
        return found
    hopeful = np.flatnonzero(information(sizes, b.size[1], found, b.n) > so_far)
    size, least, count = sizes[hopeful], so_far[hopeful], np.zeros_like(hopeful)
    for bit in reversed(range(b.clades.bit_length())):
        more = np.minimum(count + (1 << bit), b.clades)
        count = np.where(information(size, b.size[more], 0 * size, b.n) > least, more, count)
    found[hopeful] = count
    return found


def matched(a: Tree, b: Tree, *, rooted: bool) -> Best:
    """The best match in b of each clade of a, the root's included. Unrooted trees are centred."""
    best = best_matches(a, b, b.place[a.leaves][None], rooted=rooted)
    return Best(*map(np.append, (0.0, 0, a.n), best))


def totals(a: Tree, b: Tree, in_b: Best, in_a: Best) -> Totals:
    """The sums from which NMI and AMI follow. I is the mean of the two sides' sums, as H is."""
    mean = float(in_b.information.sum() + in_a.information.sum()) / 2
    return Totals(mean, mean, float(a.entropies.sum()), float(b.entropies.sum()))


def partners(a: Tree, b: Tree, in_b: Best, in_a: Best) -> Ints:
    """For each clade of a, the clade of b that is the same one for telling changes, or −1.

    Each is the other's best match, and they share over half of their union.
    """
    mutual = in_a.match[in_b.match] == np.arange(len(a.size))
    return np.where(mutual & (3 * in_b.shared > a.size + b.size[in_b.match]), in_b.match, -1)


def work(a: Tree, b: Tree) -> int:
    """The sum of the clades' sizes, which the time of one scoring follows."""
    return int(a.size[1:].sum() + b.size[1:].sum())


def placed_at_random(
    a: Tree, b: Tree, rng: np.random.Generator, total: int | None, *, rooted: bool
) -> Iterator[Floats]:
    """I for so many random placements of the leaves, or for all, some at a time."""
    if a.size.tobytes() > b.size.tobytes():
        a, b = b, a  # so that the draws do not depend on which side is which
    n, step = a.n, max(4 * _AT_ONCE // max(work(a, b), a.n), 1)
    every = np.array(list(itertools.permutations(range(n)))) if total is None else None
    total = math.factorial(n) if total is None else total
    for done in range(0, total, step):
        if every is None:
            rows = rng.permuted(np.tile(np.arange(n), (min(step, total - done), 1)), axis=1)
        else:
            rows = every[done : done + step]
        there = best_matches(a, b, rows, rooted=rooted).information
        back = best_matches(b, a, np.argsort(rows, axis=1), rooted=rooted).information
        yield (there.sum(axis=1) + back.sum(axis=1)) / 2


def expected_information(a: Tree, b: Tree, observed: Totals, *, rooted: bool) -> float:
    """E, the mean of I over the placements: of all, or of as many as AMI's precision needs.

    The spread of one draw falls as 1/n. So the first round is long for a small tree, whose rare
    high draws a short one would miss, and one draw is enough for a very large tree.
    """
    rng, drawn = np.random.default_rng(0), np.empty(0)
    if not (a.clades and b.clades):
        return 0.0
    if a.n <= EXACT_LEAVES:
        return float(np.concatenate([*placed_at_random(a, b, rng, None, rooted=rooted)]).mean())
    needed = 1 if a.n > 20_000 else 2 + 1_500 // a.n
    while len(drawn) < needed:
        more = placed_at_random(a, b, rng, needed - len(drawn), rooted=rooted)
        drawn = np.concatenate([drawn, *more])
        room = observed.entropy - drawn.mean()
        if len(drawn) > 1 and room > 1e-9:
            spread = drawn.std(ddof=1) * (observed.entropy - observed.information) / room**2
            needed = min(math.ceil((spread / STANDARD_ERROR) ** 2), 4 * len(drawn))
    return float(drawn.mean())


def clustering_information(a: Tree, b: Tree) -> float:
    """Smith's mutual clustering information of two centred trees, in bits.

    It pairs the splits one to one so that the sum of their information is greatest.
    """
    from scipy.optimize import linear_sum_assignment

    clade, place = expand(a.start[1:], a.start[1:] + a.size[1:])
    before = np.zeros((a.clades, a.n + 1), dtype=np.int64)
    before[clade, 1 + places(b.leaves, b.n)[a.leaves[place]]] = 1
    np.cumsum(before, axis=1, out=before)
    shared = before[:, b.start[1:] + b.size[1:]] - before[:, b.start[1:]]
    table = information(a.size[1:, None], b.size[None, 1:], shared, a.n)
    return float(table[linear_sum_assignment(table, maximize=True)].sum() / math.log(2))
