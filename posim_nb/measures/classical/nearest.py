"""The least distance between an extension of one order and an extension of the other."""

from __future__ import annotations

from heapq import heapify, heappop, heappush

import numpy as np

from posim_nb.measures.classical.bounds import MAX_GROUP, Bounds, Deadline, exactly
from posim_nb.measures.classical.metrics import Metric, positions
from posim_nb.measures.classical.programs import least_distance
from posim_nb.measures.classical.relations import (
    Skeleton,
    conflicts,
    dense_obstacle,
    is_total,
    skeleton,
)
from posim_nb.measures.overlaps import pair_counts
from posim_nb.orders.arrays import Ints, places
from posim_nb.orders.rankings import Intervals, Ranking, simplest
from posim_nb.orders.structure import Structure


def nearest(a: Structure, b: Structure, metric: Metric, deadline: Deadline) -> Bounds:
    """Bounds on the least distance between any two extensions.

    It is solved for each group of items on which the two orders make a cycle. The groups can be
    listed one after another in a way that suits both orders, and mixing two of them never lowers
    either metric. So their distances add up, and the rest cost 0.
    """
    a, b = simplest(a), simplest(b)
    whole = without_search(a, b, metric)
    if whole.exact:
        return whole
    if obstacle := dense_obstacle(a, b):
        return whole.blocked(obstacle)

    total, unsolved = exactly(0), []
    for items in conflicts(skeleton(a), skeleton(b)):
        bounds = Bounds(metric.at_least(1), metric.diameter(len(items)))
        if bounds.exact or deadline.passed:
            total += bounds
            continue
        part_a, part_b = simplest(a.take(items)), simplest(b.take(items))
        bounds &= without_search(part_a, part_b, metric)
        bounds = _by_following(part_a, part_b, metric, bounds, deadline)
        if bounds.exact or len(items) > MAX_GROUP:
            total += bounds.blocked(
                f"The orders conflict over a group of {len(items):,} items, "
                f"and the search takes groups of up to {MAX_GROUP}."
            )
        else:
            unsolved.append((part_a, part_b, bounds))

    for part_a, part_b, bounds in unsolved:
        futile = total.obstacle or deadline.passed
        total += bounds if futile else least_distance(part_a, part_b, metric, bounds, deadline)
    return whole & total


def without_search(a: Structure, b: Structure, metric: Metric) -> Bounds:
    """Return bounds on the least distance: exact by a closed form, or from sorting and counting."""
    if isinstance(a, Ranking) and isinstance(b, Ranking):
        return exactly(metric.nearest_of_rankings(a, b))
    for total, other in ((a, b), (b, a)):
        if metric is Metric.FOOTRULE and is_total(total) and isinstance(other, Intervals):
            return exactly(metric.between(total.above, _nearest_by_footrule(other, total.above)))

    # Item x can only stand from place above[x] to place n − 1 − below[x]. Each place that it
    # is forced to drop takes an inversion, and counts twice in the footrule: another item rises.
    forced = max(
        int(np.maximum(x.above + y.below - (a.n - 1), 0).sum()) for x, y in ((a, b), (b, a))
    )
    forced *= 1 if metric is Metric.KENDALL else 2
    low = max(metric.at_least(pair_counts(a, b).inverted), forced)
    middle_a, middle_b = a.above - a.below, b.above - b.below
    high = metric.between(positions(middle_a, middle_b), positions(middle_b, middle_a))
    return Bounds(low, high)


def _by_following(
    a: Structure, b: Structure, metric: Metric, bounds: Bounds, deadline: Deadline
) -> Bounds:
    """Lower the upper bound: each side in turn follows the other's latest extension."""
    if bounds.exact:
        return bounds
    graphs, start = (skeleton(a), skeleton(b)), positions(a.above - a.below + b.above - b.below)
    for from_top in (True, False):
        for turns in (graphs, graphs[::-1]):
            latest = start
            for turn, graph in enumerate([*turns, turns[0]]):
                reply = following(graph, latest, deadline, from_top=from_top)
                if reply is None:
                    return bounds
                if turn:
                    bounds &= Bounds(0, metric.between(latest, reply))
                if bounds.exact:
                    return bounds
                latest = reply
    return bounds


def following(
    graph: Skeleton, wish: Ints, deadline: Deadline, *, from_top: bool = True
) -> Ints | None:
    """An extension that always takes the free item that is first in `wish`. None if time is up.

    Both are given as each item's position. From the bottom it takes the one that is last.
    """
    n, nodes, upper, lower = graph
    if not from_top:
        turned = following(Skeleton(n, nodes, lower, upper), n - 1 - wish, deadline)
        return None if turned is None else n - 1 - turned
    if deadline.passed:
        return None

    # Nodes are renamed by their priority, in which the hidden ones come first.
    hidden = nodes - n
    priority = np.append(wish + hidden, np.arange(hidden))
    upper, lower = priority[upper], priority[lower]
    by_upper = np.argsort(upper)
    children = lower[by_upper].tolist()
    first = np.searchsorted(upper[by_upper], np.arange(nodes + 1)).tolist()
    parents = np.bincount(lower, minlength=nodes)
    free, waiting = np.flatnonzero(parents == 0).tolist(), parents.tolist()
    heapify(free)
    listing = []
    for step in range(nodes):
        if step % 4096 == 0 and deadline.passed:
            return None
        x = heappop(free)
        if x >= hidden:
            listing.append(x - hidden)
        for y in children[first[x] : first[x + 1]]:
            waiting[y] -= 1
            if not waiting[y]:
                heappush(free, y)
    return places(np.array(listing), n)[wish]


def _nearest_by_footrule(intervals: Intervals, wish: Ints) -> Ints:
    """The extension of an interval order with the least footrule to a total one, in O(n log n).

    The footrule is twice the sum of the items' delays. So each place goes to a free item that
    is due, if there is one, and among equals to the one that ends first: it frees the most.
    """
    n, due_at = intervals.n, wish.tolist()
    low, high = intervals.low.tolist(), intervals.high.tolist()
    by_start = np.argsort(intervals.low)[::-1].tolist()
    by_end = np.argsort(intervals.high)[::-1].tolist()
    wished = places(wish, n).tolist()
    position, is_free = [-1] * n, [False] * n
    due: list[tuple[int, int]] = []
    for place in range(n):
        while position[by_end[-1]] >= 0:
            by_end.pop()
        if is_free[x := wished[place]] and position[x] < 0:
            heappush(due, (high[x], x))
        while by_start and low[by_start[-1]] <= high[by_end[-1]]:
            is_free[x := by_start.pop()] = True
            if due_at[x] <= place:
                heappush(due, (high[x], x))
        position[heappop(due)[1] if due else by_end[-1]] = place
    return np.array(position, dtype=np.int64)
