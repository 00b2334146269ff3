"""Heavy imports wait until needed, and the public names are documented."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import posim_nb as ps
from posim_nb.cli import main

ROOT = Path(__file__).parents[2]


def test_comparing_loads_neither_altair_nor_the_widgets():
    code = "import sys, posim_nb as ps; ps.read, ps.compare([*'ab'], [*'ab'])"
    code += "; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "posim_nb.comparison.result" in loaded
    assert not {"altair", "anywidget", "ipywidgets", "vl_convert"} & set(loaded)


def public():
    for name in ps.__all__:
        thing = getattr(ps, name)
        if inspect.ismodule(thing):
            yield from ((f"{name}.{inner}", getattr(thing, inner)) for inner in thing.__all__)
        else:
            yield name, thing
    for owner in (ps.Order, ps.Comparison):
        yield from ((name, getattr(owner, name)) for name in vars(owner) if name[0] != "_")


def test_every_public_name_and_option_is_in_the_reference():
    reference = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    for name, thing in public():
        assert re.search(rf"\b{re.escape(name)}\b", reference), name
        if inspect.isroutine(thing) and callable(thing) and not name.startswith("read"):
            (line, *_) = (line for line in reference.splitlines() if f"{name}(" in line)
            for option in set(inspect.signature(thing).parameters) - {"self"}:
                assert re.search(rf"\b{option}\b", line), (name, option)


def test_links_between_the_pages_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page, target)


def test_the_readme_shows_what_the_command_prints(capsys, monkeypatch):
    shown = (ROOT / "README.md").read_text().split("```console\n$ posim-nb ")[1].split("```")[0]
    command, output = shown.split("\n", 1)
    monkeypatch.chdir(ROOT / "posim_nb/datasets/data")
    monkeypatch.setenv("COLUMNS", "96")
    assert main(command.split()) == 0
    printed = capsys.readouterr().out
    for passage in output.split("…\n"):
        assert passage in printed
