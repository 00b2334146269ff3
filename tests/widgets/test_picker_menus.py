"""The picker's logic, with no browser."""

from datetime import UTC, datetime

import pytest

import posim_nb as ps
from posim_nb.widgets.picker import Picker
from tests.readers.reading import links, tiers, workbook
from tests.readers.test_many import VOTES, YEARS


@pytest.fixture
def picker(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "near.csv").write_text("name,rank\nOak,1\nElm,2\nSilver birch,3\n")
    return Picker()


def upload(side, name, content):
    data = content.encode() if isinstance(content, str) else content
    file = {"name": name, "type": "", "size": len(data), "last_modified": datetime.now(UTC)}
    side.upload.value = (file | {"content": memoryview(data)},)


def test_the_code_shown_gives_the_result_shown(picker, tmp_path):
    first, second = picker._sides
    first.nearby.value = "near.csv"
    assert picker.result is None
    table = "tree,height\nElm,9\nOak,8\nSilver birches,7\n"
    (tmp_path / "up.csv").write_text(table)
    upload(second, "up.csv", table)
    second.form.column.label = "height"
    assert "what that column holds" in second.status.value
    second.form.kind.value = "score"
    picker._pairs.index = (0,)
    assert (picker.result.n, picker.result.inversions) == (3, 1)
    again = ps.compare(eval(first.call), eval(second.call), rename=dict(picker._pairs.value))
    assert again.ami == picker.result.ami
    upload(second, "empty.csv", "")
    assert picker.result is None
    assert "The file is empty" in second.status.value


def test_rows_are_picked_from_a_menu(picker):
    side = picker._sides[0]
    upload(side, "years.csv", YEARS + "2016,Ash,3\n")
    assert "use “Only rows where”" in side.status.value
    side.form.where.label = "year"
    assert tiers(side.order) == "Elm > Oak > Ash"
    side.form.wanted.value = "2015"
    assert tiers(side.order) == "Oak > Elm"


def test_grades_are_put_in_order_with_buttons(picker):
    side = picker._sides[0]
    upload(side, "medals.csv", "name,medal\nOak,bronze\nElm,silver\nAsh,gold\n")
    side.form.column.label = "medal"
    side.form.kind.value = "grade"
    grades = side.form.grades
    grades.buttons["Reverse"].click()
    assert tiers(side.order) == "Ash > Elm > Oak"
    grades.list.value = "bronze"
    grades.buttons["Move up"].click()
    assert tiers(side.order) == "Ash > Oak > Elm"
    grades.buttons["Leave out"].click()
    assert tiers(side.order) == "Ash > Elm"


def test_sheets_levels_and_voters(picker):
    side = picker._sides[0]
    rows = [["kind", "group"], ["Oak", "Trees"], ["Elm", "Trees"], ["Rye", "Grass"]]
    upload(side, "book.xlsx", workbook(About=[["Read me"]], Plants=rows))
    side.part.value = "Plants"
    side.form.column.value = "levels"
    assert links(side.order) == {("Trees", "Oak"), ("Trees", "Elm"), ("Grass", "Rye")}
    upload(side, "votes.toi", VOTES)
    side.part.value = "voter 3"
    assert tiers(side.order) == "Elm > Ash"
