"""Reading a CSV into an order, beside polars reading it into a frame, and as it grows."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.harness import Row, at_most, best_time
from posim_nb import compare, read


def _table(rows: int) -> pl.DataFrame:
    random = np.random.default_rng(0)
    names = [f"Journal of subject {number}" for number in random.permutation(rows)]
    return pl.DataFrame({"name": names, "score": (100 * random.random(rows)).round(4)})


def _wide(path: Path, columns: int, seed: int) -> Path:
    """200 ranked names with columns of text, of which a few differ from one seed to the next."""
    shared, own = np.random.default_rng(0), np.random.default_rng(seed)
    names = [f"Tree {number}" for number in range(seed, 200 + seed)]
    table: dict[str, object] = {"name": names, "rank": own.permutation(200) + 1}
    for column in range(columns):
        drawn = shared.integers(3 + column % 100 * 3, size=210)[seed : 200 + seed]
        table[f"trait {column}"] = [f"kind {column:04}-{number}" for number in drawn]
    pl.DataFrame(table).write_csv(path)
    return path


def _wide_tables(folder: Path) -> Row:
    times = []
    for columns in (200, 2000):
        a, b = (_wide(folder / f"wide-{seed}.csv", columns, seed) for seed in (1, 5))
        times.append(best_time(partial(_compared, a, b), 2 if columns == 200 else 1))
    work = "Read and compare two tables of 200 rows and 2,000 columns of text"
    return at_most(work, times[1], "200 such columns", times[0], 15)


def _compared(a: Path, b: Path) -> str:
    return str(compare(read(a), read(b)))


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        clean, awkward, tenth = (Path(folder, f"{name}.csv") for name in "abc")
        table = _table(1_000_000)
        table.write_csv(clean)
        peer = best_time(partial(pl.read_csv, clean), 7)
        ours = best_time(partial(read, clean, item="name", score="score"), 7)
        work = "Read a clean CSV of 1,000,000 rows"
        yield at_most(f"{work}: name and score, unsorted", ours, "polars.read_csv", peer, 10)

        table.sort("score", descending=True).with_row_index("rank", 1).write_csv(clean)
        peer = best_time(partial(pl.read_csv, clean), 7)
        ours = best_time(partial(read, clean), 7)
        work += ": rank, name and score, with no arguments"
        yield at_most(work, ours, "polars.read_csv", peer, 10)

        for path, part in ((awkward, table), (tenth, table.head(100_000))):
            text = part.write_csv(separator=";", decimal_comma=True)
            path.write_text(f"Scores\n\n{text}\nSource: made up\n", encoding="utf-16")
        work = "Read 1,000,000 rows of UTF-16 with a title, decimal commas and a footer"
        ours, smaller = (best_time(partial(read, path), 2) for path in (awkward, tenth))
        yield at_most(work, ours, "100,000 such rows", smaller, 25)
        yield _wide_tables(Path(folder))
