"""Structural dissimilarity: the fewest links to add and remove to make two diagrams alike.

It is the links of both diagrams, less twice the most that any pairing of items has in common.
The smaller order is padded with unrelated items.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from posim_nb.measures.classical.bounds import MAX_GROUP, Bounds, Deadline, exactly
from posim_nb.measures.classical.metrics import positions
from posim_nb.measures.classical.relations import MAX_LINKS, is_total, links_obstacle
from posim_nb.measures.classical.solver import Program, minimum
from posim_nb.orders.arrays import Ints, places
from posim_nb.orders.rankings import Intervals, Ranking, simplest
from posim_nb.orders.structure import Structure

MAX_LINK_PAIRS = 5_000
_HASH_ROUNDS = 16


def structural(a: Structure, b: Structure, deadline: Deadline) -> Bounds:
    """Bounds on the structural dissimilarity."""
    if not (a.n and b.n):
        return exactly(sum(order.link_count for order in (a, b) if order.n))
    a, b = simplest(a), simplest(b)
    if obstacle := links_obstacle(a) or links_obstacle(b):
        if isinstance(a, Intervals) and isinstance(b, Intervals):
            return Bounds(abs(a.link_count - b.link_count), a.link_count + b.link_count, obstacle)
        return Bounds(0, a.related + b.related, obstacle)
    links = a.link_count + b.link_count
    for chain, other in ((a, b), (b, a)):
        if is_total(chain) and chain.n >= other.n:
            return exactly(links - 2 * _most_in_paths(other))

    n = max(a.n, b.n)
    most = min(
        int(np.minimum(*(np.sort(np.pad(degree, (0, n - len(degree)))) for degree in pair)).sum())
        for pair in zip(_degrees(a), _degrees(b), strict=True)
    )
    bounds = Bounds(links - 2 * most, links)
    for partner in _pairings(a, b, deadline):
        bounds &= Bounds(0, links - 2 * _common(a, b, partner))
        if bounds.exact:
            return bounds
        if deadline.passed:
            break
    return by_solver(a, b, bounds, deadline)


def _most_in_paths(order: Structure) -> int:
    """The most links that one long chain can hold: no two may share an upper or a lower end."""
    if isinstance(order, Ranking):
        return int(np.minimum(order.sizes[:-1], order.sizes[1:]).sum())
    upper, lower = (end.astype(np.int32) for end in order.links())
    graph = sparse.csr_array((np.ones(len(upper)), (upper, lower)), shape=(order.n, order.n))
    return int(np.count_nonzero(sparse.csgraph.maximum_bipartite_matching(graph) >= 0))


def _degrees(order: Structure) -> tuple[Ints, Ints]:
    """Each item's children and parents. Paired items share no more than the fewer of each."""
    if isinstance(order, Ranking):
        sizes = np.pad(order.sizes, 1)
        return sizes[order.bucket + 2], sizes[order.bucket]
    upper, lower = order.links()
    return np.bincount(upper, minlength=order.n), np.bincount(lower, minlength=order.n)


def _pairings(a: Structure, b: Structure, deadline: Deadline) -> Iterator[Ints]:
    """Likely pairings, as the item of b for each item of a. Numbers past n are the padding."""
    n = max(a.n, b.n)
    yield np.arange(n)
    level_a, level_b = (np.pad(x.levels, (0, n - x.n), constant_values=n + 1) for x in (a, b))
    yield np.argsort(level_b, kind="stable")[positions(level_a)]

    # As many as can be on the same level, and the rest as they come.
    seat_a, seat_b = (
        level * n + positions(level) - np.searchsorted(np.sort(level), level)
        for level in (level_a, level_b)
    )
    _, in_a, in_b = np.intersect1d(seat_a, seat_b, assume_unique=True, return_indices=True)
    partner = np.full(n, -1)
    partner[in_a] = in_b
    yield _completed(partner)
    if max(a.link_count, b.link_count) <= MAX_LINKS:
        yield _completed(np.pad(_by_shape(a, b, deadline), (0, n - a.n), constant_values=-1))


def _completed(partner: Ints) -> Ints:
    """Give each item that has the partner −1 one of those left over."""
    partner[partner < 0] = np.flatnonzero(places(partner[partner >= 0], len(partner)) < 0)
    return partner


def _common(a: Structure, b: Structure, partner: Ints) -> int:
    """How many links of a are links of b under a pairing. A ranking's links are never listed."""
    n = len(partner)
    if isinstance(b, Ranking):
        bucket = np.pad(b.bucket, (0, n - b.n), constant_values=-2)[partner[: a.n]]
        if isinstance(a, Ranking):
            # Each item of one cell of the table of buckets links to each of the next on its
            # diagonal. The width leaves a gap round the padding, whose bucket is −2.
            width = len(b.sizes) + 4
            cells, size = np.unique(a.bucket * width + bucket, return_counts=True)
            _, here, there = np.intersect1d(cells + width + 1, cells, return_indices=True)
            return int(size[here] @ size[there])
        upper, lower = a.links()
        return int(np.count_nonzero(bucket[upper] + 1 == bucket[lower]))
    if isinstance(a, Ranking):
        return _common(b, a, places(partner, n))
    (upper, lower), (top, bottom) = a.links(), b.links()
    return int(np.isin(partner[upper] * n + partner[lower], top * n + bottom).sum())


def _surroundings(order: Structure, deadline: Deadline) -> list[int]:
    """A hash for each item of the diagram around it, which tells apart more than its subtree."""
    upper, lower = order.links()
    colour = np.ones(order.n, dtype=np.uint64)
    for _ in range(_HASH_ROUNDS):
        if deadline.passed:
            break
        seen = (colour ^ colour >> np.uint64(29)) * np.uint64(0x9E3779B97F4A7C15)
        colour = seen.copy()
        np.add.at(colour, upper, seen[lower] * np.uint64(0x2545F4914F6CDD1D))
        np.add.at(colour, lower, seen[upper] * np.uint64(0x5851F42D4C957F2D))
    return colour.tolist()


def _children(
    order: Structure, shapes: dict[tuple[int, ...], int], deadline: Deadline
) -> list[list[int]]:
    """Each item's children, and last the roots, sorted so that like subtrees line up.

    `shapes` numbers the shapes of subtrees, and is shared by the two sides.
    """
    upper, lower = order.links()
    children: list[list[int]] = [[] for _ in range(order.n)]
    for x, y in zip(upper.tolist(), lower.tolist(), strict=True):
        children[x].append(y)
    children.append(np.flatnonzero(order.above == 0).tolist())
    below, colour, shape = order.below.tolist(), _surroundings(order, deadline), [0] * (order.n + 1)
    for x in [*np.argsort(order.below).tolist(), order.n]:
        if deadline.passed:
            break
        children[x].sort(key=lambda y: (-below[y], shape[y], colour[y]))
        shape[x] = shapes.setdefault(tuple(shape[y] for y in children[x]), len(shapes))
    return children


def _by_shape(a: Structure, b: Structure, deadline: Deadline) -> Ints:
    """Each item's partner in b, or −1, from the roots down. It finds any match of two forests."""
    shapes: dict[tuple[int, ...], int] = {}
    sides = [_children(order, shapes, deadline) for order in (a, b) if not deadline.passed]
    partner, taken, pairs = [-1] * a.n, [False] * b.n, [(a.n, b.n)]
    for x, y in pairs:  # it grows as we go
        if deadline.passed:
            break
        free_a = [child for child in sides[0][x] if partner[child] < 0]
        free_b = [child for child in sides[1][y] if not taken[child]]
        for left, right in zip(free_a, free_b, strict=False):
            partner[left], taken[right] = right, True
            pairs.append((left, right))
    return np.array(partner, dtype=np.int64)


class _Twins(NamedTuple):
    """A diagram in which items with the same parents and children are one node of some size."""

    size: Ints
    upper: Ints
    lower: Ints


def _twins(order: Structure) -> _Twins:
    linked = np.zeros((order.n, order.n), dtype=bool)
    linked[order.links()] = True
    neighbours = np.hstack([linked, linked.T])
    _, first, size = np.unique(neighbours, axis=0, return_index=True, return_counts=True)
    return _Twins(size, *np.nonzero(linked[np.ix_(first, first)]))


def by_solver(a: Structure, b: Structure, known: Bounds, deadline: Deadline) -> Bounds:
    """Tighten the bounds on the structural dissimilarity with an integer program.

    x[u, V] gives item u of one side to the twins V of the other. y[e, F] says that link e
    coincides with one of the links F between two groups of twins.
    """
    if max(a.n, b.n) > MAX_GROUP:
        return known.blocked(f"The search takes orders of up to {MAX_GROUP} items.")
    links = a.link_count + b.link_count
    a, twins = min(
        (a, _twins(b)), (b, _twins(a)), key=lambda way: way[0].link_count * len(way[1].upper)
    )
    if (pairs := a.link_count * len(twins.upper)) > MAX_LINK_PAIRS:
        return known.blocked(
            f"There are {pairs:,} ways to pair one link with another, "
            f"and the search takes up to {MAX_LINK_PAIRS:,}."
        )

    def ends(end: Ints, nodes: int) -> sparse.csr_array:
        """Which links have each node as this end."""
        return sparse.csr_array(end == np.arange(nodes)[:, None], dtype=float)

    eye, kron, n, groups = sparse.identity, sparse.kron, a.n, len(twins.size)
    rows = [[kron(eye(n), np.ones((1, groups))), None], [kron(np.ones((1, n)), eye(groups)), None]]
    for end, twin_end, far_end in zip(a.links(), twins[1:], twins[:0:-1], strict=True):
        own, other = ends(end, n), ends(twin_end, groups)
        # A link coincides only with one that has its partner at the same end, and at most once.
        rows.append([-kron(own.T, eye(groups)), kron(eye(len(end)), other)])
        # An item's links to one group of twins are no more than the group has members.
        room = other.T * twins.size[far_end, None]
        rows.append([-kron(eye(n), room), kron(own, eye(len(twin_end)))])
    matrix = sparse.block_array(rows).tocsr()
    ceiling = np.zeros(matrix.shape[0])
    ceiling[:n], ceiling[n : n + groups] = 1, twins.size
    cost = np.append(np.zeros(n * groups), -np.ones(pairs))
    ones = np.ones(len(cost))
    program = Program(0 * ones, ones, matrix, ceiling - np.inf, ceiling)
    start = Bounds((known.low - links) // 2, (known.high - links) // 2)
    least = minimum(program, cost, start, deadline)
    return Bounds(links + 2 * least.low, links + 2 * least.high, least.obstacle)
