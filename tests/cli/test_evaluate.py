"""`posim-nb evaluate`."""

import json
import shutil
from pathlib import Path

import polars as pl
import pytest
from markdown_it import MarkdownIt

from posim_nb.cli import main

CASES = Path(__file__).parents[1] / "cases/reference"
FILES = [f"induced-{name}.taxo" for name in ("gold", "shortcuts", "lazy", "noisy")]


@pytest.fixture
def evaluate(capsys, tmp_path, monkeypatch):
    for file in FILES:
        shutil.copy(CASES / file, tmp_path)
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        assert main(["evaluate", *arguments]) == status
        return capsys.readouterr()

    return run


def test_with_no_flags_it_gives_the_worked_values(evaluate):
    rows = json.loads(evaluate(*FILES, "--json").out)
    for row, case in zip(rows, json.loads((CASES / "scores.json").read_text()), strict=True):
        assert {key: row[key] for key in case["expected"]} == pytest.approx(case["expected"])


def test_the_table_fits_a_terminal_and_tells_of_the_cycles(evaluate, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    out, err = evaluate(*FILES)
    assert max(map(len, out.splitlines())) <= 80 and not err
    rows = [line.split() for line in out.splitlines()]
    assert ["induced-lazy", "1.000", "0.333", "0.500", "0", "8"] in rows
    assert ["induced-lazy", "1.000", "0.238", "0.385", "0.094", "5", "0.385"] in rows
    words = " ".join(out.split())
    assert "induced-noisy leads by link F1; induced-shortcuts leads by ancestor F1 and AMI" in words
    assert "induced-noisy: Kept its cycles, which hold 3 items" in words


def test_candidates_are_read_as_the_reference_was_where_that_fits(evaluate):
    links = [("tool", "saw"), ("saw", "fret"), ("tool", "adze"), ("saw", "bow")]
    tables = {
        "gold.csv": ["p,q", *(f"{x},{y}" for x, y in links)],
        "same-heads.csv": ["q,p", "saw,tool", "fret,saw"],
        "own-heads.csv": ["child,parent", "saw,tool", "fret,saw", "adze,tool"],
        "outline.txt": ["tool", "  saw", "    fret", "    bow", "  adze"],
    }
    for name, lines in tables.items():
        Path(name).write_text("\n".join(lines))
    rows = json.loads(evaluate(*tables, "--a-item", "q", "--a-parent", "p", "--json").out)
    assert [(row["link_precision"], row["link_recall"]) for row in rows] == [
        (1, 0.5),
        (1, 0.75),
        (1, 1),
    ]


def test_it_saves_four_kinds_of_file_in_which_names_stay_text(evaluate):
    name = "=a_b|c&d%*e*"
    for extension in ("csv", "xlsx", "md", "tex"):
        evaluate(*FILES[::3], "--b-name", name, "--output", f"scores.{extension}")
    assert pl.read_csv("scores.csv")["order", "link_precision"].row(0) == (f"'{name}", 0.75)
    assert pl.read_excel("scores.xlsx", engine="openpyxl")["order", "shd"].row(0) == (name, 4)
    page = MarkdownIt().enable("table").render(Path("scores.md").read_text(encoding="utf-8"))
    assert "<td>=a_b|c&amp;d%*e*</td>" in page and ">0.750</td>" in page
    latex = Path("scores.tex").read_text(encoding="utf-8")
    assert r"=a\_b\textbar{}c\&d\%{*}e{*} & 13 & 1.000 & 0.750" in latex


def test_what_it_refuses(evaluate):
    Path("ranks.csv").write_text("rank,name\n1,vorn\n2,glim\n3,pell\n")
    assert "ps.contrast" in evaluate(FILES[0], "ranks.csv", status=2).err
    assert "at least one file" in evaluate(FILES[0], status=2).err
    assert "missing.taxo" in evaluate(FILES[0], "missing.taxo", status=2).err
    assert (
        "one of the files" in evaluate(*FILES, "ranks.csv", "--output", "ranks.csv", status=2).err
    )


def test_an_empty_file_among_the_candidates_scores_zero_and_stops_nothing(run):
    status, out, err = run("evaluate tree.txt empty.csv tree.txt --json")
    assert status == 0
    assert [(row["order"], row["link_f1"]) for row in json.loads(out)] == [
        ("empty", 0),
        ("tree", 1),
    ]
    assert "empty: It shares no item" in err
    assert run("evaluate tree.txt empty.csv")[0] == 2
    assert run("evaluate tree.txt tree.txt missing.csv")[0] == 2
