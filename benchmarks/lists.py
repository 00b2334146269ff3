"""Made-up files of names like real ones, and the plain way to score two of them."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import polars as pl
from scipy import stats

BASELINE = "read_csv twice, a join and kendalltau"

_SYLLABLES = [a + b for a in [*"bcdfghklmnprstvz", "ch", "st"] for b in [*"aeiou", "an", "er", "é"]]
_PATTERNS = (
    "Journal of {} {}",
    "International Journal of {} and {}",
    "{} {} Review",
    "University of {}, {}",
    "The {} Institute of {}",
    "{} & {} Ltd",
    "{} {}",
    "Annals of {} ({})",
)


def names(count: int, random: np.random.Generator) -> pl.Series:
    """Distinct names of several words, some with accents, brackets, commas or a legal suffix."""
    drawn = 2 * count + 100
    syllables = pl.Series(_SYLLABLES)
    parts = [syllables.gather(random.integers(len(syllables), size=20_000)) for _ in range(3)]
    words = (parts[0] + parts[1] + parts[2]).str.to_titlecase().unique(maintain_order=True)
    table = pl.DataFrame({key: words[random.integers(len(words), size=drawn)] for key in "xy"})
    table = table.unique(maintain_order=True).head(count)
    pattern = pl.lit(pl.Series(random.integers(len(_PATTERNS), size=count)))
    worded = (pl.when(pattern == k).then(pl.format(p, "x", "y")) for k, p in enumerate(_PATTERNS))
    return table.select(name=pl.coalesce(worded)).to_series()


def rankings(folder: str, rows: int) -> list[Path]:
    """Two CSVs in different sequences, with tied scores, and 5% unshared on each side."""
    random, unshared = np.random.default_rng(0), rows // 20
    named, merit = names(rows + unshared, random), random.normal(50, 10, rows + unshared)
    paths = [Path(folder, f"list-{year}.csv") for year in (2023, 2024)]
    for path, first in zip(paths, (0, unshared), strict=True):
        listed = first + random.permutation(rows)
        score = (merit[listed] + random.normal(0, 3, rows)).round(2)
        pl.DataFrame({"name": named.gather(listed), "score": score}).write_csv(path)
    return paths


def trees(folder: str, rows: int) -> list[Path]:
    """Two CSVs of ids and parents: 1% of the items move, and 5% are unshared on each side."""
    random, unshared = np.random.default_rng(1), rows // 20
    size, shared = rows + unshared, rows - unshared
    named = names(size, random)
    parent = (random.random(size) * np.minimum(np.arange(size), shared)).astype(int)
    paths = [Path(folder, f"tree-{year}.csv") for year in (2023, 2024)]
    for path, items in zip(paths, (np.arange(rows), np.r_[:shared, rows:size]), strict=True):
        links = pl.DataFrame({"id": named[items], "parent": named[parent[items]].scatter(0, None)})
        links[random.permutation(rows)].write_csv(path)
        moved = random.choice(size, size // 100)
        parent[moved] = random.random(len(moved)) * parent[moved]
    return paths


def baseline(a: Path, b: Path) -> object:
    both = pl.read_csv(a).join(pl.read_csv(b), on="name")
    return stats.kendalltau(both["score"], both["score_right"])
