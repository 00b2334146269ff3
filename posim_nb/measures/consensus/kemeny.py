"""Kemeny's consensus, with ties: the ranking that disagrees least with the lists.

For each list that holds both items of a pair, the opposite way costs 1, and a tie on one side
only costs ½. Costs are doubled here, to be whole.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from posim_nb.measures.classical.bounds import Deadline
from posim_nb.orders.arrays import Ints, dense_ranks, places, sorted_by
from posim_nb.progress import Tick, no_tick

Counts = NDArray[np.int32]
_PRICED_AT_ONCE = 100
_LARGE = 0.1  # of the items, for a bucket to be split or joined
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
    starts = search.best_ties(start, start), start, dense_ranks(3 * start // (start.max() + 1))
    bucket = min(map(search.moved, starts), key=search.cost)
    while search.cost(again := search.regrouped(bucket, start)) < search.cost(bucket):
        bucket = again
    while search.cost(again := search.best_ties(bucket, start)) < search.cost(bucket):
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

    def best_ties(self, bucket: Ints, start: Ints) -> Ints:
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
        bucket = start.copy()
        while not self.deadline.passed and len(movable := self._movable(bucket)):
            for x in movable.tolist():
                sums = (np.bincount(bucket, table[x]) for table in (self.into, self.out_of))
                prices, now = _prices(*sums), 2 * bucket[x] + 1
                if (lowest := prices.min()) < prices[now]:
                    cheapest = np.flatnonzero(prices == lowest)
                    slots = 2 * bucket + 1
                    slots[x] = cheapest[np.abs(cheapest - now).argmin()]
                    bucket = (np.bincount(slots) > 0).cumsum()[slots] - 1
            self.tick()
        return bucket

    def _movable(self, bucket: Ints) -> Ints:
        """Return the items that gain by a move, from the top. Many are priced at once."""
        from scipy import sparse

        each = np.arange(len(bucket))
        members = sparse.csr_array((np.ones(len(bucket), self.into.dtype), (bucket, each)))
        gains = []
        for part in np.array_split(each, len(each) // _PRICED_AT_ONCE + 1):
            prices = _prices(*(members @ table[part].T for table in (self.into, self.out_of)))
            gains.append(prices.min(axis=0) < prices[2 * bucket[part] + 1, np.arange(len(part))])
        movable = np.flatnonzero(np.concatenate(gains))
        return movable[np.argsort(bucket[movable], kind="stable")]

    def regrouped(self, bucket: Ints, start: Ints) -> Ints:
        """Return the best buckets found by splitting one in two, or joining two, and moving on.

        No single move changes the number of large ties, which graded lists make.
        """
        sizes, listing = np.bincount(bucket), sorted_by(bucket, start)
        place, ends = places(listing, len(bucket)), sizes.cumsum()
        found = [bucket]
        for k in np.flatnonzero(sizes > max(_LARGE * len(bucket), 1)):
            found.append(self.moved(bucket + (place >= ends[k] - sizes[k] // 2)))
            found.append(self.moved(dense_ranks(bucket - (bucket > k))))
        return min(found, key=self.cost)


def _prices(into: NDArray[Any], out_of: NDArray[Any]) -> Ints:
    """Return the cost of each slot, from the steps into each bucket and out of it."""
    steps = np.zeros((2 * len(into) + 1, *into.shape[1:]), dtype=np.int64)
    steps[1::2], steps[2::2] = into, out_of
    return steps.cumsum(axis=0, out=steps)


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
