"""Tables with a column for each year or each list."""

from pathlib import Path

import numpy as np
import polars as pl
import pytest

import posim_nb as ps

CASES = Path(__file__).parents[1] / "cases" / "many"
pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
rng = np.random.default_rng(0)
PLACE = rng.permutation(120)
BASE = {
    "Journal": [f"Review of {a}{b}" for a in "ABCDEFGHIJKL" for b in "abcdefghij"],
    "Rank": PLACE + 1,
}


def graded(scale):
    noisy = np.clip(PLACE + rng.normal(0, 12, 120), 0, 119)
    return [scale[int(x * len(scale) / 120)] for x in noisy]


def test_a_column_for_each_year_is_read_one_way_with_a_warning():
    with pytest.warns(ps.PosimWarning, match="read high first.*reverse=True"):
        orders = ps.read_all(CASES / "wide-years.csv")
    assert list(orders) == ["2019", "2020", "2021", "2022"]
    for year, order in orders.items():
        assert ps.compare(order, ps.read(CASES / "wide-years.csv", score=year)).tau == 1


def test_a_year_that_runs_against_the_others_is_not_turned_round():
    years = {"2020": PLACE * 1.5, "2021": PLACE * 1.25, "2022": 200 - PLACE * 1.5}
    orders = ps.read_all(pl.DataFrame({"Journal": BASE["Journal"], **years}))
    assert ps.compare(orders["2020"], orders["2022"]).tau == -1


def test_addresses_are_no_lists():
    assert list(ps.read_all(CASES / "urls.csv")) == ["Ranking 2020", "Ranking 2021"]


@pytest.mark.parametrize("scale", [["1", "2", "3", "4"], ["4", "3", "2", "1"], ["Q", "Z", "M*"]])
def test_an_open_scale_is_read_as_it_agrees_with_the_rest(scale):
    orders = ps.read_all(pl.DataFrame(BASE | {"Xyz": graded(scale)}))
    result = ps.compare(orders["Rank"], orders["Xyz"])
    assert result.tau > 0.5
    assert any("agrees with the table's other rankings" in note for note in result.notes)


def test_a_column_that_agrees_with_nothing_is_named_with_the_reason():
    noise = {"Xyz": rng.integers(1, 5, 120), "Uvw": rng.choice(["Q", "Z", "M"], 120)}
    with pytest.warns(ps.PosimWarning, match='"Xyz": which way up'):
        assert list(ps.read_all(pl.DataFrame(BASE | noise))) == ["Rank"]


@pytest.mark.parametrize(
    ("inside", "outside"), [("1", None), ("x", None), ("Yes", "No"), ("1", "0")]
)
def test_marks_of_membership_are_a_list_of_one_grade(inside, outside):
    marks = [inside if place < 15 else outside for place in PLACE]
    members = ps.read_all(pl.DataFrame(BASE | {"Elite": marks}))["Elite"]
    assert members.to_frame()["rank"].to_list() == [1] * 15


@pytest.mark.parametrize("header", ["Lane", "Bib", "avg_length", "Sample size", "Upper"])
def test_a_column_that_describes_the_items_is_no_list_however_it_agrees(header):
    with pytest.warns(ps.PosimWarning, match=f"{header}.*describes the items"):
        orders = ps.read_all(pl.DataFrame(BASE | {header: np.roll(np.arange(1, 121), 2)[PLACE]}))
    assert list(orders) == ["Rank"]
    assert header not in orders


def test_a_numbering_beside_the_rank_is_a_list_only_if_it_agrees():
    others = {"Bahn": rng.permutation(120) + 1, "Jury": np.roll(np.arange(1, 121), 2)[PLACE]}
    with pytest.warns(ps.PosimWarning, match="Bahn.*agrees with no ranking"):
        assert list(ps.read_all(pl.DataFrame(BASE | others))) == ["Rank", "Jury"]


def test_years_are_read_one_way_though_the_rows_are_sorted_by_one():
    k = np.arange(12)
    years = {"2019": k + 0.5, "2020": k + k % 3 * 2 + 0.25, "2021": k + k % 2 * 2 + 0.75}
    orders = ps.read_all(pl.DataFrame({"name": [f"Tree {each}" for each in k], **years}))
    assert list(orders) == list(years)
    assert ps.compare(orders["2019"], orders["2021"]).tau > 0.5


def test_a_few_rows_of_places_that_agree_with_the_rank_are_a_list():
    table = {"Wine": list("tqspr"), "Rank": [1, 2, 3, 4, 5], "Ann": [2, 1, 3, 5, 4]}
    assert list(ps.read_all(pl.DataFrame(table))) == ["Rank", "Ann"]


@pytest.mark.parametrize("places", [{}, {"Rank": [1, 2, 3, 4]}])
def test_a_column_of_names_for_each_year_is_a_list(places):
    years = {"2019": ["Oak", "Elm", "Ash", "Fir"], "2020": ["Elm", "Yew", "Oak", None]}
    orders = ps.read_all(pl.DataFrame(places | years))
    found = {year: order.to_frame()["item"].to_list() for year, order in orders.items()}
    assert found == {year: list(filter(None, names)) for year, names in years.items()}


def test_a_name_beside_its_new_spelling_is_one_list():
    names = ["Oak", "Elm", "Ash", "Fir"]
    table = {"Rank": [1, 2, 3, 4], "Name": names, "Now": [*names[:3], "Pine"]}
    assert list(ps.read_all(pl.DataFrame(table))) == ["Rank"]


def test_a_numbering_that_is_the_rank_reversed_is_passed_over():
    with pytest.warns(ps.PosimWarning, match="Bahn"):
        assert list(ps.read_all(pl.DataFrame(BASE | {"Bahn": 120 - PLACE}))) == ["Rank"]
