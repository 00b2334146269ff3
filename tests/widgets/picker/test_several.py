"""More than two lists lead to an Overview, and an item may be named by two columns."""

import pytest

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
