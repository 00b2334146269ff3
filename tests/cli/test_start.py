"""A short run is mostly imports, so the command loads only what its job needs."""

import os
import subprocess
import sys
from importlib.util import find_spec

import pytest

UNNEEDED = """
    altair anywidget difflib joblib networkx numpy.random pandas scipy tarfile tqdm xml
    posim_nb.charts posim_nb.widgets posim_nb.cli.consensus posim_nb.cli.evaluate posim_nb.cli.lab
    posim_nb.cli.many posim_nb.comparison.many posim_nb.matching.suggestions
"""
OTHER_FORMATS = "documents excel graphs linkage newick ontologies outline pages workbooks"


def loaded_by(code):
    code += "; import sys; print(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    return set(done.stderr.split())


def test_nothing_heavy_loads_before_the_garbage_collector_is_slowed():
    assert not {"numpy", "polars"} & loaded_by("import posim_nb.cli")


def test_two_rankings_load_no_other_command_format_or_library(tmp_path):
    paths = [str(tmp_path / f"list-{year}.csv") for year in (2023, 2024)]
    for start, path in enumerate(paths):
        with open(path, "w") as file:
            rows = (f"Item {k},{k * (37 + start) % 101 / 4}\n" for k in range(start, 60 + start))
            file.writelines(["Name,Score\n", *rows])
    loaded = loaded_by(f"from posim_nb.cli import main; assert main({['compare', *paths]}) == 0")
    assert "posim_nb.wording.summary" in loaded
    formats = [f"posim_nb.readers.formats.{name}" for name in OTHER_FORMATS.split()]
    assert all(map(find_spec, formats))
    assert not {*UNNEEDED.split(), *formats} & (loaded - loaded_by("import numpy, polars"))


@pytest.mark.parametrize("line", ["consensus old.csv new.csv --json", "lab here --copy-only"])
def test_a_reader_that_has_gone_is_no_error(run, line):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "posim_nb.cli", *line.split()]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
