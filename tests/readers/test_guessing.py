"""With no arguments, `read` picks the plain reading or offers calls that work."""

import io
import re

import pytest

import posim_nb as ps
from tests.readers.reading import notes, read, refusal, tiers


@pytest.mark.parametrize(
    ("table", "picked"),
    [
        ("id,Title,Score,Rank\n7,Oak,1,1\n8,Elm,2,2-5\n", 'item="Title", rank="Rank"'),
        ("Rank,Teaching rank,Name\n1,2,Oak\n2,1,Elm\n", 'item="Name", rank="Rank"'),
        ("world_rank,rank change,name\n1,5,Oak\n2,1,Elm\n", 'item="name", rank="world_rank"'),
        ("#,Country,Team\n1,Peru,Oak\n2,Chad,Elm\n", 'item="Team", rank="#"'),
        ("Baum,Punkte,Jahr\nOak,9,2020\nElm,8,2020\n", 'item="Baum", score="Punkte"'),
        ("Journal,Impact factor\nOak,2.5\nElm,1.5\n", 'item="Journal", score="Impact factor"'),
        ("name,page rank\nOak,0.5\nElm,0.15\n", 'item="name", score="page rank"'),
        ("name,journal rank\nOak,13.802\nElm,5.871\n", 'item="name", score="journal rank"'),
        ("name,percentile rank\nOak,99\nElm,40\n", 'item="name", score="percentile rank"'),
        ("name,rating\nOak,A+\nElm,B\n", 'item="name", grade="rating", grades=["A+", "B"]'),
        ("Journal,ISSN,Rank\nOak,1234-5678,4*\nElm,2234-5678,2\n", 'item="Journal", grade="Rank"'),
    ],
)
def test_plain_tables(table, picked):
    order = read(table)
    assert tiers(order) == "Oak > Elm"
    assert f"Picked {picked}." in notes(order)


@pytest.mark.parametrize(
    ("table", "calls"),
    [
        ("name,2023 rank,2024 rank\nOak,1,2\nElm,2,1\n", 2),
        ("name,price\nOak,9.5\nElm,10.25\n", 2),
        ("name,citations,price\nOak,95,12\nElm,10,30\n", 2),
        ("name,rank\nOak,1\nElm,1\nAsh,2\nFir,2\nYew,3\nBox,3\n", 2),
        ("name,group\nOak,A\nElm,B\nAsh,C\n", 2),
        ("first name,last name,rank\nAda,Oak,1\nBo,Elm,2\n", 2),
        ("id,parent,rank\nOak,,1\nElm,Oak,2\n", 2),
    ],
)
def test_an_unclear_table_gets_calls_that_work(table, calls, tmp_path):
    path = tmp_path / 'my "table".csv'
    path.write_text(table)
    with pytest.raises(ps.InputError, match="not clear") as caught:
        ps.read(path)
    offered = re.findall(r"^  (ps\.read\(.*)$", str(caught.value), re.MULTILINE)
    assert len(offered) == calls
    for call in offered:
        assert len(eval(call)) == table.count("\n") - 1


def test_parents_that_name_the_items_outweigh_a_score():
    order = read("id,parent,score\nOak,,1\nElm,Oak,2\nAsh,Oak,3\n")
    assert order.down_set("Oak") == {"Elm", "Ash"}
    assert 'as in score="score", the runner-up' in notes(order)


def test_quarters_are_not_quartiles():
    assert "No column plainly" in refusal("name,quarter\nOak,Q1\nElm,Q2\n")


def test_grades_alone_find_their_column():
    assert tiers(read("name,medal\nOak,gold\nElm,tin\n", grades=["gold", "tin"])) == "Oak > Elm"


def test_labels_and_names(tmp_path):
    path = tmp_path / "trees-2.0.csv"
    path.write_text("code,title,country,rank,height\nT1,Oak,Peru,1,9\nT2,Elm,Chad,2,8\n")
    assert list(ps.read(path, item="code").details.labels) == ["Oak", "Elm"]
    assert list(ps.read(path, item="code", label="country").details.labels) == ["Peru", "Chad"]
    assert ps.read(path).details.labels is None
    assert ps.read(path).name == "trees-2.0"
    assert ps.read(path, score="height").name == "trees-2.0 height"
    assert ps.read(path, name="mine").name == "mine"


def test_reading_notes_travel_into_the_result():
    a = ps.read(io.StringIO("name,rank\nOak,1\nElm,2\nAsh,3\nFir,-\n"), name="mine")
    result = ps.compare(a, ["Oak", "Elm", "Ash"])
    assert 'mine: Picked item="name", rank="rank".' in result.notes
    assert any("Set aside 1 row" in note for note in result.notes)
