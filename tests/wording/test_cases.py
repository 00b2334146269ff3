"""The small pairs of files whose summaries used to mislead."""

from pathlib import Path

import pytest

import posim_nb as ps

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
CASES = Path(__file__).parents[1] / "cases"


def compared(a, b):
    return ps.compare(*(ps.read(next(CASES.glob(f"*/{name}.*"))) for name in (a, b)))


def pair(name):
    return compared(f"{name}-a", f"{name}-b")


def headline(result):
    return str(result).split("\n")[0]


def told(result):
    return result.changes().select("label", "change", "before", "after").rows()


def test_grades_that_all_slipped_are_not_very_alike():
    assert headline(pair("grades")) == (
        "From grades-a to grades-b, 5 of 6 items changed grade, none up and 5 down, and 1 stayed."
    )


def test_leaves_under_new_parents_are_not_equal():
    result = pair("regroup")
    assert "all 4 leaves are under new parents" in headline(result)
    assert result.to_dict()["counts"] == {"regrouped": 4, "only_in_a": 2, "only_in_b": 2}
    assert "Lamps: regrouped from under Indoor (gone) to under Hard goods (new)" in str(result)


def test_a_new_label_leaves_the_shape():
    result = pair("relabel")
    assert "have the same shape" in headline(result)
    assert headline(result).endswith("1 renamed.")
    assert told(result) == [("Dairies", "renamed", "Dairies", "Creameries")]


def test_the_file_says_what_became_of_its_terms():
    result = pair("merge")
    assert set(result.changes().select("label", "change", "after", "fate").rows()) == {
        ("twill", "renamed", "diagonal weave", None),
        ("serge", "only_in_a", "diagonal weave", "merged"),
        ("tricot", "only_in_a", "jersey", "obsoleted"),
        ("felt", "only_in_a", None, None),
    }
    assert headline(result).endswith("1 renamed, 1 merged, 1 obsoleted and 1 removed.")
    assert "serge: merged into diagonal weave" in str(result)
    assert "tricot: obsolete in merge-b, and replaced by jersey" in str(result)


def test_fates_are_told_with_the_newer_file_first_too():
    rows = compared("merge-b", "merge-a").changes().filter(label="serge")
    assert rows.select("change", "after", "fate").row(0) == (
        "only_in_b",
        "diagonal weave",
        "merged",
    )


def test_places_that_went_to_newcomers_are_not_a_fall():
    assert pair("sublist").changes().select("before", "after", "text").row(0) == (
        "2",
        "6",
        "lower in sublist-b (place 6 of 6, score 2.4) than in sublist-a (place 2 of 4, score 2); "
        "among the shared items, 4 against 2",
    )
