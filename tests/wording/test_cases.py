"""The small pairs of files whose summaries used to mislead."""

from pathlib import Path

import pytest

import posim_nb as ps
from tests.wording.examples import biggest
from tests.wording.examples import first_lines as headline

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
CASES = Path(__file__).parents[1] / "cases"


def compared(a, b):
    return ps.compare(*(ps.read(next(CASES.glob(f"*/{name}.*"))) for name in (a, b)))


def pair(name):
    return compared(f"{name}-a", f"{name}-b")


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
    assert "Lamps: regrouped from under Indoor (gone) to under Hard goods (new)" in result.report()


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
    assert "serge: merged into diagonal weave" in result.report()
    assert "tricot: obsolete in merge-b, and replaced by jersey" in result.report()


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


def test_a_handful_of_shared_items_gives_no_verdict():
    result = pair("few-shared")
    assert headline(result).endswith("too few to say how alike they are.")
    assert str(result).count("Under half") == 1
    assert sum("Under half" in note for note in result.notes) == 2


def test_lists_that_share_nothing_are_scored_when_filled_in():
    a, b = (ps.read(CASES / "answers" / f"disjoint-{side}.csv") for side in "ab")
    result = ps.compare(a, b, items="bottom")
    assert (result.n, result.rbo()) == (20, 0)
    assert headline(result) == "disjoint-a and disjoint-b have no item in common."
    assert "opposed" not in result.report()
    with pytest.raises(ps.InputError, match="share 0 items"):
        ps.compare(a, b)


def test_a_tiny_number_is_shown_as_the_file_wrote_it():
    result, written = pair("tiny-p"), "4.5685571875803756e-91"
    assert written in (CASES / "answers" / "tiny-p-a.csv").read_text()
    assert biggest(result)[0][:2] == ["JORISHA", f"1 ({written})"]
    assert f"score {written})" in result.changes()["text"][0]


def test_an_ontology_with_other_edits_is_not_just_equal():
    told = headline(pair("edit"))
    assert "equal" not in told
    assert "1 link added" in told
    assert all(kind in told for kind in ("definitions", "synonyms", "part_of links"))
