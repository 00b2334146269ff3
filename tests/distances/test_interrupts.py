"""A long search can be stopped, and leaves nothing running."""

import signal
import subprocess
import threading

import numpy as np
import pytest
from scipy import sparse

import posim_nb as ps
from posim_nb.measures.classical import solver
from posim_nb.measures.classical.bounds import Bounds, Deadline

CROSSED = ps.Order.from_edges([(1, 2), (3, 4)]), ps.Order.from_edges([(2, 3), (4, 1)])


@pytest.mark.parametrize("seconds", [1e18, 10**400])
@pytest.mark.parametrize("small", [0, 10**6], ids=["in a process", "in a thread"])
def test_a_vast_time_limit_is_no_limit(seconds, small, monkeypatch):
    monkeypatch.setattr(solver, "_SMALL", small)
    assert ps.distances.kendall(*CROSSED, time_limit=seconds) == 3


@pytest.mark.slow
def test_an_interrupt_ends_the_solver(monkeypatch):
    started = []

    class Watched(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            started.append(self)
            main = threading.main_thread().ident
            threading.Timer(1, signal.pthread_kill, (main, signal.SIGINT)).start()

    # Six equations in 50 bits with random weights: no solver finishes this in hours.
    weights = np.random.default_rng(0).integers(100, size=(6, 50)).astype(float)
    half = weights.sum(axis=1) // 2
    program = solver.Program(np.zeros(50), np.ones(50), sparse.csr_array(weights), half, half)
    monkeypatch.setattr(subprocess, "Popen", Watched)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            solver.minimum(program, np.ones(50), Bounds(0, 50), Deadline(600))
    finally:
        signal.signal(signal.SIGINT, before)
    (process,) = started
    assert process.wait(30) == -signal.SIGKILL
