"""The short and long forms in the command, its JSON, and the gate for releases."""

import hashlib
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import posim_nb as ps

COMMAND = [sys.executable, "-m", "posim_nb.cli", "compare"]
OPPOSED = "compare old.csv old.csv --b-reverse"


@pytest.mark.parametrize(
    ("files", "kinds", "told"),
    [
        ("old.csv old.csv", "any,warning", ""),
        ("old.csv new.csv", "removed,added", ""),
        ("old.csv new.csv", "rose", "1 rose"),
        ("old.csv new.csv --json", "any", "1 change"),
        ("old.csv third.csv", "removed --fail-on only_in_b", "1 removed and 1 only_in_b"),
        ("old.csv old.csv --b-reverse", "warning", "1 warning"),
    ],
)
def test_the_gate(run, files, kinds, told):
    status, out, err = run(f"compare {files} --fail-on {kinds}")
    assert (status, err) == ((1, f"posim-nb: failed on {told}.\n") if told else (0, ""))
    assert out


def test_a_misspelt_kind_never_opens_the_gate(run):
    status, _, err = run("compare old.csv new.csv --fail-on moved,remvoed")
    assert (status, 'Did you mean "removed"' in err) == (2, True)
    assert run("compare old.csv new.csv --fail-on ''")[0] == 2


def test_a_redundant_link_is_a_change(run):
    a, b = (Path(__file__).parents[1] / "cases" / "answers" / f"edit-{x}.obo" for x in "ab")
    assert run(f"compare '{a}' '{b}' --fail-on any")[0] == 1


def test_the_gate_holds_when_the_reader_has_gone(run):
    gone, pipe = os.pipe()
    os.close(gone)
    done = subprocess.run([*COMMAND, "old.csv", "new.csv", "--fail-on", "any"], stdout=pipe)
    os.close(pipe)
    assert done.returncode == 1


def test_a_side_may_be_standard_input_or_a_pipe(run):
    pipe, end = os.pipe()
    os.write(end, Path("new.csv").read_bytes())
    os.close(end)
    done = subprocess.run(
        [*COMMAND, "-", f"/dev/fd/{pipe}"],
        input=Path("old.csv").read_bytes(),
        pass_fds=[pipe],
        capture_output=True,
    )
    os.close(pipe)
    assert done.stdout.startswith(b"a and b are broadly alike"), done


def test_a_warning_is_given_once_and_names_both_sides(run, monkeypatch):
    _, out, err = run(OPPOSED)
    assert (out.count("are opposed"), err) == (1, "")
    assert "--a-reverse or --b-reverse" in out
    assert ", reversed" in out.split("\n")[4]
    assert run(f"{OPPOSED} --json")[2].count("are opposed") == 1
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)  # the summary goes to a file
    assert "are opposed" in run(OPPOSED)[2]


def test_only_a_terminal_gets_colour_and_no_color_is_honoured(run, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert "\x1b" not in run(OPPOSED)[1]
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert run(OPPOSED)[1].startswith("\x1b[1m")
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in run(OPPOSED)[1]


def test_json_says_what_was_read(run):
    found = json.loads(run("compare old.csv new.csv --json --chance")[1])
    result = ps.compare(ps.read("old.csv"), ps.read("new.csv"))
    assert found["sources"]["b"] == {
        "name": "new",
        "file": "new.csv",
        "sha256": hashlib.sha256(Path("new.csv").read_bytes()).hexdigest(),
        "options": {"item": "Tree", "score": "Points"},
    }
    assert (found["tau"], found["agreement"], found["version"]) == (0.6, 0.8, ps.__version__)
    assert found["p_value"] == result.significance().p_value
    assert "(p = " in run("compare old.csv new.csv --chance")[1]


def test_the_report_is_saved_in_the_shells_terms(run):
    assert run("compare old.csv third.csv --report notes.md")[::2] == (0, "Saved notes.md\n")
    text = Path("notes.md").read_text(encoding="utf-8")
    assert "&lt;i&gt;Box&lt;/i&gt;" in text
    assert "--matches pairs.xlsx" in text
    assert run("compare tree.txt tree.txt --report tree.txt")[0] == 2


def test_equal_says_what_else_differs(run):
    for name, rows in {"p": "Oak,1,tall\nElm,2,low", "q": "Oak,1,tall\nElm,2,wide"}.items():
        Path(f"{name}.csv").write_text(f"Name,Rank,Habit\n{rows}\n")
    Path("r.csv").write_text("Name,Rank\nElm,2\nOak,1\n")
    assert "byte for byte" in run("compare p.csv p.csv")[1]
    assert 'differ in the column "Habit" (1 item)' in run("compare p.csv q.csv")[1]
    assert "not the rest of the files" in run("compare p.csv r.csv")[1]


def test_an_escape_in_a_files_name_is_shown_escaped(run):
    Path("x\x1b[2J.csv").write_bytes(Path("old.csv").read_bytes())
    for line in ("'x\x1b[2J.csv' new.csv --report 'y\x1b[2J.md'", "'gone\x1b[2J.csv' new.csv"):
        _, out, err = run(f"compare {line}")
        assert "\x1b" not in out + err
        assert "\\x1b[2J" in err


def test_a_gate_that_waits_for_the_wrong_word_says_so(run):
    status, _, err = run("compare old.csv new.csv --fail-on moved")
    assert status == 0
    assert "cannot occur between rankings. Pass --fail-on rose,fell" in err
    assert "cannot occur" not in run("compare old.csv new.csv --fail-on moved,rose")[2]


def test_the_gate_for_any_change_sees_a_link_that_changes_no_relation(run, tmp_path):
    links = "parent,child\nLife,Birds\nBirds,Owls\nBirds,Ducks\n"
    (tmp_path / "plain.csv").write_text(links)
    (tmp_path / "shortcut.csv").write_text(links + "Life,Owls\n")
    status, _, err = run("compare plain.csv shortcut.csv --fail-on any")
    assert (status, err) == (1, "posim-nb: failed on 1 changed link.\n")


@pytest.mark.parametrize("line", ["compare old.csv -", "evaluate tree.txt tree.txt -"])
def test_an_error_in_standard_input_says_so_once(run, monkeypatch, line):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"")))
    status, _, err = run(line)
    assert status == 2
    assert err.lower().startswith("posim-nb: standard input: the file is empty.")
