"""Typed cells from frames, and the frame that an order gives."""

import io
from datetime import time, timedelta

import numpy as np
import pandas as pd
import polars as pl
import pytest

import posim_nb as ps
from tests.readers.reading import links, relation, tiers

NAMES = ["Elm", "Oak", "Ash"]


@pytest.mark.parametrize("frame", [pl.DataFrame, pd.DataFrame])
@pytest.mark.parametrize(
    "values",
    [
        [timedelta(hours=23), timedelta(hours=9), timedelta(days=1, hours=1)],
        [time(0, 10), time(0, 9, 59), time(1)],
    ],
)
def test_durations(frame, values):
    assert tiers(ps.read(frame({"name": NAMES, "Finish": values}))) == "Oak > Elm > Ash"


def test_numbers_among_text_stay_numbers():
    frame = pd.DataFrame({"name": NAMES, "rank": [150, 2.125, "201–250"]})
    assert tiers(ps.read(frame)) == "Oak > Elm > Ash"


@pytest.mark.parametrize("scale", [["gold", "silver", "tin"], ["low", "silver", "high"]])
@pytest.mark.parametrize("library", ["polars", "pandas"])
def test_ordered_categories_are_their_own_scale(library, scale):
    cells = [scale[1], scale[0], scale[2]]
    if library == "polars":
        frame = pl.DataFrame({"name": NAMES, "class": pl.Series(cells, dtype=pl.Enum(scale))})
    else:
        frame = pd.DataFrame({"name": NAMES, "class": pd.Categorical(cells, scale, ordered=True)})
    as_listed, turned = "Oak > Elm > Ash", "Ash > Elm > Oak"
    expected = turned if scale[0] == "low" else as_listed
    assert tiers(ps.read(frame)) == tiers(ps.read(frame, grade="class")) == expected
    assert tiers(ps.read(frame, rank="class")) == as_listed
    assert tiers(ps.read(frame, score="class")) == turned


def test_lists_that_pandas_holds_as_arrays():
    frame = pd.DataFrame({"path": [np.array(["a", "b/c"]), np.array(["a", "d"])]})
    assert links(ps.read(frame, path="path")) == {("a", "b/c"), ("a", "d")}


def random_order(kind, seed):
    random = np.random.default_rng(seed)
    names = [f"item {n}" for n in random.permutation(random.integers(2, 25))]
    starts = random.integers(0, 1 + seed % 12, len(names)).tolist()
    if kind == "ranks":
        return ps.Order.from_ranks(dict(zip(names, starts, strict=True)))
    ends = [(start, start + int(random.integers(0, 4))) for start in starts]
    return ps.Order.from_intervals(dict(zip(names, ends, strict=True)))


@pytest.mark.parametrize("kind", ["ranks", "intervals"])
def test_a_rankings_frame_reads_back(kind):
    for seed in range(24):
        order = random_order(kind, seed)
        frame = order.to_frame()
        assert frame.columns == ["item", "label", "level", "rank"]
        assert relation(ps.read(frame)) == relation(order)
        assert relation(ps.read(io.StringIO(frame.write_csv()))) == relation(order)


def test_labels_read_back():
    order = ps.read(io.StringIO("id,name,score\n08,Elm,1\n07,Oak,2\n"), item="id")
    assert order.to_frame().rows() == [("07", "Oak", 1, 1), ("08", "Elm", 2, 2)]
    assert ps.read(order.to_frame()).to_frame().equals(order.to_frame())


def test_a_hierarchys_frame_lists_parents():
    order = ps.Order.from_edges([("r", "a"), ("r", "b"), ("a", "c"), ("b", "c"), ("b", "d")])
    assert order.to_frame().drop("label").rows() == [
        ("r", 1, []),
        ("a", 2, ["r"]),
        ("b", 2, ["r"]),
        ("c", 3, ["a", "b"]),
        ("d", 3, ["b"]),
    ]


def test_items_that_are_one_text_are_refused():
    with pytest.raises(ps.InputError, match="one type"):
        ps.Order.from_sequence([1, "1"]).to_frame()
