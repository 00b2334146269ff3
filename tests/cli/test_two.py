"""What the command shows and saves for two files, and how it fits a terminal."""

import json
import re
import sys
import time
from pathlib import Path

import polars as pl
import pytest

import posim_nb as ps
from posim_nb import progress
from posim_nb.cli import terminal

CASES = Path(__file__).parents[1] / "cases"
PYTHON_TERMS = re.compile(r"\bps\.\w|\w\(\)|\b[a-z_]+=([\s.,\"\[{]|True|False)|Ellipsis|signed_nmi")


def test_both_files_problems_come_in_one_run(run):
    status, _, err = run("compare gone.csv unclear.csv --rename none.csv")
    assert status == 2
    assert re.search(
        r"gone\.csv: There is no.*unclear\.csv: .*--b-rank.*--rename: ", err, re.DOTALL
    )


def test_paths_are_checked_before_any_file_is_read(run, tmp_path):
    (tmp_path / "taken.csv").mkdir()
    err = run("compare gone.csv old.csv --changes taken.csv --matches no/m.csv --html x.doc")[2]
    assert [line.split(":")[1] for line in err.splitlines()] == [
        " --html",
        " --changes",
        " --matches",
    ]
    assert (
        "same file as --changes"
        in run("compare old.csv new.csv --changes x.csv --matches x.csv")[2]
    )
    (tmp_path / "link.csv").symlink_to("old.csv")
    assert "one of the files" in run("compare old.csv new.csv --changes link.csv")[2]


def test_a_file_may_follow_a_flag(run):
    assert run("compare old.csv --json new.csv")[:2] == run("compare old.csv new.csv --json")[:2]


def test_every_change_is_saved(run):
    assert run("compare old.csv third.csv --changes out.csv")[0] == 0
    expected = ps.compare(ps.read("old.csv"), ps.read("third.csv")).changes()
    assert pl.read_csv("out.csv").select("item", "change").equals(expected.select("item", "change"))


def test_the_top(run):
    assert "Box" not in run("compare old.csv third.csv --top 2")[1].split("Notes")[0]
    rows = json.loads(run("compare old.csv third.csv --top 4 --json")[1])["top_changes"]
    assert "<i>Box</i>" in [row["item"] for row in rows]
    assert run("compare tree.txt tree.txt --top 3")[0] == 2


def test_the_interval(run):
    _, out, err = run("compare old.csv new.csv --interval")
    assert "95% interval" in out
    assert "only 5 items" in err
    with pytest.warns(ps.PosimWarning):
        expected = ps.compare(ps.read("old.csv"), ps.read("new.csv")).interval()
    found = json.loads(run("compare old.csv new.csv --interval --json")[1])["interval"]
    assert found == {"low": expected.low, "high": expected.high, "stderr": expected.stderr}
    assert "no sample" in run("compare tree.txt tree.txt --interval")[2]


def test_two_lists_with_no_name_in_common_are_reviewed_in_a_file(run):
    status, _, err = run("compare short.csv long.csv --matches pairs.csv")
    assert status == 2
    assert "--rename pairs.csv" in err
    likeliest = pl.read_csv("pairs.csv").unique("a", keep="first")
    likeliest.with_columns(same=pl.lit("yes")).write_csv("pairs.csv")
    found = json.loads(
        run("compare short.csv long.csv --rename pairs.csv --matches pairs.csv --json")[1]
    )
    assert (found["n"], found["inversions"]) == (3, 1)


def test_lines_fit_the_terminal_and_a_flag_keeps_its_value(run, monkeypatch):
    whole = run("compare old.csv third.csv --interval")
    monkeypatch.setenv("COLUMNS", "40")
    fitted = run("compare old.csv third.csv --interval")
    for before, after in zip(whole[1:], fitted[1:], strict=True):
        assert max(map(len, before.splitlines())) > 40 >= max(map(len, after.splitlines()))
        assert set(re.findall(r"\w+", before)) == set(re.findall(r"\w+", after))
    assert not re.search(r"--(?!verbose)[\w-]+\n", fitted[1])


def test_long_work_shows_that_it_runs(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(progress, "DELAY", 0)
    seen = ""
    with terminal.doing("Reading"):
        for _ in range(3000):
            if "Reading… " in (seen := seen + capsys.readouterr().err):
                break
            time.sleep(0.01)
    assert "Reading… " in seen


@pytest.mark.slow
@pytest.mark.parametrize("file", sorted(CASES.glob("*/*")), ids=lambda file: file.name)
def test_no_message_speaks_python(run, file):
    other = file.with_name(file.name.replace("-a.", "-b."))
    _, out, err = run(f"compare '{file}' '{other}'")
    assert not PYTHON_TERMS.search(out + err), out + err
