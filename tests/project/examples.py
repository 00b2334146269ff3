"""Reruns the manual's `console` and `pycon` blocks. Run as a module, it refreshes their output.

A command is one line. A line of `…` in its output stands for any lines that were cut. A page's
blocks share one Python namespace and one folder, and `cd` works in a copy of the folder it names.
"""

import contextlib
import difflib
import io
import os
import re
import shlex
import shutil
import tempfile
from pathlib import Path
from unittest import mock

from posim_nb.cli import main

ROOT = Path(__file__).parents[2]
CUT = "…"
BLOCK = re.compile(r"^```(?:console|pycon)\n(.*?)^```", re.M | re.S)
STEP = re.compile(r"^(\$|>>>) (.*)\n((?:(?!\$ |>>> ).*\n)*)", re.M)
PAGES = [
    page
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
    if BLOCK.search(page.read_text(encoding="utf-8"))
]


def run(prompt, command, names, folder):
    """Return the lines that a command prints."""
    printed, errors = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(errors):
        if prompt == ">>>":
            exec(compile(command + "\n", "<manual>", "single"), names)
        elif command.startswith("cd "):
            os.chdir(shutil.copytree(ROOT / command[3:], Path(folder, command[3:])))
        else:
            program, *arguments = shlex.split(command)
            assert program == "posim-nb", command
            status = main(arguments)
            assert status == int("--fail-on" in arguments), errors.getvalue()
            if status:  # otherwise standard error has only progress bars
                printed.write(errors.getvalue())
    return [line.rstrip() for line in printed.getvalue().splitlines()]


def fits(shown, printed):
    pattern = "".join(r"(?:.*\n)+?" if x == CUT else re.escape(x + "\n") for x in shown)
    return re.fullmatch(pattern, "".join(x + "\n" for x in printed)) is not None


def with_cuts(shown, printed):
    """Return the printed lines, cut where the shown ones were. If that fails, they are whole."""
    if fits(shown, printed):
        return shown
    lines = []
    for _, i, j, k, m in difflib.SequenceMatcher(None, shown, printed, False).get_opcodes():
        if CUT not in shown[i:j]:
            lines += printed[k:m]
            continue
        for line in shown[i:j]:
            lines += [CUT] if line == CUT else difflib.get_close_matches(line, printed[k:m], 1)
    return lines if fits(lines, printed) else printed


def refreshed(text):
    """Return a page with each command's present output."""
    names = {}
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        mock.patch.dict(os.environ, COLUMNS="96"),
    ):

        def step(found):
            prompt, command, shown = found.groups()
            lines = with_cuts(shown.splitlines(), run(prompt, command, names, folder))
            return "".join(line + "\n" for line in [f"{prompt} {command}", *lines])

        return BLOCK.sub(lambda block: block[0].replace(block[1], STEP.sub(step, block[1])), text)


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(refreshed(page.read_text(encoding="utf-8")), encoding="utf-8")
