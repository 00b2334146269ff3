"""Telling the changes between two files of a million rows, beside the plain way to score them."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl
from scipy import stats

import posim_nb as ps
from benchmarks.harness import Row, at_most, best_time

_ROWS, _UNSHARED = 1_000_000, 50_000
_PEER = "read_csv twice, a join and kendalltau"


def _names(count: int, random: np.random.Generator) -> pl.Series:
    return "Journal of subject " + pl.Series(random.permutation(count)).cast(pl.String)


def _rankings(folder: str) -> list[Path]:
    random = np.random.default_rng(0)
    names, merit = _names(_ROWS + _UNSHARED, random), random.normal(50, 10, _ROWS + _UNSHARED)
    paths = [Path(folder, f"list-{year}.csv") for year in (2023, 2024)]
    for path, first in zip(paths, (0, _UNSHARED), strict=True):
        rows = first + random.permutation(_ROWS)
        score = (merit[rows] + random.normal(0, 3, _ROWS)).round(2)
        pl.DataFrame({"name": names.gather(rows), "score": score}).write_csv(path)
    return paths


def _trees() -> list[ps.Order]:
    """A hundredth of the items move, and each side lacks some that the other has."""
    random = np.random.default_rng(1)
    size = _ROWS + _UNSHARED
    names, trees = _names(size, random), []
    parent = (random.random(size) * np.minimum(np.arange(size), _ROWS - _UNSHARED)).astype(int)
    for rows in (np.arange(_ROWS), np.r_[: _ROWS - _UNSHARED, _ROWS:size]):
        links = pl.DataFrame({"id": names[rows], "parent": names[parent[rows]].scatter(0, None)})
        trees.append(ps.read(links, item="id", parent="parent"))
        moved = random.choice(size, size // 100)
        parent[moved] = random.random(len(moved)) * parent[moved]
    return trees


def _baseline(a: Path, b: Path) -> object:
    both = pl.read_csv(a).join(pl.read_csv(b), on="name")
    return stats.kendalltau(both["score"], both["score_right"])


def _after_comparing(orders: list[ps.Order], work: Callable[[ps.Comparison], object]) -> float:
    """A result keeps what it has worked out, so each timing takes a new one."""
    return min(best_time(partial(work, ps.compare(*orders, match="exact")), 1) for _ in range(3))


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        paths = _rankings(folder)
        peer = best_time(partial(_baseline, *paths))
        rankings = [ps.read(path, item="name", score="score") for path in paths]
    for work, orders, tell, factor in (
        ("The summary of two compared rankings", rankings, str, 1),
        ("changes() of two compared rankings", rankings, ps.Comparison.changes, 3),
        ("The summary of two compared trees", _trees(), str, 3),
    ):
        yield at_most(f"{work} of 1,000,000", _after_comparing(orders, tell), _PEER, peer, factor)
