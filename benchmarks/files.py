"""From two files to the answer: what a user waits for."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import posim_nb as ps
from benchmarks.harness import Row, at_most, best_time, cold, in_turn
from benchmarks.lists import BASELINE, baseline, rankings, trees

_COMMAND = [sys.executable, "-m", "posim_nb.cli", "compare"]
_IMPORTS = "import polars, numpy"
# Run in a small process of its own, as a child's peak counts the memory of the one that forked it.
_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def _summary(a: Path, b: Path) -> str:
    return str(ps.compare(ps.read(a), ps.read(b)))


def _run(*words: str | Path) -> bytes:
    """Python may cache its compiled files, as it does for an installed package."""
    settings = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
    return subprocess.run(words, check=True, capture_output=True, env=settings).stdout


def _peak_megabytes(*words: str | Path) -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return int(_run(sys.executable, "-c", _PEAK, *words)) * unit / 1e6


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        for rows, factor in ((100_000, 2.3), (1_000_000, 1.8)):
            paths = rankings(folder, rows)
            work = f"Two CSVs of {rows:,} rows to the summary"
            ours, peer = in_turn(cold(partial(_summary, *paths)), partial(baseline, *paths), 7)
            yield at_most(work, ours, BASELINE, peer, factor)
        peak = _peak_megabytes(*_COMMAND, *paths)
        yield Row(f"{work}: peak memory", f"{peak:,.0f} MB", "", "", "under 1,000 MB", peak < 1000)

        # A result keeps what it has worked out, so each timing takes a new one.
        orders = list(map(ps.read, paths))
        ours = min(best_time(ps.compare(*orders).changes, 1) for _ in range(3))
        yield at_most("changes() of those 1,000,000", ours, BASELINE, peer, 3)
        del orders

        forest = trees(folder, rows)
        ours, peer = in_turn(cold(partial(_summary, *forest)), partial(baseline, *paths), 3)
        yield at_most("Two trees of 1,000,000, from CSVs to the summary", ours, BASELINE, peer, 4)

        command = partial(_run, *_COMMAND, *rankings(folder, 200))
        ours, peer = in_turn(command, partial(_run, sys.executable, "-c", _IMPORTS), 15)
        yield at_most("The command on two small CSVs, started cold", ours, _IMPORTS, peer, 1.5)
