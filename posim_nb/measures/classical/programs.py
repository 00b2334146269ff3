"""Extensions as vectors of bits for scipy's integer solver.

The bits are chosen so that the distance of two total orders is the number that differ.
"""

from __future__ import annotations

from itertools import combinations

import numpy as np
from scipy import sparse

from posim_nb.measures.classical.bounds import Bounds, Deadline
from posim_nb.measures.classical.metrics import Metric
from posim_nb.measures.classical.relations import follows
from posim_nb.measures.classical.solver import Program, minimum
from posim_nb.orders.arrays import Ints
from posim_nb.orders.structure import Structure


def _rows(columns: Ints, weights: list[int], width: int) -> sparse.csr_array:
    """A sparse matrix with the weights at the places that each row of `columns` names."""
    starts = np.arange(len(columns) + 1) * len(weights)
    values = np.tile(np.array(weights, dtype=float), len(columns))
    return sparse.csr_array((values, columns.ravel(), starts), shape=(len(columns), width))


def _pair_bits(order: Structure) -> Program:
    """The extensions for Kendall: bit (i, j) says that i comes first. No three form a cycle."""
    n, after = order.n, follows(order, np.arange(order.n))
    i, j = np.triu_indices(n, 1)
    bit = np.zeros((n, n), dtype=np.int64)
    bit[i, j] = np.arange(len(i))
    x, y, z = np.array(list(combinations(range(n), 3)), dtype=np.int64).reshape(-1, 3).T
    rows = _rows(np.column_stack([bit[x, y], bit[y, z], bit[x, z]]), [1, 1, -1], len(i))
    return Program(1.0 * after[j, i], 1.0 - after[i, j], rows, np.zeros(len(x)), np.ones(len(x)))


def _prefix_bits(order: Structure) -> Program:
    """The extensions for the footrule: bit (x, k) says that x is among the first k < n."""
    n, k = order.n, np.arange(1, order.n)
    bit = np.arange(n * (n - 1)).reshape(n, n - 1)
    upper, lower = order.links()
    implies = np.column_stack(
        [np.append(bit[:, :-1], bit[lower, 1:]), np.append(bit[:, 1:], bit[upper, :-1])]
    )
    rows = sparse.vstack([_rows(implies, [-1, 1], bit.size), _rows(bit.T, [1] * n, bit.size)])
    must, may = k >= n - order.below[:, None], k > order.above[:, None]
    floor, ceiling = np.append(np.zeros(len(implies)), k), np.append(np.ones(len(implies)), k)
    return Program(1.0 * must.ravel(), 1.0 * may.ravel(), rows.tocsr(), floor, ceiling)


def _extensions(order: Structure, metric: Metric) -> Program:
    """The program whose whole solutions are the order's extensions, less its idle rows."""
    encode = _pair_bits if metric is Metric.KENDALL else _prefix_bits
    low, high, rows, floor, ceiling = encode(order)
    middle, slack = rows @ (low + high) / 2, abs(rows) @ (high - low) / 2
    binding = np.flatnonzero((middle - slack < floor) | (middle + slack > ceiling))
    return Program(low, high, rows[binding], floor[binding], ceiling[binding])


def least_distance(
    a: Structure, b: Structure, metric: Metric, known: Bounds, deadline: Deadline
) -> Bounds:
    """Tighten the bounds on the nearest distance with an integer program.

    Choose an extension of each. With d >= max(x − y, 0), |x − y| is 2d − x + y.
    """
    x, y = _extensions(a, metric), _extensions(b, metric)
    one, eye = np.ones(len(x.low)), sparse.identity(len(x.low), format="csr")
    program = Program(
        np.concatenate([x.low, y.low, 0 * one]),
        np.concatenate([x.high, y.high, one]),
        sparse.block_array([[x.rows, None, None], [None, y.rows, None], [-eye, eye, eye]]).tocsr(),
        np.concatenate([x.floor, y.floor, 0 * one]),
        np.concatenate([x.ceiling, y.ceiling, np.inf * one]),
    )
    cost = np.concatenate([-one, one, 2 * one])
    return minimum(program, cost, known, deadline)


def most_contradicted(
    source: Structure, target: Structure, metric: Metric, known: Bounds, deadline: Deadline
) -> Bounds:
    """Choose the extension of `source` that differs in most of the bits that `target` fixes."""
    free, fixed = _extensions(source, metric), _extensions(target, metric)
    ones = int(fixed.low.sum())
    # A bit fixed at 1 differs by 1 − x and one fixed at 0 by x: in all, ones − cost @ x.
    cost = fixed.low + fixed.high - 1
    least = minimum(free, cost, Bounds(ones - known.high, ones - known.low), deadline)
    return Bounds(ones - least.high, ones - least.low, least.obstacle)
