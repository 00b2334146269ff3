"""The buttons and menus that say how a file is read."""

import re

from posim_nb.messages import Option, say
from posim_nb.widgets.picker.voice import said
from tests.readers.reading import links, tiers, workbook
from tests.readers.test_many import VOTES, YEARS
from tests.widgets.picker.user import NEW, OLD

SIZES = "tree,height,girth\nOak,8.5,3.1\nElm,9.5,2.2\nAsh,7.5,4.3\n"


def test_the_readings_of_an_unclear_file_are_buttons(user):
    user.drop("a", "sizes.csv", SIZES)
    assert user["a"]["status"] == "unclear"
    assert user["a"]["rows"]["cells"][0] == ["Oak", "8.5", "3.1"]
    assert not re.search(r"=|ps\.|#", user.problem("a"))
    user.press("a", 'scores in "girth"')
    assert tiers(user.order("a")) == "Ash > Oak > Elm"
    assert user.chosen("a", "Ordered by") == "girth"


def test_the_other_file_settles_a_reading(user):
    user.drop("a", "old.csv", SIZES)
    user.drop("b", "new.csv", SIZES.replace("8.5", "9.9"))
    user.press("a", 'scores in "height"')
    assert tiers(user.order("b")) == "Oak > Elm > Ash"
    user.assert_code_agrees()


def test_bare_numbers_get_no_direction_until_one_is_chosen(user):
    user.drop("a", "sizes.csv", SIZES)
    user.select("a", "Ordered by", "height")
    assert (user.order("a"), user.chosen("a", "which holds")) == (None, None)
    assert 'Say what "height" holds' in user.problem("a")
    user.select("a", "which holds", "scores, high is best")
    assert tiers(user.order("a")) == "Elm > Oak > Ash"
    user.select("a", "which holds", "ranks, low is best")
    assert tiers(user.order("a")) == "Ash > Oak > Elm"
    user.select("a", "Direction", "upside down")
    assert tiers(user.order("a")) == "Elm > Oak > Ash"
    user.drop("b", "old.csv", OLD)
    user.assert_code_agrees()


def test_rows_are_picked_from_a_menu(user):
    user.drop("a", "years.csv", YEARS + "2016,Ash,3\n")
    user.select("a", "Only rows where", "year")
    assert tiers(user.order("a")) == "Elm > Oak > Ash"
    user.select("a", "is", "2015")
    assert tiers(user.order("a")) == "Oak > Elm"
    user.drop("b", "new.csv", NEW)
    user.assert_code_agrees()


def test_a_column_with_no_header_keeps_its_position(user):
    user.drop("a", "bare.csv", "1,Oak,x\n2,Elm,x\n3,Ash,y\n4,Yew,x\n")
    user.select("a", "Only rows where", "column 2")
    user.select("a", "is", "x")
    user.select("a", "Ordered by", "column 0")
    user.select("a", "which holds", "ranks, low is best")
    user.drop("b", "new.csv", NEW)
    assert 'where={2: "x"}' in user["both"]["code"]
    assert user.result.n == 3


def test_grades_are_put_in_order(user):
    user.drop("a", "medals.csv", "name,medal\nOak,bronze\nElm,silver\nAsh,gold\n")
    user.select("a", "Ordered by", "medal")
    user.select("a", "which holds", "grades")
    user.arrange("a", "Best grade first", ["gold", "bronze", "silver"])
    assert tiers(user.order("a")) == "Ash > Oak > Elm"
    user.arrange("a", "Best grade first", ["gold", "silver"])
    assert tiers(user.order("a")) == "Ash > Elm"
    assert user.control("a", "Best grade first")["unused"] == ["bronze"]


def test_sheets_and_levels(user):
    rows = [["kind", "group"], ["Oak", "Trees"], ["Elm", "Trees"], ["Rye", "Grass"]]
    user.drop("a", "book.xlsx", workbook(About=[["Read me"]], Plants=rows))
    user.select("a", "Sheet", "Plants")
    user.select("a", "Ordered by", "several columns, one for each level")
    assert links(user.order("a")) == {("Trees", "Oak"), ("Trees", "Elm"), ("Grass", "Rye")}
    assert user.control("a", "Top level first")["values"] == ["group", "kind"]
    assert user.chosen("a", "Sheet") == "Plants"


def test_voters(user):
    for side, voter in (("a", "voter 3"), ("b", "voter 1")):
        user.drop(side, "votes.toi", VOTES)
        assert user[side]["status"] == "unclear"
        user.select(side, "Voter", voter)
    assert tiers(user.order("a")) == "Elm > Ash"
    user.assert_code_agrees()


def test_items_other_names_repeats_and_the_decimal_mark(user):
    table = "name;code;points\nOak;q1;1,500\nElm;u2;900\nAsh;f3;20\nAsh;f3;950\n"
    user.drop("a", "points.csv", table)
    user.select("a", "Ordered by", "points")
    user.select("a", "which holds", "scores, high is best")
    user.select("a", "Items", "name")
    user.select("a", "Repeated items", "keep the best row")
    user.select("a", "Decimal mark", "comma (1.234,5)")
    assert tiers(user.order("a")) == "Ash > Elm > Oak"
    user.select("a", "Also match by", "code")
    assert user.chosen("a", "Also match by") == "code"
    assert user.order("a").details.aliases[0] == ("q1",)


def test_a_remedy_in_an_error_is_a_button_and_can_be_taken_back(user):
    user.drop("a", "loop.csv", "id,parent\nOak,Elm\nElm,Ash\nAsh,Oak\nYew,Oak\n")
    user.press("a", "Cycles: keep")
    assert user.order("a").kind == "preorder"
    user.select("a", "Cycles", "refuse")
    assert user.order("a") is None


def test_only_advice_that_is_whole_and_new_is_a_button():
    pieces = [
        Option("rank", "Rank"),
        Option("rank"),
        Option("item", "Name"),
        Option("grades", ["A", ...]),
        Option("sheet", 9, refused=True),
        Option("by", "year"),
    ]
    shown = said(say(*pieces), ["rank", "item", "grades", "sheet"], {"item": "Name"})
    assert [isinstance(piece, dict) for piece in shown] == [True] + [False] * 5
