"""Decisions outlast the files, and a crosswalk brings them back."""

import io

import openpyxl
import pytest

from tests.widgets.picker.user import NEW, OLD, User

BIRCH, ASH = ("Silver birch", "Silver birches"), ("Ash", "Ash")
CROSSWALK = "a,b,same\nSilver birch,Silver birches,yes\nAsh,Ash,no\n"
IMAGE = b"\x89PNG\r\n\x1a\n" + bytes(range(256))


@pytest.fixture
def reviewed(user):
    user.drop("a", "old.csv", OLD)
    user.drop("b", "new.csv", NEW)
    user.decide(*BIRCH, True)
    user.decide(*ASH, False)
    return user


def matching(user):
    return set(user.result.matches()["a"])


def test_a_rejection_can_be_undone_after_a_swap_and_a_change_of_option(reviewed):
    reviewed.ask("swap")
    reviewed.select("both", "Names pair", "only when they are the same")
    assert reviewed.decided() == {BIRCH[::-1], ASH}
    reviewed.decide(*ASH, None)
    assert (reviewed.decided(), reviewed.result.n) == ({BIRCH[::-1]}, 5)


@pytest.mark.parametrize("wrong", [IMAGE, "name,rank\nCod,1\nEel,2\nGar,3\n"])
def test_a_wrong_file_erases_nothing(reviewed, wrong):
    reviewed.drop("b", "wrong.csv", wrong)
    assert (reviewed.result, reviewed.decided()) == (None, {BIRCH, ASH})
    reviewed.drop("b", "new.csv", NEW)
    assert matching(reviewed) == {"Oak", "Elm", "Yew", "Silver birch"}


def test_a_decision_can_be_undone_while_there_is_no_answer(reviewed):
    reviewed.drop("b", "photo.png", IMAGE)
    reviewed.ask("undo", a="Ash", b="Ash")
    reviewed.drop("b", "new.csv", NEW)
    assert reviewed.decided() == {BIRCH}


def test_the_decisions_follow_files_that_are_given_the_other_way_round(reviewed):
    reviewed.drop("a", "new.csv", NEW)
    reviewed.drop("b", "old.csv", OLD)
    assert matching(reviewed) == {"Oak", "Elm", "Yew", "Silver birches"}


@pytest.mark.parametrize("place", ["a", "b", "crosswalk"])
@pytest.mark.parametrize("comes_first", [True, False])
def test_a_downloaded_crosswalk_is_taken_back_anywhere(reviewed, place, comes_first):
    reviewed.ask("swap")
    file = (place, "download (1)", reviewed.ask("download", what="crosswalk.csv").content)
    files, again = [("a", "old.csv", OLD), ("b", "new.csv", NEW)], User()
    for each in [file, *files] if comes_first else [*files, file]:
        again.drop(*each)
    assert (again.decided(), again.result.ami) == ({BIRCH, ASH}, reviewed.result.ami)
    again.assert_code_agrees()


def test_two_columns_are_a_crosswalk_if_they_pair_the_items(user):
    user.drop("a", "old.csv", OLD)
    user.drop("b", "new.csv", NEW)
    user.drop("b", "names.csv", "then,now\nSilver birch,Silver birches\n")
    assert (user["b"]["name"], user.decided()) == ("new.csv", {BIRCH})
    user.drop(
        "b", "links.csv", "parent,child\nOak,Elm\nElm,Ash\nAsh,Yew\nSilver birch,Silver birches\n"
    )
    assert user["b"]["name"] == "links.csv"


def test_a_crosswalk_does_not_overrule_what_was_decided_here(reviewed):
    reviewed.drop("b", "pairs.csv", "a,b,same\nAsh,Ash,yes\nOak,Oak,no\n")
    assert matching(reviewed) == {"Elm", "Yew", "Silver birch"}
    assert "contradicts 1 decision" in reviewed["both"]["kept"]["remarks"][0]


def test_a_faulty_crosswalk_is_explained_and_the_answer_stays(reviewed):
    reviewed.drop("b", "pairs.csv", "a,b,same\nOak,Oak,perhaps\n")
    assert 'pairs.csv: Row 2 has "perhaps"' in reviewed["both"]["kept"]["remarks"][0]
    assert reviewed.decided() == {BIRCH, ASH}


def test_a_workbook_goes_back_with_its_other_sheets(reviewed):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["a", "b", "same"], ["Oak", "Oak", "no"]):
        book.active.append(row)
    book.create_sheet("Notes").append(["Mine"])
    book.save(file)
    reviewed.drop("a", "pairs.xlsx", file.getvalue())
    name = reviewed["both"]["downloads"][-1]["what"]
    back = openpyxl.load_workbook(io.BytesIO(reviewed.ask("download", what=name).content))
    assert back["Notes"]["A1"].value == "Mine"
    assert [row[2] for row in back.active.values] == ["same", "no", "yes", "no"]


def test_taking_back_a_decision_may_leave_too_few_pairs_for_a_score(user):
    user.drop("a", "old.csv", "name,rank\nOak,1\nSilver birch,2\n")
    user.drop("b", "new.csv", "name,rank\nOak,1\nSilver birches,2\n")
    user.drop("a", "pairs.csv", CROSSWALK)
    user.decide(*BIRCH, None)
    assert (user.result, user.decided()) == (None, {ASH})
