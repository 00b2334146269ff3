"""`posim-nb lesson`: the classroom notebook as one page that needs no Python and no network."""

from __future__ import annotations

import argparse
from collections.abc import Callable

from posim_nb.cli.lab import shipped_notebooks
from posim_nb.messages import quote
from posim_nb.saving.files import check_path, write_whole


def add_command(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    text = "write the lesson as one page that works offline, also on a phone"
    parser = add_parser("lesson", help=text, description=f"{text[0].upper()}{text[1:]}.")
    parser.set_defaults(run=run)
    parser.add_argument("file", nargs="?", default="lesson.html", help="default: %(default)s")


def run(options: argparse.Namespace) -> int:
    target = check_path(options.file, (".html",))
    from posim_nb.widgets.lesson.page import lesson_page  # the widget stack is slow to load

    (notebook,) = (path for path in shipped_notebooks() if path.stem == "classroom")
    page = lesson_page(notebook).encode()
    write_whole(target, page)
    print(f"Saved {quote(str(target))} ({len(page) / 1e6:.1f} MB). Open it in any browser.")
    return 0
