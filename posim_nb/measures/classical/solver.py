"""scipy's integer solver, held to a deadline.

HiGHS can go seconds without a look at its clock, and never sees Ctrl-C. So a short search runs
in a thread that we can stop waiting for, and a long one in a process that we can end.
"""

from __future__ import annotations

import math
import pickle
import subprocess
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse

from posim_nb.measures.classical.bounds import Bounds, Deadline
from posim_nb.orders.arrays import Floats

_GRACE = 0.2  # seconds for the solver to stop by itself and hand over its bounds
_SOON = 0.8  # seconds: a solver with no longer than this needs no stopping
_FIRST_TRY = 0.3  # seconds, in which most programs are solved
_SMALL = 100_000  # coefficients, among which the solver looks at its clock often


class Program(NamedTuple):
    """Whole numbers x with low <= x <= high and floor <= rows @ x <= ceiling."""

    low: NDArray[Any]
    high: NDArray[Any]
    rows: sparse.csr_array
    floor: NDArray[Any]
    ceiling: NDArray[Any]


def minimum(program: Program, cost: Floats, known: Bounds, deadline: Deadline) -> Bounds:
    """Tighten the known bounds on the least of cost @ x, which is a whole number."""
    if deadline.passed:
        return known
    if deadline.left <= _SOON:
        return _tightened(known, _in_thread(program, cost, deadline.left))
    if program.rows.nnz <= _SMALL:
        known = _tightened(known, _in_thread(program, cost, _FIRST_TRY))
        if known.exact or known.obstacle:
            return known
    return _tightened(known, _in_process(program, cost, deadline.left))


def solution(program: Program, cost: Floats, deadline: Deadline) -> Floats | None:
    """Return an x with the least cost @ x, or None if none is proved in time."""
    for solve, seconds in ((_in_thread, _SOON), (_in_process, math.inf)):
        result = None if deadline.passed else solve(program, cost, min(deadline.left, seconds))
        if result is not None and result.status == 0:
            return result.x
    return None


def _tightened(known: Bounds, result: optimize.OptimizeResult | None) -> Bounds:
    if result is not None and result.status > 1:
        return known.blocked(f"The solver failed: {result.message}.")
    if result is None or result.x is None:
        return known
    high = round(result.fun)
    proved = high if result.status == 0 else result.mip_dual_bound
    return known & Bounds(math.ceil(proved - 1e-3) if math.isfinite(proved) else known.low, high)


def _arguments(program: Program, cost: Floats, seconds: float) -> dict[str, Any]:
    return {
        "c": cost,
        "integrality": np.ones(len(cost)),
        "bounds": optimize.Bounds(program.low, program.high),
        "constraints": optimize.LinearConstraint(program.rows, program.floor, program.ceiling),
        # scipy passes "threads" on with a warning. With more, HiGHS may lock up as ours ends.
        "options": {"time_limit": seconds, "mip_rel_gap": 0, "threads": 1},
    }


def _in_thread(program: Program, cost: Floats, seconds: float) -> optimize.OptimizeResult | None:
    pool = ThreadPoolExecutor(1)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Unrecognized options")
        answer = pool.submit(optimize.milp, **_arguments(program, cost, seconds))
        pool.shutdown(wait=False)
        try:
            return answer.result(seconds + _GRACE)
        except TimeoutError:
            return None


def _in_process(program: Program, cost: Floats, seconds: float) -> optimize.OptimizeResult | None:
    """Solve in a process of its own, or give None when the time is up.

    `subprocess.run` kills the process when it is late, and when we are interrupted.
    """
    task = pickle.dumps((_arguments(program, cost, seconds), time.time() + seconds))
    command = [sys.executable, "-P", str(Path(__file__).with_name("solver_process.py"))]
    try:
        done = subprocess.run(command, input=task, capture_output=True, timeout=seconds + _GRACE)
    except subprocess.TimeoutExpired:
        return None
    if done.returncode:
        reason = f"its process ended with status {done.returncode}, perhaps for want of memory"
        return optimize.OptimizeResult(status=4, message=reason)
    return pickle.loads(done.stdout)
