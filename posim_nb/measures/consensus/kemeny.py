"""Kemeny's consensus, with ties: the ranking that disagrees least with the lists.

For each list that holds both items of a pair, the opposite way costs 1, and a tie on one side
only costs ½. Costs are doubled here, to be whole.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from posim_nb.measures.classical.bounds import Deadline
from posim_nb.orders.arrays import Ints, places, sorted_by
from posim_nb.orders.dense_ranks import dense_ranks
from posim_nb.progress import Tick, no_tick

Counts = NDArray[np.int32]
MOST_PROVED = 60  # items in one block: the solver did not finish 100 in 40 seconds


class Kemeny(NamedTuple):
    bucket: Ints
    cost: float
    bound: float
    """No ranking costs less. It equals `cost` if that is proved to be the least."""
    timed_out: bool


def kemeny(
    wins: Counts, both: Counts, start: Ints, deadline: Deadline, tick: Tick = no_tick
) -> Kemeny:
    """Improve the buckets `start` by local steps, and then try for a proof.

    The search also starts from `start` with its best ties, and cut into three. For the proof,
    the ranking is cut wherever every pair across the cut is at its least cost already.
    Each block between two cuts can then be solved on its own.

    >>> wins = np.array([[0, 1], [2, 0]])
    >>> kemeny(wins, wins + wins.T, np.array([0, 1]), Deadline(1))
    Kemeny(bucket=array([1, 0]), cost=1.0, bound=1.0, timed_out=False)
    """
    above, tied = both - wins + wins.T, wins + wins.T  # x above y, and x tied with y
    search = _Search(above, tied, deadline, tick)
    starts = search.tied_anew(start, start), start, dense_ranks(3 * start // (start.max() + 1))
    bucket = min(map(search.moved, starts), key=search.cost)
    while search.cost(again := search.tied_anew(bucket, start)) < search.cost(bucket):
        bucket = search.moved(again)
    least = np.minimum(np.minimum(above, above.T), tied)
    excess = _costs(above, tied, bucket) - least
    bound, blocks = _total(least), _blocks(excess, bucket)
    if all(len(block) <= MOST_PROVED for block in blocks):
        bucket = bucket * MOST_PROVED
        for block in blocks:
            inside = np.ix_(block, block)
            if (best := _optimum(above[inside], tied[inside], deadline, tick)) is None:
                break
            extra = (_costs(above[inside], tied[inside], best) - least[inside]).sum()
            bound += int(extra) // 2
            if extra < excess[inside].sum():
                bucket[block] = bucket[block].min() + best
        bucket = dense_ranks(bucket)
    cost = search.cost(bucket)
    return Kemeny(bucket, cost / 2, bound / 2, deadline.passed and bound < cost)


def _costs(above: Counts, tied: Counts, bucket: Ints) -> Counts:
    """Return each pair's cost under a ranking, in a symmetric table."""
    is_above = bucket[:, None] < bucket
    return np.where(is_above, above, np.where(is_above.T, above.T, tied))


def _total(costs: Counts) -> int:
    return int(costs.sum(dtype=np.int64)) // 2


class _Search:
    """A local search, which ends at the deadline."""

    def __init__(self, above: Counts, tied: Counts, deadline: Deadline, tick: Tick) -> None:
        self.above, self.tied, self.deadline, self.tick = above, tied, deadline, tick
        self.into, self.out_of = tied - above, above.T - tied

    def cost(self, bucket: Ints) -> int:
        return _total(_costs(self.above, self.tied, bucket))

    def tied_anew(self, bucket: Ints, start: Ints) -> Ints:
        """Return the best buckets in the items' sequence. Single moves cannot join two ties."""
        listing, n = sorted_by(bucket, start), len(bucket)
        change = self.into.T[listing].take(listing, axis=1)
        inside, least = np.zeros((2, n + 1), dtype=np.int64)  # of a tie from i on; of the first i
        opening = [0] * (n + 1)
        for j in range(n):
            inside[:j] += change[j, :j][::-1].cumsum()[::-1]
            totals = least[: j + 1] + inside[: j + 1]
            opening[j + 1] = j - int(totals[::-1].argmin())
            least[j + 1] = totals[opening[j + 1]]
        opens, end = np.zeros(n, dtype=np.int64), n
        while end:
            opens[end := opening[end]] = 1
        return (opens.cumsum() - 1)[places(listing, n)]

    def moved(self, start: Ints) -> Ints:
        """Return the buckets once no item gains by a move into any bucket or gap.

        A slot is 2b + 1 for bucket b, and 2b for the gap before it. From one slot to the next,
        the cost changes by a sum over one bucket, so a running sum prices every move.
        """
        bucket, settled, n = start.copy(), 0, len(start)
        steps, listing = np.zeros(2 * n + 1), np.argsort(start, kind="stable").tolist()
        while settled < n and not self.deadline.passed:
            for x in listing:
                steps[1::2] = np.bincount(bucket, self.into[x], n)
                steps[2::2] = np.bincount(bucket, self.out_of[x], n)
                prices, now = steps.cumsum(), 2 * bucket[x] + 1
                settled += 1
                if (lowest := prices.min()) < prices[now]:
                    cheapest = np.flatnonzero(prices == lowest)
                    slots = 2 * bucket + 1
                    slots[x] = cheapest[np.abs(cheapest - now).argmin()]
                    used = np.zeros(2 * n + 1, dtype=np.int64)
                    used[slots] = 1
                    bucket, settled = used.cumsum()[slots] - 1, 1
                if settled == n:
                    break
            self.tick()
        return bucket


def _blocks(excess: Counts, bucket: Ints) -> list[Ints]:
    """Return the runs of buckets that pairs above their least cost hold together."""
    reach = np.arange(bucket.max() + 1)
    np.maximum.at(
        reach, bucket, np.broadcast_to(bucket, excess.shape).max(1, where=excess > 0, initial=0)
    )
    is_last = np.maximum.accumulate(reach) == np.arange(len(reach))
    block = (np.cumsum(is_last) - is_last)[bucket]
    return [np.flatnonzero(block == each) for each in sorted(set(block[excess.any(axis=1)]))]


def _optimum(above: Counts, tied: Counts, deadline: Deadline, tick: Tick) -> Ints | None:
    """Return the best buckets by an integer program, or None if time runs out.

    s[x, y] says that x is above y. A ranking has s[x, y] + s[y, x] ≤ 1, and
    s[x, z] ≤ s[x, y] + s[y, z]. Of the second kind, only the rows found broken are added.
    """
    from scipy import sparse

    from posim_nb.measures.classical.solver import Program, solution

    n = len(above)
    cell, (x, y) = np.arange(n * n).reshape(n, n), np.triu_indices(n, 1)
    terms, signs = np.c_[cell[x, y], cell[y, x], cell[x, x]], np.tile([1, 1, 0], (len(x), 1))
    cost, high = (above - tied).ravel().astype(float), 1 - np.eye(n).ravel()
    while True:
        first = np.arange(0, terms.size + 1, 3)
        rows = sparse.csr_array((signs.ravel(), terms.ravel(), first), shape=(len(terms), n * n))
        ceiling = (np.arange(len(terms)) < len(x)).astype(float)
        found = solution(Program(0 * high, high, rows, ceiling - 2, ceiling), cost, deadline)
        if found is None:
            return None
        s = found.reshape(n, n) > 0.5
        i, j, k = np.nonzero(s[:, None, :] & ~s[:, :, None] & ~s[None, :, :])
        if not len(i):
            return dense_ranks(s.sum(axis=0))
        terms = np.r_[terms, np.c_[cell[i, k], cell[i, j], cell[j, k]]]
        signs = np.r_[signs, np.tile([1, -1, -1], (len(i), 1))]
        tick()
