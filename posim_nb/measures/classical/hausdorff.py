"""The greatest distance from an extension of either order to the closest of the other's."""

from __future__ import annotations

import numpy as np

from posim_nb.measures.classical.bounds import MAX_GROUP, Bounds, Deadline, exactly
from posim_nb.measures.classical.ideals import farthest_by_trial
from posim_nb.measures.classical.metrics import Metric, positions
from posim_nb.measures.classical.nearest import following, nearest, without_search
from posim_nb.measures.classical.programs import most_contradicted
from posim_nb.measures.classical.relations import (
    Skeleton,
    conflicts,
    dense_obstacle,
    is_total,
    skeleton,
)
from posim_nb.measures.overlaps import overlap, pair_counts, shared_above
from posim_nb.orders.rankings import Ranking, simplest
from posim_nb.orders.structure import Structure


def hausdorff(a: Structure, b: Structure, metric: Metric, deadline: Deadline) -> Bounds:
    """Bounds on the larger of the two directions. One that cannot be the larger is not searched."""
    a, b = simplest(a), simplest(b)
    # From a total order the distance is the nearest one, which the other direction covers.
    ways = [(x, y) for x, y in ((a, b), (b, a)) if not is_total(x)] or [(a, b)]
    first = [_without_search(x, y, metric, deadline) for x, y in ways]
    found = exactly(max(bounds.low for bounds in first))
    for (source, target), bounds in sorted(zip(ways, first, strict=True), key=lambda w: -w[1].high):
        if bounds.high > found.low:
            found |= _farthest(source, target, metric, bounds, deadline)
    return found


def _farthest(
    source: Structure, target: Structure, metric: Metric, known: Bounds, deadline: Deadline
) -> Bounds:
    """Bounds on the distance from the farthest extension of the source to the target.

    It adds up over the parts that both orders can keep in one sequence.
    """
    if obstacle := dense_obstacle(source, target):
        return known.blocked(obstacle)
    if deadline.passed:
        return known
    total, unsolved = exactly(0), []
    for items in conflicts(_tiers(source), skeleton(target)):
        if deadline.passed:
            total += Bounds(0, metric.diameter(len(items)))
            continue
        parts = simplest(source.take(items)), simplest(target.take(items))
        bounds = _without_search(*parts, metric, deadline)
        if not (bounds.exact or deadline.passed):
            bounds = _by_opposing(*parts, metric, bounds, deadline)
        if bounds.exact or len(items) <= MAX_GROUP or is_total(parts[0]):
            unsolved.append((parts, bounds))
        else:
            total += bounds.blocked(
                f"A group of {len(items):,} items does not split, "
                f"and the search takes groups of up to {MAX_GROUP}."
            )
    for parts, bounds in unsolved:
        futile = bounds.exact or total.obstacle or deadline.passed
        total += bounds if futile else _search(*parts, metric, bounds, deadline)
    return known & total


def _search(
    source: Structure, target: Structure, metric: Metric, known: Bounds, deadline: Deadline
) -> Bounds:
    if is_total(source):
        return known & nearest(source, target, metric, deadline)
    # For these targets, the distance to the closest extension counts the fixed bits that differ.
    if is_total(target) or (metric is Metric.KENDALL and isinstance(target, Ranking)):
        return most_contradicted(source, target, metric, known, deadline)
    return farthest_by_trial(source, target, metric, known, deadline)


def _tiers(order: Structure) -> Skeleton:
    """The finest split in which each tier precedes all of the next. A tier is made one cycle."""
    n, listing = order.n, np.argsort(order.above)
    size = np.arange(1, n + 1)
    ends_tier = np.cumsum((order.below - order.above)[listing]) == size * (n - size)
    hub = n + np.cumsum(ends_tier) - ends_tier
    hubs = np.arange(n, hub[-1] + 1)
    upper, lower = (
        np.concatenate([hubs[:-1], hub, listing]),
        np.concatenate([hubs[1:], listing, hub]),
    )
    return Skeleton(n, n + len(hubs), upper, lower)


def _without_search(
    source: Structure, target: Structure, metric: Metric, deadline: Deadline
) -> Bounds:
    """Return bounds on the farthest distance: exact by a closed form, or else from counting."""
    if isinstance(source, Ranking) and isinstance(target, Ranking):
        return exactly(metric.farthest_of_rankings(source, target))
    n, (shared, pairs) = source.n, overlap(source, target)
    # A pair is at risk if the target relates it and the source does not do so too.
    at_risk, heads = pairs.inverted + pairs.only_b, np.flatnonzero(shared < target.below)
    if not at_risk:
        return exactly(0)

    # Put the upper end of such a pair as late as can be and the lower end as early. To mend
    # that, each item between them has to pass one of the two.
    x = int(heads[source.below[heads].argmin()])
    lost = np.setdiff1d(target.down_set(x), source.down_set(x))
    low = int(n - 1 - source.below[x] - source.above[lost].min())

    # A ranking can follow the source in all other pairs. Any order can in those that agree.
    high = at_risk if isinstance(target, Ranking) else n * (n - 1) // 2 - pairs.agree
    if not (isinstance(target, Ranking) or deadline.passed):
        # Leave out one end of each pair at risk, and the target can follow all the rest.
        tails = shared_above(source, target) < target.above
        kept = (np.flatnonzero(shared == target.below), np.flatnonzero(~tails))
        high -= max(
            _open_pairs(source.take(rest), target.take(rest)) if len(rest) > 1 else 0
            for rest in kept
        )
    return Bounds(metric.at_least(low), min(metric.at_most(high), metric.diameter(n)))


def _open_pairs(a: Structure, b: Structure) -> int:
    """How many pairs two extensions might disagree on."""
    return a.n * (a.n - 1) // 2 - pair_counts(a, b).agree


def _by_opposing(
    source: Structure, target: Structure, metric: Metric, known: Bounds, deadline: Deadline
) -> Bounds:
    """Raise the low bound with extensions of the source that follow the target's reverse."""
    graph, wish = skeleton(source), positions(target.below - target.above)
    for from_top in (True, False):
        contrary = None if known.exact else following(graph, wish, deadline, from_top=from_top)
        if contrary is not None:
            known &= Bounds(without_search(Ranking(contrary), target, metric).low, known.high)
    return known
