"""The package as a user gets it: in a new environment, away from the checkout, with no node."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import posim_nb

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
USE = """
import sys, posim_nb as ps
from pathlib import Path
home = Path(ps.__file__).parent
assert home.is_relative_to(sys.prefix), home
assert (home / "py.typed").exists() and (home / "notebooks/tour.ipynb").exists()
journals = ps.datasets.journals()
journals.write_csv("journals.csv")
a, b = (ps.read(journals, item="title", score=name) for name in ("citations", "subscriptions"))
result = ps.compare(a, b)
ps.SideBySide(result).save("report.html")
ps.SideBySide(result).save("report.png")
ps.Playground().save("lesson.html")
ps.charts.loss(result).save("loss.svg")
ps.baselines(a, b)
print(f"{result.ami:.6f}")
for column in ("citations", "subscriptions"):
    journals.select("title", score=column).write_excel(f"{column}.xlsx")
for name, parent in (("old", "b"), ("new", "c")):
    links = {"b": "a", "c": "a", "d": parent, "e": "b"}
    broader = "<http://www.w3.org/2004/02/skos/core#broader>"
    triples = (f"<urn:x:{x}> {broader} <urn:x:{y}> .\\n" for x, y in links.items())
    Path(f"{name}.ttl").write_text("".join(triples))
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    subprocess.run([sys.executable, "-m", "venv", folder / "env"], check=True)
    (folder / "env/bin/git").symlink_to(shutil.which("git"))
    for tool in ("sh", "sed", "uname", "basename"):  # git and pip call these
        (folder / "env/bin" / tool).symlink_to(shutil.which(tool))

    def in_the_environment(*command):
        environment = os.environ | {"PATH": str(folder / "env/bin"), "PYTHONPATH": ""}
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return in_the_environment


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_compares_the_shipped_journals(source, run, tmp_path):
    requirement = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT)  # by way of the sdist
        (requirement,) = tmp_path.glob("*.whl")
    run("pip", "uninstall", "--yes", "posim-nb")
    run("pip", "install", "--no-compile", requirement)
    assert run("python", "-c", USE).strip() == "0.131413"
    flags = ["--item", "title", "--a-score", "citations", "--b-score", "subscriptions"]
    assert "AMI 0.131" in run("posim-nb", "compare", "journals.csv", "journals.csv", *flags)
    assert "AMI 0.131" in run("posim-nb", "compare", "citations.xlsx", "subscriptions.xlsx")
    assert "1 moved" in run("posim-nb", "compare", "old.ttl", "new.ttl")
    lists = ["--score", "citations", "--score", "subscriptions", "--score", "pages"]
    assert "American Economic Review" in run("posim-nb", "consensus", "journals.csv", *lists)
    (scores,) = json.loads(run("posim-nb", "evaluate", "old.ttl", "new.ttl", "--json"))
    assert scores["link_f1"] == 0.75  # one of the four links differs
    installed = "from importlib.metadata import version; print(version('posim-nb'))"
    assert run("python", "-c", installed).strip() == posim_nb.__version__
    run("posim-nb", "lesson", tmp_path / "whole.html")
    assert "Exercise 8" in (tmp_path / "whole.html").read_text(encoding="utf-8")
    run("posim-nb", "lab", tmp_path / "notebooks", "--copy-only")
    assert sorted(os.listdir(tmp_path / "notebooks")) == sorted(
        path.name for path in ROOT.glob("notebooks/*.ipynb")
    )
