"""The command for three or more files, or for the parts of one."""

import json
import re
import shlex
from pathlib import Path

import polars as pl
import pytest

import posim_nb as ps

CASES = Path(__file__).parents[1] / "cases" / "many"
QUOTED = shlex.quote(str(CASES))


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


def page_data(path):
    state = re.search(r'id="posim-state"[^>]*>(.*?)</script>', path.read_text(encoding="utf-8"))
    return json.loads(state[1])["_data"]


def test_the_page_is_the_overviews_and_names_the_files(run, tmp_path):
    assert run("compare old.csv new.csv third.csv --html page.html --top 4")[0] == 0
    ps.Overview({name: ps.read(f"{name}.csv") for name in ("old", "new", "third")}).save("own.html")
    data, own = page_data(tmp_path / "page.html"), page_data(tmp_path / "own.html")
    assert all(data[key] == own[key] for key in ("sentence", "lines", "labels", "lists", "pairs"))
    assert (data["top"], '"third.csv"' in data["lines"][0]) == (4, True)
    assert not re.search(r"<i>|(src|href)=\"http", (tmp_path / "page.html").read_text("utf-8"))


def test_hierarchies_get_the_matrix_and_a_reason(run, tmp_path):
    assert run("compare tree.txt tree.txt tree.txt --html page.html")[0] == 0
    data = page_data(tmp_path / "page.html")
    assert data["pairs"]
    assert "no consensus" in data["lines"][0]


def test_two_runs_give_a_row_for_each_query(run):
    line = f"compare {QUOTED}/runs-a.run {QUOTED}/runs-b.run --by query"
    groups = ps.compare_groups(*(ps.read_all(CASES / f"runs-{side}.run") for side in "ab"))
    assert json.loads(run(f"{line} --json")[1]) == groups.table.to_dicts()
    assert f"{groups.table['tau'].mean():.3f}" in run(line)[1]


def test_repeating_a_column_flag_picks_some_years(run):
    line = f"compare {QUOTED}/wide-years.csv --by column --json"
    assert len(json.loads(run(line)[1])) == 6
    (row,) = json.loads(run(f"{line} --score 2019 --score 2022")[1])
    assert (row["a"], row["b"]) == ("2019", "2022")


def test_a_crosswalk_serves_many_files(run, tmp_path):
    for name, first in zip("xyz", ("Oak", "Quercus", "Oak"), strict=True):
        (tmp_path / f"{name}.csv").write_text(f"Rank,Name\n1,{first}\n2,Elm\n3,Ash\n")
    (tmp_path / "pairs.csv").write_text("a,b,same\nOak,Quercus,yes\n")
    rows = json.loads(run("compare x.csv y.csv z.csv --rename pairs.csv --json")[1])
    assert [row["n"] for row in rows] == [3, 3, 3]
    assert "Oak leads" in run("consensus x.csv y.csv z.csv --rename pairs.csv")[1]


def test_the_consensus_is_pythons(run, tmp_path):
    line = "consensus old.csv new.csv third.csv --method kemeny --absent below --absent new=unknown"
    orders = {name: ps.read(f"{name}.csv") for name in ("old", "new", "third")}
    agreed = ps.consensus(orders, method="kemeny", absent={"old": "below", "third": "below"})
    found = json.loads(run(f"{line} --json --output agreed.xlsx")[1], parse_constant=pytest.fail)
    assert found["items"] == agreed.by_item().to_dicts()
    assert found["orders"] == agreed.by_order().to_dicts()
    assert pl.read_excel(tmp_path / "agreed.xlsx", engine="openpyxl")["item"].equals(
        agreed.by_item()["item"]
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("old.csv", "holds one order"),
        ("tree.txt old.csv", "is a hierarchy"),
        ("old.csv new.csv --by Year", "one file"),
        ("old.csv new.csv --absent last", "--absent last"),
        ("old.csv new.csv --output old.csv", "Choose another name"),
    ],
)
def test_the_consensus_refuses(run, line, message):
    status, out, err = run(f"consensus {line}")
    assert (status, out, message in err) == (2, "", True)


@pytest.mark.slow
def test_harzings_lists_are_read_the_right_way_up(run, shared):
    _, out, err = run(f"consensus {shared}/data/journals/harzing.csv --by column")
    ends = dict(re.findall(r"(?m)^  (\w+) +\d+% +\d+ +(\S+ to \S+)$", out))
    expected = {"JourQual": "A+ to D", "Cnrs": "1* to 4", "ABS": "4* to 1", "Den": "3 to 1"}
    expected |= {"Hceres": "A to C", "ABDC": "A* to C", "Fnege": "1* to 4", "Meta": "A+ to B"}
    assert expected.items() <= ends.items()
    assert re.search(r'"Scopus": [^"]*dates', " ".join(err.split()))


@pytest.mark.slow
def test_two_real_runs_give_a_row_for_each_query(run, shared):
    a, b = (shared / f"corpus/rankings/input.{name}.gz" for name in ("humR03dc", "NLPR03vb10"))
    assert len(json.loads(run(f"compare {a} {b} --by query --json")[1])) == 100


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("old.csv new.csv third.csv --by Year", "one file"),
        ("years.csv years.csv --by Year --html page.html", "no page for groups"),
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


def test_a_fault_of_both_files_is_told_once(run):
    status, _, err = run("compare years.csv years.csv --by Season")
    assert (status, err.count("posim-nb:")) == (2, 1)
