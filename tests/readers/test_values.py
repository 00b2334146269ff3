"""Ranks, scores, grades, unranked cells and repeats."""

from itertools import product

import numpy as np
import polars as pl
import pytest

import posim_nb as ps
from posim_nb.readers.content.cells import MISSING, is_missing
from tests.readers.reading import column, notes, read, refusal, relation, tiers


def failure(option, *cells, **options):
    with pytest.raises(ps.InputError) as caught:
        column(option, *cells, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    "twelve", ["=12", "12=", "12th", "12.", "#12", "T12", "T-12", "= 12", "１２"]
)
def test_ways_to_write_a_rank(twelve):
    assert tiers(column("rank", "2nd", twelve, "12", "101")) == "p > q = r > s"


@pytest.mark.parametrize("dash", ["-", "–", "—", " - ", " to "])
def test_bands_are_intervals(dash):
    order = column("rank", "200", f"201{dash}250", "240", f"251{dash}300", "300+", "1501+")
    assert order.kind == "interval"
    assert relation(order) == {
        "p": set("qrstu"),
        "q": set("stu"),
        "r": set("stu"),
        "s": {"u"},
        "t": set(),
        "u": set(),
    }
    assert order.details.values[5] == "1501+"


def test_a_band_that_ends_before_it_starts():
    assert '"250-201" in column "value" (row 3) ends before' in failure("rank", "1", "250-201")


def test_a_bound_lies_below_what_reaches_it_and_is_unrelated_to_the_rest():
    order = column("score", "0.1", "<0.1", "0.05", "<0.1", "≤0.1", ">0.1")
    assert relation(order) == {
        "p": set("qrs"),
        **{item: set() for item in "qrst"},
        "u": set("pqrst"),
    }


@pytest.mark.parametrize(
    "cells",
    [
        ("13,802", "9,5", "0,75"),
        ("1.204,5", "998", "7,25"),
        ("1,204.5", "998", "7.25"),
        ("1 204,5", "998", "7,25"),
        ("1'204.5", "998", "7.25"),
        ("1,204,000", "1,204", "998"),
        ("1.204.000", "1.204", "998"),
        ("12,34,567", "1,204", "998"),
        ("1e3", "-2", "−3.5"),
        ("25%", "9 %", "0.5%"),
        ("$1,204.50", "$99", "-$5"),
        ("2,5", "1.5", ".5"),
        ("3,250", "2,125", "1,500"),
    ],
)
def test_numbers_in_every_convention(cells):
    assert tiers(column("score", *cells)) == "p > q > r"


@pytest.mark.parametrize(("mark", "other"), [".,", ",."])
def test_a_number_that_can_be_read_in_two_ways_is_asked_about(mark, other):
    cells = f"1{mark}234", "987"
    assert "(row 2) could be 1.234 or 1234" in failure("score", *cells)
    assert tiers(column("score", *cells, decimal=mark)) == "q > p"
    assert tiers(column("score", *cells, decimal=other)) == "p > q"


def test_the_rest_of_the_file_can_settle_the_decimal_mark():
    order = read("name;score;share\nOak;1.234;0,5\nElm;987;0,25\n", score="score")
    assert tiers(order) == "Oak > Elm"
    assert 'Read "1.234" in column "score" as 1234' in notes(order)
    assert tiers(column("score", "1,234", "987", separator=",")) == "p > q"
    assert tiers(column("score", "1.234", "987", separator=",")) == "q > p"
    assert tiers(column("rank", "999", "1.000", "1.001-1.200")) == "p > q > r"


def test_mixed_units_dates_and_zero_ranks_warn():
    with pytest.warns(ps.PosimWarning, match="units"):
        column("score", "25%", "0.3")
    with pytest.warns(ps.PosimWarning, match="turned into dates"):
        assert len(column("score", "1.5", "02-Jan", "7")) == 2
    with pytest.warns(ps.PosimWarning, match="rank 0"):
        column("rank", "1", "2", "0", "0", "0")
    with pytest.warns(ps.PosimWarning, match="may be a number"):
        column("score", "1.2M", "3", "4")
    assert "turned into dates" in failure("score", "02-Jan", "03-Feb", "7")


@pytest.mark.parametrize(
    "cells", [("a*", "A ", "b", "C"), ("q1", "Q2", "Q 3", "Q4"), ("4*", "4", "3.0", "1")]
)
def test_usual_scales(cells):
    assert tiers(column("grade", *cells, "Regional", "n/a")) == "p > q > r > s"


@pytest.mark.parametrize(
    ("cells", "offer"),
    [
        (("B", "A+", "A", "D"), '["A+", "A", "B", "D"]'),
        (("A*", "A", "B", "C", "D"), '["A*", "A", "B", "C", "D"]'),
        (("A", "B", "B/C", "C"), '["A", "B", "B/C", "C"]'),
        (("A1", "A", "B", "C"), '["A", "A1", "B", "C"]'),
        (("2", "1*", "1", "4"), '["1*", "1", "2", "4"]'),
        (("4*", "3*", "2", "1"), '["4*", "3*", "2", "1"]'),
        (("4", "3", "2", "1"), '["1", "2", "3", "4"]'),
        (("Q1", "Q2", "Q5"), '["Q1", "Q2", "Q5"]'),
    ],
)
def test_near_misses_are_not_recognised(cells, offer):
    assert f"grades={offer}" in failure("grade", *cells)


def test_any_scale_can_be_given():
    order = column("grade", "silver", "GOLD", "tin", grades=["Gold", "Silver"])
    assert (tiers(order), order.details.unranked) == ("q > p", ("r",))
    assert list(order.details.values) == ["Silver", "Gold"]
    assert order.details.grades == ("Gold", "Silver")
    assert tiers(column("grade", "Aa", "AA", grades=["AA", "Aa"])) == "q > p"
    assert tiers(column("grade", "1", "3", grades=[3, 2, 1])) == "q > p"
    assert "twice" in failure("grade", "A", "B", grades=["A", "A"])


def test_rank_on_a_starred_scale_is_refused():
    assert "larger is better" in failure("rank", "4*", "4", "3", "1")
    assert "larger is better" in failure("rank", "4*", "3")
    assert tiers(column("rank", "1", "2*", "3")) == "p > q > r"
    assert 'grades=["1*", "1", "2"]' in failure("rank", "1*", "1", "2")
    table = "name,rank,field\nOak,4*,x\nElm,4,y\nAsh,2,y\n"
    assert "larger is better" in refusal(table, rank="rank", where={"field": "y"})
    assert tiers(read(table, grade="rank", where={"field": "y"})) == "Elm > Ash"


def test_cells_that_rank_nothing_are_counted():
    order = column("rank", "1", "", "N/A", "-", "N/A", "Reporter", "2")
    assert order.details.unranked == tuple("qrstu")
    assert '"N/A" (2), empty (1), "-" (1), "Reporter" (1)' in notes(order)


def test_a_column_that_is_mostly_unreadable_is_refused():
    assert "2 of the 3 values" in failure("rank", "1", "good", "bad", "", "N/A", "N/A")
    assert "ranks nothing" in failure("rank", "", "N/A")


def with_repeats(*rows):
    return "name,rank\n" + "".join(f"n{i},{i}\n" for i in range(1, 21)) + "\n".join(rows) + "\n"


def test_the_same_value_twice_is_one_item_and_a_blank_is_no_conflict():
    order = read(with_repeats("n1,=1", "n2,"))
    assert (len(order), order.details.unranked) == (20, ())


def test_different_values_drop_the_item_or_follow_duplicates():
    table = with_repeats("n20,0.5")
    with pytest.warns(ps.PosimWarning, match=r'"n20" \(rows 21 and 22\)'):
        assert "n20" not in read(table, duplicates="drop")
    assert "leaders among them" in refusal(table)
    with pytest.warns(ps.PosimWarning, match="Dropped 1 item"):
        assert "n20" not in read(with_repeats("n20,15"))
    assert len(read(table, duplicates="best").down_set("n20")) == 19
    assert read(table, score="rank", duplicates="best").down_set("n20") >= {"n19"}
    assert "rows 21 and 22" in refusal(table, duplicates="error")


def test_many_repeats_point_to_the_column_that_separates_them():
    table = "name,rank,score,year\nOak,1,9,2015\nElm,2,8,2015\nOak,2,7,2016\nElm,1,6,2016\n"
    assert 'where={"year": 2016}' in refusal(table)
    assert tiers(read(table, where={"year": 2016})) == "Elm > Oak"
    assert 'It holds "2015", "2016"' in refusal(table, where={"year": 2017})
    assert len(read(table, where={"year": [2015, 2016], "name": "oak"}, duplicates="best")) == 1


def test_criteria_give_dominance():
    values = np.random.default_rng(0).integers(0, 4, (30, 2))
    frame = pl.DataFrame({"id": range(31), "up": [*values[:, 0], None], "down": [*values[:, 1], 0]})
    order = ps.read(frame, item="id", criteria={"up": "max", "down": "min"})
    assert order.details.unranked == ("30",)
    for i, j in product(range(30), repeat=2):
        (up, down), (other_up, other_down) = values[i], values[j]
        beats = up >= other_up and down <= other_down and (up, down) != (other_up, other_down)
        assert (str(j) in order.down_set(str(i))) == beats


def test_criteria_take_bands_unless_they_overlap():
    table = "name,x,y\nOak,1,1\nElm,2-5,2\nAsh,{},3\n"
    criteria = {"x": "min", "y": "min"}
    assert tiers(read(table.format("6+"), criteria=criteria)) == "Oak > Elm > Ash"
    assert "overlap" in refusal(table.format("3") + "Fir,4,4\n", criteria=criteria)


def test_reverse_turns_a_ranking():
    assert tiers(column("score", "1", "2", "<1", reverse=True)) == "r > p > q"


def test_every_mark_for_a_missing_value_is_known_in_any_case():
    cells = pl.Series([*(mark.upper() for mark in MISSING), None, "Nara", "not available yet"])
    assert is_missing(cells).to_list() == [True] * (len(MISSING) + 1) + [False] * 2


def test_grades_are_found_among_many_different_remarks():
    """Polars 1.30 takes a list that begins with many nulls for one of nulls."""
    cells = ["A", "B"] * 600 + [f"remark {k}" for k in range(1000)]
    text = "name,class\n" + "".join(f"item {k},{cell}\n" for k, cell in enumerate(cells))
    assert len(read(text, item="name", grade="class", grades=["A", "B"])) == 1200


def test_the_word_inf_holds_no_digit():
    order = read("No.,name,parent\n1,Ann,\n2,Bo,1\ninf,Cy,1\n", item="No.", parent="parent")
    same = read("No.,name,parent\n1,Ann,\n2,Bo,1\nfin,Cy,1\n", item="No.", parent="parent")
    assert order.to_frame()["label"][:2].equals(same.to_frame()["label"][:2])


def test_where_takes_no_iterator_since_it_is_read_again():
    with pytest.raises(ps.InputError):
        read("name,rank,y\nOak,1,1\nElm,2,1\nAsh,1,2\n", where={"y": iter([1])})
