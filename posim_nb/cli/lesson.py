"""`posim-nb lesson`: the classroom notebook as one page that needs no Python and no network."""

from __future__ import annotations

import argparse

from posim_nb.cli import terminal
from posim_nb.cli.lab import shipped_notebooks
from posim_nb.messages import quote
from posim_nb.saving.files import check_path, write_whole
from posim_nb.widgets.lesson import lesson_page


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", default="lesson.html", help="default: %(default)s")


def run(options: argparse.Namespace) -> int:
    target = check_path(options.file, (".html",))
    (notebook,) = (path for path in shipped_notebooks() if path.stem == "classroom")
    page = lesson_page(notebook).encode()
    write_whole(target, page)
    terminal.write(
        f"Saved {quote(str(target))} ({len(page) / 1e6:.1f} MB). Open it in any browser."
    )
    return 0
