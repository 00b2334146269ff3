"""Every notebook runs from top to bottom with no warning but ours, and is stored clean."""

from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

pytestmark = pytest.mark.slow

NOTEBOOKS = sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert "widgets" not in notebook.metadata
    assert not any(cell.outputs for cell in cells)

    NotebookClient(notebook, timeout=600).execute(cwd=tmp_path)
    outputs = [output for cell in cells for output in cell.outputs]
    assert any("data" in output for output in outputs)
    warned = [output.text for output in outputs if output.get("name") == "stderr"]
    assert not [text for text in warned if "PosimWarning" not in text]
