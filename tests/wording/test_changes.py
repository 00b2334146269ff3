"""Each side's value is given in its own terms, and only editions rise and fall."""

import polars as pl
import pytest

import posim_nb as ps
from posim_nb import Order
from posim_nb.comparison.result import findings
from posim_nb.findings.editions import are_editions
from posim_nb.wording.expressions import thousands
from posim_nb.wording.kinds import headings
from tests.wording.examples import biggest, graded, listed, texts

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("shop-2024-05", "shop-2025-06", True),
        ("terms-v2.4.0", "terms-v2.10.0", True),
        ("genomes_r89", "genomes_r95", True),
        ("poll Dec 2023", "poll March 2024", True),
        ("list2023", "list2024", True),
        ("book 2016 sheet", "book 2022 sheet", True),
        ("impact-2021", "impact-2022 IF(2022)", True),
        ("table-2024 2023 RANK", "table-2024 2024 RANK", True),
        ("table-2024 2024 RANK", "table-2024 2025 RANK", True),
        ("2023", "2024", True),
        ("old", "new", True),
        (None, None, True),
        ("list-2024", "list-2023", False),
        ("north-2023", "south-2024", False),
        ("list-2023 Teaching", "list-2024 Research", False),
        ("table-2024 2024 Teaching", "table-2025 2025 Research", False),
        ("judge 1", "judge 2", False),
        ("top100", "top500", False),
        ("journals", "journals", False),
        ("list-2023", None, False),
    ],
)
def test_which_names_are_editions(first, second, expected):
    assert are_editions(first, second) is expected


def test_editions_rise_and_two_lists_do_not():
    for names, text, title in (
        (("x-2023", "x-2024"), "rose from 4 to 1", "Rose"),
        (("x", "y"), "higher in y (place 1 of 4) than in x (place 4 of 4)", "Higher in y"),
    ):
        result = ps.compare(listed("abcd", names[0]), listed("dabc", names[1]))
        assert result.changes().select("change", "text").rows() == [("rose", text)]
        assert [heading.title for heading in headings(findings(result))] == [title]


def test_a_rank_against_a_grade_even_under_the_names_of_editions():
    ranks = Order.from_ranks({"w": 5, "x": 20, "y": 75, "z": 90}, name="list-2023")
    grades = graded({"w": "1", "x": "4", "y": "3", "z": "2"}, ["4", "3", "2", "1"], "list-2024")
    assert texts(ranks, grades) == {"w": "lower in list-2024 (grade 1) than in list-2023 (rank 5)"}


def test_places_in_lists_of_two_lengths_and_a_score_that_can_be_read():
    medals = Order.from_scores({"x": 9, "y": 5, "z": 1}, name="medals")
    wealth = {"big": 3e13, "vast": 2e13, "huge": 1e13, "z": 4.98474541e11, "x": 2e9, "y": 31_000}
    assert texts(medals, Order.from_scores(wealth, name="gdp"))["z"] == (
        "among the shared items, higher in gdp (place 4 of 6, score 498.5 billion) "
        "than in medals (place 3 of 3, score 1): 1 against 3"
    )


def test_an_edition_with_newcomers_gives_the_shared_places_too():
    assert texts(listed("abcd"), listed("xyacdb"))["b"] == (
        "fell from 2 to 6; among the shared items, from 2 to 4"
    )


def test_braces_and_dollars_in_a_name_stay_text():
    found = texts(listed("abc", "{} $1"), listed("cab", "{0}"))
    assert found == {"c": "higher in {0} (place 1 of 3) than in {} $1 (place 3 of 3)"}


def test_two_parents_are_not_read_as_one_name():
    links = [("top", x) for x in ("Salt", "Pepper", "Oil")]
    a = Order.from_edges([*links, ("Oil", "mill")])
    b = Order.from_edges([*links, ("Salt", "mill"), ("Pepper", "mill")])
    assert texts(a, b) == {"mill": "moved from under Oil to under both Salt and Pepper"}


def test_a_branch_is_one_entry_and_vies_with_the_moves():
    kept = [("top", "p"), ("top", "q"), ("q", "r")]
    gone = [("top", "old"), *(("old", f"old {k}") for k in range(4))]
    a = Order.from_edges([*kept, ("p", "x"), ("x", "y"), *gone])
    b = Order.from_edges([*kept, ("q", "x"), ("x", "y"), ("top", "new")])
    result = ps.compare(a, b)
    assert biggest(result) == [
        ["old", "5 removed (the whole branch)"],
        ["x", "moved from under p to under q, with 1 item below it"],
        ["new", "only in b, under top"],
    ]
    assert result.to_dict()["counts"] == {"moved": 1, "only_in_a": 5, "only_in_b": 1}
    counted = {h.title: (h.items, h.entries) for h in headings(findings(result))}
    assert counted == {"Moved": (1, 1), "Removed": (5, 1), "Added": (1, 1)}


def test_a_branch_that_holds_shared_items_is_not_called_whole():
    a = Order.from_edges([("top", "x"), ("x", "y")])
    b = Order.from_edges([("top", "new"), ("new", "newer"), ("new", "x"), ("x", "y")])
    assert "under top (a branch of 2 items, not counting shared ones)" in ps.compare(a, b).report()


def test_an_unshared_cycle_ends():
    links = [("top", "x"), ("x", "y")]
    ring = Order.from_edges([*links, ("y", "p"), ("p", "q"), ("q", "p")], cycles="keep")
    assert findings(ps.compare(ring, Order.from_edges(links))).changes.entries.items.sum() == 2


def test_thousands():
    numbers = [7, 999, 1000, 123_456, 1_234_567, 123_456_789]
    shown = pl.DataFrame({"n": numbers}).select(thousands(pl.col("n"))).to_series()
    assert shown.to_list() == [f"{n:,}" for n in numbers]
