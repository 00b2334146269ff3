"""Typed cells from frames, and the frame that an order gives."""

import io
from datetime import date, time, timedelta

import numpy as np
import pandas as pd
import polars as pl
import pytest

import posim_nb as ps
from posim_nb.readers.formats.parquet import from_periods
from tests.readers.reading import case, links, notes, relation, tiers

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


def test_ordered_numbers_go_by_their_categories():
    scores = pd.Series(pd.Categorical([1, 2, 3], [3, 2, 1], ordered=True), NAMES)
    assert tiers(ps.read(scores.to_frame("class"), score="class")) == "Elm > Oak > Ash"
    assert tiers(ps.Order.from_scores(scores)) == "Elm > Oak > Ash"


@pytest.mark.parametrize(
    "days",
    [
        pd.to_datetime(["2031-05-01", "2030-01-01", "2031-12-01"]),
        pd.to_datetime(["2031-05-01 10:00", "2031-05-01 09:00", "2031-05-02 00:00"]),
        pd.to_datetime(["2031-05-01", "2030-01-01", "2031-12-01"]).tz_localize("Asia/Tokyo"),
        pd.PeriodIndex(["2031Q2", "2030Q4", "2031Q3"], freq="Q"),
    ],
)
def test_dates_and_periods(days):
    frame = pd.DataFrame({"name": NAMES, "when": days})
    assert tiers(ps.read(frame, rank="when")) == "Oak > Elm > Ash"
    assert tiers(ps.read(frame.set_index("when"), rank="when")) == "Oak > Elm > Ash"
    assert tiers(ps.Order.from_ranks(frame.set_index("name")["when"])) == "Oak > Elm > Ash"
    assert tiers(ps.read(frame, rank="when", where={"when": days[0]})) == "Elm"


def test_dates_among_text():
    frame = pd.DataFrame({"name": NAMES, "when": [date(2031, 5, 1), date(2030, 1, 1), "unknown"]})
    assert tiers(ps.read(frame, rank="when")) == "Oak > Elm"


def test_numbers_in_the_other_byte_order():
    frame = pd.DataFrame({"name": NAMES, "score": np.array([2, 3, 1], ">f8")})
    assert tiers(ps.read(frame)) == "Oak > Elm > Ash"


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("ordered", {"score": "Tier"}, "Elm > Oak > Ash"),
        ("rangeidx", {}, "Oak > Elm > Ash"),
        ("period", {"where": {"When": 2031}}, "Ash > Elm > Oak"),
        ("types", {"item": "index", "score": "Tier"}, "Elm > Oak > Ash"),
        ("types", {"item": "__index_level_0__", "rank": "Day"}, "Ash > Oak > Elm"),
        ("types", {"item": "index", "rank": "Quarter"}, "Elm > Oak"),
        ("types", {"item": "index", "rank": "Time"}, "Ash > Oak"),
        ("types", {"item": "index", "rank": "Day", "where": {"Quarter": "2030Q4"}}, "Elm"),
    ],
)
def test_what_pandas_saved_as_parquet(name, options, expected):
    assert tiers(ps.read(case(f"cells/{name}.parquet"), **options)) == expected


def test_parquet_loses_the_sequence_of_numbered_categories():
    order = ps.read(case("cells/types.parquet"), item="index", score="Class")
    assert 'does not keep the sequence of "Class"' in notes(order)


@pytest.mark.parametrize("frequency", ["Y", "Y-JUN", "Q-MAR", "M", "W", "W-WED", "D", "h", "s"])
def test_periods_are_written_as_pandas_writes_them(frequency):
    counts = [-3, 0, 61, 300]
    expected = [str(pd.Period(ordinal=count, freq=frequency)) for count in counts]
    assert from_periods(pl.Series(counts), frequency)[0].to_list() == expected


ODD_NAMES = ["N/A", "-", "", " a", "a", "A", "a  b", "7", "7.0", "a;b", "1.23E+11", "World", "{"]


def test_a_frame_of_every_kind_reads_back_with_every_name():
    kinds = set()
    for seed in range(60):
        random = np.random.default_rng(seed)
        names = random.permutation(ODD_NAMES)[: random.integers(1, 14)].tolist()
        starts = random.integers(0, 1 + seed, len(names)).tolist()
        pairs = [(a, b) for a in names for b in names if a != b and random.random() < 0.15]
        for order in (
            ps.Order.from_ranks(dict(zip(names, starts, strict=True))),
            ps.Order.from_intervals(
                {n: (s, s + len(n)) for n, s in zip(names, starts, strict=True)}
            ),
            ps.Order.from_edges(pairs, items=names, cycles="keep"),
            ps.Order.from_edges([(a, b) for a, b in pairs if a < b], items=names),
        ):
            again = ps.read(order.to_frame())
            assert (relation(again), again.kind) == (relation(order), order.kind)
            kinds.add(order.kind)
    assert len(kinds) >= 6


def test_a_frame_that_was_edited_is_read_as_a_table():
    frame = ps.Order.from_edges([("r", "a"), ("r", "b"), ("a", "c")]).to_frame()
    order = ps.read(frame.filter(pl.col("item") != "r"))
    assert "1 parent with no row" in notes(order)
