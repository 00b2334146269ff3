"""The command for three or more files, or for the parts of one."""

import json
import re

import pytest

import posim_nb as ps


def test_the_matrix_holds_every_pair(run):
    status, out, _ = run("compare old.csv new.csv third.csv")
    old, new, third = map(ps.read, ("old.csv", "new.csv", "third.csv"))
    expected = [f"{ps.compare(*pair).ami:.3f}" for pair in ((old, new), (old, third), (new, third))]
    assert status == 0
    assert re.findall(r"-?\d\.\d{3}", out.split("\n\n")[1]) == expected


def test_json_is_the_rows_of_compare_all(run):
    rows = json.loads(run("compare years.csv --by Year --json")[1], parse_constant=pytest.fail)
    with pytest.warns(ps.PosimWarning, match="opposed"):
        assert rows == ps.compare_all(ps.read_all("years.csv", by="Year")).to_dicts()


def test_opposed_and_unscored_pairs_are_marked(run):
    assert "! marks opposed" in run("compare years.csv --by Year")[1]
    status, out, err = run("compare old.csv new.csv short.csv")
    assert (status, "– marks a pair with no score" in out) == (0, True)
    assert "old and short were not compared" in err


def test_one_file_three_times_is_three_orders(run):
    assert len(json.loads(run("compare old.csv old.csv old.csv --json")[1])) == 3


def test_a_narrow_terminal_gets_the_columns_in_blocks(run, monkeypatch):
    files = " ".join(["old.csv", "new.csv", "third.csv"] * 3)
    whole = re.findall(r"\d\.\d{3}", run(f"compare {files}")[1])
    monkeypatch.setenv("COLUMNS", "40")
    out = run(f"compare {files}")[1]
    assert max(map(len, out.splitlines())) <= 40
    assert sorted(re.findall(r"\d\.\d{3}", out)) == sorted(whole)


def test_the_page_has_both_charts_and_needs_no_network(run, tmp_path):
    assert run("compare old.csv new.csv third.csv --html page.html --top 4")[0] == 0
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("AMI of every pair", "The first 4", "&lt;i&gt;Box"))
    assert not re.search(r"<script|<i>|(src|href)=\"http", page)


def test_hierarchies_get_the_matrix_and_a_reason(run, tmp_path):
    assert run("compare tree.txt tree.txt tree.txt --html page.html")[0] == 0
    assert "no trajectories" in (tmp_path / "page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("old.csv new.csv --by Year", "one file"),
        ("years.csv --by Colour", "--by Colour"),
        ("old.csv --by sheet", "1 order"),
        ("old.csv new.csv third.csv --interval", "--interval is for a comparison of two"),
        ("old.csv new.csv third.csv --a-rank Rank", "--a-rank is for a comparison of two"),
        ("old.csv new.csv third.csv --top 3", "Add --html"),
        ("gone.csv old.csv empty.csv", "empty.csv: The file is empty"),
    ],
)
def test_what_does_not_go_together_is_refused(run, line, message):
    status, out, err = run(f"compare {line}")
    assert (status, out) == (2, "")
    assert message in err


def test_pairs_that_share_little_make_one_warning(run, tmp_path):
    for name, size in (("few", 4), ("some", 10), ("all", 40)):
        rows = "".join(f"{k + 1},Club {chr(65 + k % 26)}{'x' * k}\n" for k in range(size))
        (tmp_path / f"{name}.csv").write_text(f"Rank,Name\n{rows}")
    (line,) = run("compare few.csv some.csv all.csv")[2].splitlines()
    assert "In 3 of 3 pairs, under half" in line
    assert line.endswith("The least is 10% of all, against few.")


def test_editions_that_come_newest_first_are_turned_round(run, tmp_path):
    rows = [f"{year},{name},{k}" for year in (2024, 2023, 2022) for k, name in enumerate("xyz", 1)]
    (tmp_path / "back.csv").write_text("\n".join(["Year,Name,Rank", *rows]))
    found = json.loads(run("compare back.csv --by Year --json")[1])
    assert [row["a"] + row["b"] for row in found] == ["20222023", "20222024", "20232024"]
