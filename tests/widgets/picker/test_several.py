"""More than two lists lead to an Overview, and an item may be named by two columns."""

import pytest

import posim_nb as ps
from posim_nb import progress
from tests.widgets.picker.user import NEW, OLD

YEARS = "year,club,points\n" + "".join(
    f"{year},{club},{60 + (7 * k + year) % 11}\n"
    for year in (2022, 2023, 2024)
    for k, club in enumerate(["PSV", "Ajax", "AZ", "NEC"])
)


def drop_several(user, files):
    user.ask("gather")
    for name, text in files.items():
        ticket = user.ask("begin", side="several", name=name, size=len(text))
        user.ask("piece", side="several", ticket=ticket, bytes=text.encode())
        user.ask("finish", side="several", ticket=ticket)
    user.ask("several")


def orders_by_code(user, files, folder):
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    exec(user["both"]["code"], names := {})
    return list(names["orders"])


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_three_files_and_one_that_cannot_be_read(user, tmp_path):
    files = {"x.csv": OLD, "y.csv": NEW, "z.csv": OLD, "empty.csv": " "}
    drop_several(user, files)
    assert "Left out empty.csv: The file is empty" in user.problem("both")
    assert orders_by_code(user, files, tmp_path) == ["x", "y", "z"]
    assert b"Silver birches" in user.ask("download", what="report.html").content


def test_files_that_need_the_same_choice_are_taken_in_by_one_click(user, tmp_path):
    unclear = "name,x,y\nOak,3.5,0.2\nElm,9.5,0.7\nAsh,1.5,0.9\nYew,4.5,0.1\n"
    files = {"p.csv": unclear, "q.csv": unclear.replace("9.5", "8.5"), "r.csv": unclear}
    drop_several(user, files)
    assert "fewer than two lists" in user.problem("both")
    assert 'To take in "p.csv", "q.csv", "r.csv", choose' in user.problem("both")
    buttons = [x for x in user["both"]["problem"] if isinstance(x, dict)]
    (button,) = (x for x in buttons if 'scores in "x"' in x["text"])
    user.ask("choose", side="both", change=button["change"], whole=button["whole"])
    assert user["both"]["problem"] is None
    assert user.picker._view._data["labels"] == ["Elm", "Yew", "Oak", "Ash"]
    assert len(orders_by_code(user, files, tmp_path)) == 3


def test_slow_work_shows_its_progress_in_the_picker(user, monkeypatch, capsys):
    monkeypatch.setattr(progress, "DELAY", 0)
    seen = []
    user.picker.observe(lambda change: seen.append(change.new), "_progress")
    drop_several(user, {"x.csv": OLD, "y.csv": NEW, "z.csv": OLD})
    assert seen[-3:] == [("Comparing", 1, 2), ("Comparing", 2, 2), None]
    assert "Comparing" not in capsys.readouterr().err


def test_the_two_files_and_their_decisions_wait_behind_the_overview(user):
    user.drop("a", "old.csv", OLD)
    user.drop("b", "new.csv", NEW)
    user.decide("Silver birch", "Silver birches", True)
    drop_several(user, {"x.csv": OLD, "y.csv": NEW, "z.csv": OLD})
    assert (user.result, len(user.picker._view._contents.listing)) == (None, 5)
    user.ask("two")
    assert user.result.n == 5


def test_all_the_years_of_one_file(user, tmp_path):
    user.drop("a", "years.csv", YEARS)
    user.drop("b", "old.csv", OLD)
    assert (user["a"]["hasSeveral"], user["b"]["hasSeveral"]) == (True, False)
    user.ask("several", side="a")
    assert orders_by_code(user, {"years.csv": YEARS}, tmp_path) == ["2022", "2023", "2024"]


def test_an_item_named_by_two_columns(user):
    rows = [
        ("Wren", 224, 9),
        ("Wren", 384, 8),
        ("Rook", 224, 7),
        ("Rook", 384, 6),
        ("Kite", 224, 5),
    ]
    table = "model,size,score\n" + "".join(f"{x},{y},{z}\n" for x, y, z in rows)
    for side in "ab":
        user.drop(side, f"{side}.csv", table)
        user.ask("choose", side=side, change={"item": "model", "score": "score"}, whole=True)
        user.select(side, "Items also by", "size")
    assert (user.chosen("a", "Items"), user.chosen("a", "Items also by")) == ("model", "size")
    assert "Wren (384)" in user.order("a")
    user.assert_code_agrees()


def test_the_rows_own_sequence_and_a_matrix_have_their_menus(user):
    user.drop("a", "new.csv", "name,rank\nElm,2\nOak,1\nAsh,3\n")
    user.select("a", "Ordered by", "the sequence of the rows")
    assert user["a"]["top"]["cells"][0][-1] == "Elm"
    assert user.chosen("a", "Ordered by") == "the sequence of the rows"
    user.drop("b", "links.csv", ",Oak,Elm,Ash\nOak,0,1,1\nElm,0,0,0\nAsh,0,0,0\n")
    change = {"item": "matrix column", "parent": "matrix row"}
    user.ask("choose", side="b", change=change, whole=True)
    user.select("b", "Links run", "from a column down to a row")
    assert "Oak" in user.order("b").down_set("Elm")


def test_advice_is_to_choose_and_not_to_pass(user):
    user.drop("a", "years.csv", YEARS)
    said = [user["a"]["problem"] or [], *user["a"]["warnings"], *user["a"]["notes"]]
    text = " ".join(piece for message in said for piece in message if isinstance(piece, str))
    assert ("choose" in text.lower(), "pass" in text.lower()) == (True, False)


def test_a_decision_in_a_pair_of_the_overview_is_kept(user):
    drop_several(user, {"x.csv": OLD, "y.csv": NEW, "z.csv": OLD})
    user.picker._view._answer({"ask": "open", "a": 0, "b": 1})
    pair = user.picker._view._view
    pair._answer({"ask": "decide", "token": pair._review["token"], "verdicts": [[3, 4, True]]})
    assert user["both"]["kept"]["total"] == 1
    user.ask(user["both"]["questions"][0]["ask"])
    assert (len(user.picker._view._data["labels"]), user["both"]["questions"]) == (5, [])
    user.drop("a", "old.csv", OLD)
    user.drop("b", "new.csv", NEW)
    assert user.decided() == {("Silver birch", "Silver birches")}


def test_the_columns_of_a_wide_table_can_be_turned_together(user):
    mixed = [5 * k % 12 for k in range(12)]
    rows = "".join(f"Tree {k},{k}.5,{k + k % 3}.25,{k + k % 2}.75\n" for k in mixed)
    user.drop("a", "wide.csv", "name,2019,2020,2021\n" + rows)
    user.ask("several", side="a")
    before = user.picker._view._data["labels"]
    user.select("both", "Direction", "upside down")
    assert (before[0], user.picker._view._data["labels"][-1]) == ("Tree 11", "Tree 11")
    assert "reverse=True" in user["both"]["code"]


def test_reading_warns_of_each_of_many_files_and_advises_no_menu(user):
    long = OLD + "".join(f"Pine {k},{k}\n" for k in range(6, 60)) + "Pine 50,60\n"
    drop_several(user, {"x.csv": OLD, "y.csv": NEW, "z.csv": long})
    assert user.problem("both").startswith("z.csv: ")
    assert "“" not in user.problem("both")


def test_the_trees_of_a_file_are_not_called_sheets(user):
    user.drop("a", "two.nwk", "((a,b),(c,d));\n((a,c),(b,d));\n")
    assert "sheet" not in user.problem("a")
    user.select("a", "Tree", "tree 2")
    assert user.chosen("a", "Tree") == "tree 2"
    assert user["a"]["top"]["caption"].startswith("A tree of 4 leaves")


def test_opposed_files_are_turned_by_the_menu_and_orders_by_their_method(user):
    for side, sign in (("a", 1), ("b", -1)):
        rows = "".join(f"Tree {k},{20 + sign * k}\n" for k in range(12))
        user.drop(side, f"{side}.csv", "name,points\n" + rows)
    assert "upside down” for the second file" in str(user.picker._view._data["words"])
    assert "a.reversed() or b.reversed()" in str(ps.SideBySide(user.result)._data["words"])


def test_a_click_reads_every_file_that_it_is_offered_for_and_no_other(user):
    unclear = "name,x,y\nOak,3.5,0.2\nElm,9.5,0.7\nAsh,1.5,0.9\nYew,4.5,0.1\n"
    other = unclear.replace("x,y", "u,v")
    drop_several(user, {"p.csv": unclear, "q.csv": other, "r.csv": unclear})
    assert 'To take in "p.csv", "r.csv", choose' in user.problem("both")
    assert 'To take in "q.csv", choose' in user.problem("both")
    buttons = [x for x in user["both"]["problem"] if isinstance(x, dict)]
    for column, files in (("x", [0, 2]), ("u", [1])):
        (button,) = (x for x in buttons if f'scores in "{column}"' in x["text"])
        assert button["change"]["files"] == files
