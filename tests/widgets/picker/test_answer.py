"""What can be done with the comparison: review, tests, downloads, and the same in Python."""

import io

import polars as pl
import pytest

import posim_nb as ps
from tests.widgets.picker.user import NEW, OLD


@pytest.fixture
def answered(user):
    user.drop("a", "old.csv", OLD)
    user.drop("b", "new.csv", NEW)
    return user


def test_decisions_reach_the_result_and_the_code_and_outlast_an_option(answered):
    answered.decide("Silver birch", "Silver birches", True)
    answered.decide("Ash", "Ash", False)
    assert (answered.result.n, answered.result.inversions) == (4, 2)
    answered.assert_code_agrees()
    answered.select("both", "Unshared items", "keep, unrelated to the rest")
    assert answered.result.n == 6
    answered.assert_code_agrees()
    answered.drop("b", "newer.csv", NEW)
    answered.assert_code_agrees()
    answered.ask("forget")
    assert "rename" not in answered["both"]["code"]


def test_swapping_the_files_swaps_the_decisions(answered):
    answered.decide("Silver birch", "Silver birches", True)
    answered.ask("swap")
    assert answered["a"]["name"] == "new.csv"
    assert ("Silver birches", "Silver birch") in answered.result.matches().select("a", "b").rows()


def test_lists_with_no_name_in_common_can_be_paired_by_hand(user):
    user.drop("a", "old.csv", "name,rank\nSilver birch,1\nCork oak,2\nWych elm,3\n")
    user.drop("b", "new.csv", "name,rank\nCork oaks,1\nSilver birches,2\nWych elms,3\n")
    assert (user.result, user["both"]["viewed"], user["both"]["downloads"]) == (None, True, [])
    assert user.picker._view._answer({"ask": "pairs"})["suggested"]["total"] >= 3
    user.decide("Silver birch", "Silver birches", True)
    assert user.run_code()["matches"].matches().height == 1
    user.decide("Wych elm", "Wych elms", True)
    assert (user.result.n, len(user["both"]["questions"])) == (2, 2)
    user.assert_code_agrees()


def test_two_files_of_one_name_are_two_in_the_code(user):
    user.drop("a", "data.csv", OLD)
    user.drop("b", "data.csv", NEW)
    user.assert_code_agrees()
    assert user.result.inversions == 1


def test_names_stay_text_in_the_code(user):
    name = 'Birch "silver"\\ \')'
    quoted = '"' + name.replace('"', '""') + '"'
    user.drop("a", "it's.csv", OLD.replace("Silver birch", quoted))
    user.drop("b", "new.csv", NEW)
    user.decide(name, "Silver birches", True)
    assert user.result.n == 5
    user.assert_code_agrees()


def test_the_test_and_the_interval_are_sentences(answered):
    assert answered.ask("chance") == str(answered.result.significance())
    with pytest.warns(ps.PosimWarning):
        assert answered.ask("interval") == str(answered.result.interval())


def test_hierarchies_are_offered_no_interval(user):
    for side in "ab":
        user.drop(side, "tree.txt", "Grass > Rye\nTrees > Oak > Cork oak\nTrees > Elm\n")
    assert [question["ask"] for question in user["both"]["questions"]] == ["chance"]


def test_downloads(answered):
    answered.decide("Silver birch", "Silver birches", True)
    files = {
        offer["what"]: answered.ask("download", what=offer["what"]).content
        for offer in answered["both"]["downloads"]
    }
    items = answered.result.changes()["item"].to_list()
    assert items[:2] == ["Elm", "Yew"]
    assert pl.read_csv(files["changes.csv"])["item"].to_list() == items
    assert (
        pl.read_excel(io.BytesIO(files["changes.xlsx"]), engine="openpyxl")["item"].to_list()
        == items
    )
    assert pl.read_csv(files["crosswalk.csv"]).row(0)[:3] == (
        "Silver birch",
        "Silver birches",
        "yes",
    )
    assert b"<title>old vs new</title>" in files["report.html"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "names",
    [
        ("universities/the-2024.csv", "universities/qs-2024.csv"),
        ("taxonomy/iab-2.2.tsv", "taxonomy/iab-3.0.tsv"),
        ("graphs/flare.json", "graphs/flare.csv"),
    ],
)
@pytest.mark.slow
def test_the_code_repeats_the_result_for_publishers_files(user, shared, names):
    for side, name in zip("ab", names, strict=True):
        user.drop(side, name.split("/")[1], (shared / "data" / name).read_bytes())
    user.assert_code_agrees()
