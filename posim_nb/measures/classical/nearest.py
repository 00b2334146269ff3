"""The least distance between an extension of one order and an extension of the other."""

from __future__ import annotations

import numpy as np

from posim_nb.measures.classical.bounds import MAX_GROUP, Bounds, Deadline, exactly
from posim_nb.measures.classical.greedy import following, nearest_by_footrule
from posim_nb.measures.classical.metrics import Metric, positions
from posim_nb.measures.classical.programs import least_distance
from posim_nb.measures.classical.relations import dense_obstacle, is_total, skeleton, tangles
from posim_nb.measures.overlaps import pair_counts
from posim_nb.orders.rankings import Intervals, Ranking, simplest
from posim_nb.orders.structure import Structure


def nearest(a: Structure, b: Structure, metric: Metric, deadline: Deadline) -> Bounds:
    """Bounds on the least distance between any two extensions.

    Solved for each tangle, a group of items on which the two orders make a cycle.

    The tangles can be listed one after another in a way that suits both orders, and mixing
    two of them never lowers either metric. So their distances add up, and the rest cost 0.
    """
    a, b = simplest(a), simplest(b)
    whole = without_search(a, b, metric)
    if whole.exact:
        return whole
    if obstacle := dense_obstacle(a, b):
        return whole.blocked(obstacle)

    total, unsolved = exactly(0), []
    for items in tangles(skeleton(a), skeleton(b)):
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
    """The closed form where there is one, and else what sorting and counting show."""
    if isinstance(a, Ranking) and isinstance(b, Ranking):
        return exactly(metric.nearest_of_rankings(a, b))
    for total, other in ((a, b), (b, a)):
        if metric is Metric.FOOTRULE and is_total(total) and isinstance(other, Intervals):
            return exactly(metric.between(total.above, nearest_by_footrule(other, total.above)))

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
