"""The names of `read_all`'s orders: those of an archive's files, and those that were released."""

import datetime
import io
import pickle
import zipfile

import pandas as pd
import pytest

import posim_nb as ps

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")


def top(order):
    return order.to_frame()["item"][0]


def test_the_name_of_the_file_still_gives_the_order_that_read_gives(tmp_path):
    path = tmp_path / "cup.csv"
    path.write_text("Rank,Club,Points\n1,Oak,7\n2,Elm,9\n3,Ash,4\n")
    orders = ps.read_all(path)
    assert list(orders) == ["Rank", "Points"]
    assert "cup" in orders
    assert top(orders["cup"]) == top(orders.get("cup")) == "Oak"
    assert orders.get("Club") is None
    with pytest.raises(KeyError):
        orders["league"]
    assert list(pickle.loads(pickle.dumps(orders))) == ["Rank", "Points"]


def test_a_hierarchy_is_named_by_its_shape():
    table = "id,parent\nTools,\nSaws,Tools\nAdzes,Tools\nFret,Saws\n"
    assert list(ps.read_all(io.StringIO(table))) == ["parent"]


@pytest.mark.parametrize("is_workbook", [False, True])
def test_a_date_may_be_spelled_with_its_midnight(tmp_path, is_workbook):
    days = [datetime.datetime(2031, month, 1) for month in (1, 1, 2, 2)]
    source = pd.DataFrame({"day": days, "club": ["Oak", "Elm"] * 2, "points": [2, 1, 1, 2]})
    if is_workbook:
        source.to_excel(tmp_path / "days.xlsx", index=False)
        source = tmp_path / "days.xlsx"
    orders = ps.read_all(source, by="day")
    assert list(orders) == ["2031-01-01", "2031-02-01"]
    assert top(orders["2031-02-01 00:00:00"]) == "Elm"
    assert "2031-03-01 00:00:00" not in orders


def test_each_file_of_an_archive_is_read_or_named():
    files = {
        "README.txt": "Results\nof the cup\n",
        "a.csv": "Rank,Club,Points\n1,Oak,9\n2,Elm,7\n3,Ash,4\n",
        "citations.csv": "Club,Score\nOak,1\nElm,7\nAsh,4\n",
        "trees.nwk": "((A,B),C);\n((A,C),B);\n",
        "shop.dot": "digraph { Tools -> Saws }",
        "cut.json": '{"a": [1, ',
    }
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    with pytest.warns(ps.PosimWarning) as caught:
        orders = ps.read_all(packed)
    assert [name.partition("/")[0] for name in orders] == [
        *("a.csv", "citations.csv", "trees.nwk", "trees.nwk", "shop.dot")
    ]
    assert [top(orders[name]) for name in ("a.csv", "citations.csv")] == ["Oak", "Elm"]
    said = " ".join(str(each.message) for each in caught)
    assert 'Skipped "cut.json"' in said
    assert 'Passed over "README.txt"' in said


def test_groups_that_are_skipped_for_one_reason_share_a_warning():
    table = "field,name,score\nx,Oak,1\nx,Elm,2\nx,Yew,3\ny,Ash,\nz,Fir,\nz,Box,\n"
    with pytest.warns(ps.PosimWarning, match='Skipped "y", "z"') as caught:
        assert list(ps.read_all(io.StringIO(table), by="field", score="score")) == ["x"]
    assert len(caught) == 1


def test_a_question_about_groups_does_not_offer_to_pick_one_group():
    rows = [(site, year, name) for site in "xy" for year in (1931, 1932) for name in "pqrs"]
    frame = pd.DataFrame(rows, columns=["site", "year", "name"]).assign(score=range(16))
    with pytest.raises(ps.InputError, match="1931") as caught:
        ps.read_all(frame, by="site")
    assert "site" not in str(caught.value)
