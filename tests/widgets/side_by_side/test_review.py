"""The review as the kernel sees it: what the panel is told, and what a decision does."""

import io

import polars as pl
import pytest

import posim_nb as ps
from posim_nb.matching.suggestions import table
from posim_nb.widgets.side_by_side import review as reviewing
from tests.widgets.examples import jump, misspelt, strangers

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")

KAROLINSKA = "Karolinska Institute", "Karolinska Institutet"
SORBONNE = "Sorbonne University", "Sorbonne Université"


def decide(view, pair, same):
    matching = view._reviewed.matching
    verdict = [matching.a.number(pair[0]), matching.b.number(pair[1]), same]
    return view._answer({"ask": "decide", "token": view._review["token"], "verdicts": [verdict]})


def decisions(view):
    return pl.read_csv(view._review["csv"].encode())


def listed(view, section, search=""):
    rows = view._answer({"ask": "pairs", "search": search})[section]["rows"]
    return [(*(side["label"] for side in row["sides"]), row["why"]) for row in rows]


def test_it_lists_the_suggestions_and_what_rules_paired():
    view = ps.SideBySide(*misspelt())
    suggestions = view.result.suggestions(candidates=3).select("a", "b", "reason")
    assert listed(view, "suggested") == suggestions.rows()
    assert KAROLINSKA in suggestions.select("a", "b").rows()
    assert [row[:2] for row in listed(view, "made")] == [("Yale", "YALE")]


def test_opening_seeks_no_suggestions(monkeypatch):
    monkeypatch.delattr(table, "suggested")
    assert ps.SideBySide(*misspelt())._review["offered"]
    assert not ps.SideBySide(*jump())._review["offered"]


@pytest.mark.parametrize("items", ["common", "union", "bottom"])
def test_the_result_is_what_compare_gives_with_the_same_decisions(items, tmp_path):
    options = {"items": items, "rename": dict([SORBONNE])}
    view = ps.SideBySide(ps.compare(*misspelt(), **options))
    decide(view, KAROLINSKA, True)
    decide(view, ("Yale", "YALE"), False)
    told = [(*SORBONNE, "yes"), (*KAROLINSKA, "yes"), ("Yale", "YALE", "no")]
    assert decisions(view).rows() == told
    assert view.result.only_in_a == ("Yale", "York University")
    downloaded = io.BytesIO(view._answer({"ask": "crosswalk", "extension": ".xlsx"}).content)
    frame = pl.DataFrame(told, schema=["a", "b", "same"], orient="row")
    for rename in (frame, view.result.save_matches(tmp_path / "pairs.csv"), downloaded):
        again = ps.compare(*misspelt(), items=items, rename=rename)
        assert again.matches().equals(view.result.matches())
        assert again.ami == view.result.ami
    assert view._data["n"] == view.result.n


def test_undoing_every_decision_gives_the_first_result_back():
    view = ps.SideBySide(first := ps.compare(*misspelt()), selected="Bern")
    seen = []
    view.observe(lambda change: seen.append(change.new.n), "result")
    decide(view, KAROLINSKA, True)
    assert listed(view, "decided") == [(*KAROLINSKA, "")]
    assert view._data["labels"][view._selected] == "Bern"
    assert decide(view, KAROLINSKA, None) == []
    assert (view.result, seen) == (first, [4, 3])


def test_a_second_partner_replaces_the_first():
    view = ps.SideBySide(*misspelt())
    for name in ("Cork University", "Yorke University"):
        decide(view, ("York University", name), True)
    assert decisions(view).rows() == [("York University", "Yorke University", "yes")]


def test_a_rejected_suggestion_is_remembered_and_leaves_the_picture_alone():
    view = ps.SideBySide(*misspelt())
    drawn = view._data
    decide(view, KAROLINSKA, False)
    assert view._data is drawn
    assert KAROLINSKA not in view.result.suggestions().select("a", "b").rows()


def test_a_decision_that_leaves_nothing_to_score_is_refused():
    view = ps.SideBySide(first := ps.compare(["Oak", "Elm"], ["ELM", "Oak"]))
    with pytest.raises(ps.InputError, match="would leave 1 pair"):
        decide(view, ("Elm", "ELM"), False)
    assert (view.result, view._review["verdicts"]) == (first, [])


def test_a_click_on_the_orders_shown_before_decides_nothing():
    view = ps.SideBySide(*misspelt())
    late = {"ask": "decide", "token": view._review["token"], "verdicts": [[1, 0, True]]}
    view.result = ps.compare(*jump())
    with pytest.raises(ps.InputError, match="shown before"):
        view._answer(late)


def test_lists_with_no_name_in_common_are_scored_once_two_items_pair(tmp_path):
    view = ps.SideBySide(ps.match(*strangers()))
    assert view.result is None
    assert "share 0 items" in repr(view)
    for name in ("view.html", "view.png"):
        view.save(tmp_path / name)
    assert "Karolinska Institutet" in (tmp_path / "view.html").read_text(encoding="utf-8")
    decide(view, KAROLINSKA, True)
    decide(view, SORBONNE, True)
    assert view.result.inversions == 1
    view.selected = SORBONNE[0]
    decide(view, SORBONNE, None)
    assert (view.result, view.selected) == (None, None)


def test_a_long_list_is_cut_and_says_how_long_it_was(monkeypatch):
    monkeypatch.setattr(reviewing, "MOST_LISTED", 1)
    view = ps.SideBySide(*misspelt())
    section = view._answer({"ask": "pairs"})["suggested"]
    assert (len(section["rows"]), section["total"]) == (
        1,
        len(view.result.suggestions(candidates=3)),
    )


def test_any_pair_can_be_found_and_rejected_however_long_the_list(monkeypatch):
    monkeypatch.setattr(reviewing, "MOST_LISTED", 3)
    names = [*(f"Tree {k}" for k in range(20)), "Épicéa commun"]
    view = ps.SideBySide(names, names)
    assert listed(view, "same", "COMMUN epicea") == [(names[-1], names[-1], "the same name")]
    decide(view, (names[-1],) * 2, False)
    assert (view.result.n, listed(view, "same", "commun")) == (20, [])


def test_given_decisions_are_listed_and_can_be_taken_back(tmp_path):
    path = tmp_path / "pairs.csv"
    path.write_text("a,b,same,note\nYale,YALE,no,keep me\nGone,Went,yes,\n", encoding="utf-8")
    view = ps.SideBySide(ps.compare(*misspelt(), rename=path))
    assert [row[:2] for row in listed(view, "decided")] == [("Gone", "Went"), ("Yale", "YALE")]
    undone = [[i, j, None] for i, j, _ in view._review["verdicts"]]
    assert view._answer({"ask": "decide", "token": view._review["token"], "verdicts": undone}) == []
    assert "Yale" not in view.result.only_in_a
    saved = pl.read_csv(view.result.save_matches(path)).select("a", "same", "note").rows()
    assert saved[:2] == [("Yale", None, "keep me"), ("Gone", None, None)]


def test_a_changed_decision_is_saved_once_and_stays(tmp_path):
    path = tmp_path / "pairs.csv"
    path.write_text("a,b,same\nYork University,Cork University,yes\n", encoding="utf-8")
    view = ps.SideBySide(ps.compare(*misspelt(), rename=path))
    decide(view, ("York University", "Yorke University"), True)
    for _ in range(2):
        saved = pl.read_csv(view.result.save_matches(path)).filter(a="York University")
        assert saved.select("b", "same").rows() == [
            ("Cork University", "no"),
            ("Yorke University", "yes"),
        ]
