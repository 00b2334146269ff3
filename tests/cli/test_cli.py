"""The command posim-nb."""

import inspect
import json
import os
import re
import shlex
import subprocess
import sys

import pytest

import posim_nb as ps
from posim_nb.cli import lab
from posim_nb.cli.flags import FLAGS


def test_the_summary_and_the_biggest_changes(run):
    status, out, err = run("compare old.csv new.csv")
    assert (status, err) == (0, "")
    assert f"AMI {ps.compare(ps.read('old.csv'), ps.read('new.csv')).ami:.3f}" in out
    assert re.search(r"Fir +4 +2 \(8\)", out)
    assert "Picked" not in out
    assert "Picked --b-item Tree --b-score Points." in run("compare old.csv new.csv --verbose")[1]


def test_json_is_the_result_and_has_no_nan(run):
    expected = ps.compare(ps.read("old.csv"), ps.read("new.csv")).to_dict()
    assert json.loads(run("compare old.csv new.csv --json")[1]) == expected
    status, out, err = run("compare tied.csv tied.csv --score Score --json --emi")
    found = json.loads(out, parse_constant=pytest.fail)
    assert (status, found["ami"], found["emi"]) == (0, None, None)
    assert "warning: The scores are undefined" in err


def test_emi(run):
    assert "EMI 1.000" in run("compare tree.txt tree.txt --emi")[1]
    assert json.loads(run("compare tree.txt tree.txt --emi --json")[1])["emi"] == pytest.approx(1)


def test_html(run, tmp_path):
    status, out, _ = run("compare old.csv new.csv --html report.html --json")
    assert (status, json.loads(out)["n"]) == (0, 5)
    assert "Fir" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_every_option_of_read_is_a_flag():
    assert {"source", *FLAGS} == set(inspect.signature(ps.read).parameters)


@pytest.mark.parametrize(
    ("flags", "inversions"),
    [
        ("wide.csv wide.csv --item 0 --a-rank 1 --b-rank 'new rank'", 1),
        ("wide.csv wide.csv --rank 1 --b-grade Class --b-grades A+,A,B", 1),
        ("wide.csv wide.csv --rank 1 --b-reverse", 3),
        ("wide.csv wide.csv --a-rank 1 --b-criteria 'Old, rank=max' --b-criteria 2=max", 2),
        ("years.csv years.csv --a-where Year=2020 --b-where year=2021", 1),
        ("old.csv old.csv --header 0 --b-header first", 0),
    ],
)
def test_flags_for_both_sides_and_for_one(run, flags, inversions):
    assert json.loads(run(f"compare {flags} --json")[1])["inversions"] == inversions


def test_the_flags_that_an_error_offers_work(run):
    offers = run("compare old.csv unclear.csv")[2].splitlines()[1:]
    assert [run(f"compare old.csv unclear.csv {offer}")[0] for offer in offers] == [0, 0]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("old.csv gone.csv", "gone.csv: There is no such file"),
        ("empty.csv old.csv", "empty.csv: The file is empty"),
        ("old.csv years.csv", "--b-where Year=2021"),
        ("old.csv tree.txt", "share 0 items"),
        ("old.csv new.csv --item Name", "--b-item Name: there is no such column"),
        ("old.csv new.csv --where 2020", "year=2016"),
        ("old.csv new.csv --header top", "first or none"),
        ("old.csv new.csv --itme Name", 'Did you mean "--item"'),
        ("old.csv new.csv --emi --seed -1", "whole number"),
        ("old.csv new.csv --html nowhere/x.html", "nowhere"),
        ("old.csv new.csv --html old.csv", "one of the files"),
        ("old.csv", "required: B"),
    ],
)
def test_bad_input_gives_one_message_and_status_2(run, line, message):
    status, out, err = run(f"compare {line}")
    assert (status, out) == (2, "")
    assert message in err


def test_as_a_process_on_a_console_that_knows_only_ascii(run):
    command = [sys.executable, "-m", "posim_nb.cli", "compare", "old.csv", "wide.csv", "--b-rank=1"]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"on the 3 items they share" in done.stdout


def test_lab_copies_the_notebooks_and_overwrites_nothing(run, tmp_path, monkeypatch):
    started = []
    monkeypatch.setattr(os, "execv", lambda _, command: started.append((command, os.getcwd())))
    monkeypatch.setattr(subprocess, "call", lambda command, cwd: started.append((command, cwd)))
    assert run("lab mine --copy-only")[0] == 0
    assert {p.name for p in (tmp_path / "mine").iterdir()} == {
        p.name for p in lab.shipped_notebooks()
    }
    (tmp_path / "mine/your-files.ipynb").write_text("my work")
    assert "Kept your" in run(f"lab {shlex.quote(str(tmp_path / 'mine'))} --no-browser")[1]
    assert (tmp_path / "mine/your-files.ipynb").read_text() == "my work"
    ((command, folder),) = started
    assert command == [sys.executable, "-m", "jupyterlab", "--no-browser"]
    assert (tmp_path / "mine").samefile(folder)


def test_lab_says_what_is_in_the_way(run, monkeypatch):
    assert "Cannot write to the folder" in run("lab old.csv")[2]
    monkeypatch.setattr(lab.importlib.util, "find_spec", lambda name: None)
    assert "pip install jupyterlab" in run("lab")[2]
