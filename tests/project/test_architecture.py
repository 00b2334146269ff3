"""Imports run one way, heavy ones wait until needed, and the public names are documented."""

import ast
import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

import posim_nb as ps

ROOT = Path(__file__).parents[2]
BASE = {"errors", "palette", "progress"}
CHAIN = ["orders", "measures", "comparison", "experiments", "charts"]
MAY_IMPORT = {layer: {*BASE, *CHAIN[:k]} for k, layer in enumerate(CHAIN)} | {
    **{module: {"errors"} for module in BASE},
    "readers": {*BASE, "orders"},
    "datasets": {*BASE, "orders", "measures"},
    "distances": {*BASE, "orders", "measures"},
    "widgets": {*BASE, *CHAIN, "readers", "datasets"},
    "cli": {*BASE, *CHAIN, "readers", "widgets", "__version__", "the whole package"},
}


def imported_layers(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), f"{file} has a relative import"
            for alias in node.names:
                package, *rest = f"{getattr(node, 'module', '')}.{alias.name}".strip(".").split(".")
                if package == "posim_nb":
                    yield rest[0] if rest else "the whole package"


@pytest.mark.parametrize(
    "part",
    [path for path in (ROOT / "posim_nb").glob("[a-z]*") if path.name != "py.typed"],
    ids=lambda path: path.stem,
)
def test_imports_run_one_way(part):
    for file in part.rglob("*.py") if part.is_dir() else [part]:
        assert set(imported_layers(file)) <= MAY_IMPORT[part.stem] | {part.stem}, file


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
