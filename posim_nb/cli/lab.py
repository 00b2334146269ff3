"""`posim-nb lab`: the notebooks in a folder of the user's own, opened in JupyterLab."""

from __future__ import annotations

import argparse
import importlib.util
import os
import subprocess
import sys
from pathlib import Path

from posim_nb.cli import terminal
from posim_nb.errors import InputError
from posim_nb.messages import quote


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "folder", nargs="?", type=Path, default=Path("posim-notebooks"), help="default: %(default)s"
    )
    add("--copy-only", action="store_true", help="do not start JupyterLab")
    parser.epilog = "No file is overwritten. Other flags, written as --port=8890, go to JupyterLab."


def shipped_notebooks() -> list[Path]:
    """Return the notebooks' paths: inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    inside = sorted(package.glob("notebooks/*.ipynb"))
    return inside or sorted(package.parent.glob("notebooks/*.ipynb"))


def run(options: argparse.Namespace) -> int:
    """Copy the notebooks into the folder and, unless that is all, start JupyterLab there."""
    if not options.copy_only and importlib.util.find_spec("jupyterlab") is None:
        raise InputError(
            f"JupyterLab is not installed. Run:\n  {sys.executable} -m pip install jupyterlab"
        )
    try:
        options.folder.mkdir(parents=True, exist_ok=True)
        for notebook in shipped_notebooks():
            terminal.write(_copy(notebook, options.folder / notebook.name))
    except OSError as error:
        raise InputError(
            f"Cannot write to the folder {quote(str(options.folder))}: {error.strerror}. "
            "Name another."
        ) from None
    if options.copy_only:
        return 0
    # This Python's own JupyterLab, whose kernel is sure to have the package.
    command = [sys.executable, "-m", "jupyterlab", *options.for_jupyter]
    if os.name == "posix":
        # JupyterLab takes this process's place, so that Ctrl-C reaches it alone.
        os.chdir(options.folder)
        return os.execv(command[0], command)
    return subprocess.call(command, cwd=options.folder)


def _copy(notebook: Path, target: Path) -> str:
    try:
        with target.open("xb") as file:
            file.write(notebook.read_bytes())
    except FileExistsError:
        return f"Kept your {target}"
    return f"Copied {target}"
