"""`posim-nb compare` for three or more files, or for the parts of one: the matrix."""

from __future__ import annotations

import argparse
import json
import sys
from itertools import pairwise
from pathlib import Path

from posim_nb.cli import terminal
from posim_nb.cli.files import read_files
from posim_nb.cli.flags import read_options
from posim_nb.cli.voice import SHELL
from posim_nb.comparison.many import all_pairs
from posim_nb.errors import InputError
from posim_nb.findings.editions import are_editions
from posim_nb.messages import Option, count, quote
from posim_nb.orders.order import Order
from posim_nb.orders.values import plain
from posim_nb.readers import read_all
from posim_nb.saving.files import check_path, write_whole
from posim_nb.wording import matrix
from posim_nb.wording.text import fitted

_TOP = 10


def run(options: argparse.Namespace) -> None:
    target = options.html and check_path(options.html, (".html",))
    if options.top is not None and not target:
        raise InputError(
            "With many orders, ",
            Option("top"),
            " is for the page's trajectories. Add ",
            Option("html"),
            ".",
        )
    with terminal.held_warnings() as warned:
        orders = _parts(options) if options.by is not None else _files(options)
        table, suspect = all_pairs(orders, options.items, options.match, None, sys.stderr.isatty())
        cautions = [pair.why for pair in suspect if not pair.is_only_partial]
        if partial := [pair.why for pair in suspect if pair.is_only_partial]:
            cautions.append(matrix.partly_compared(table) if len(partial) > 1 else partial[0])
        if target:
            from posim_nb.charts.report import report

            with terminal.doing("Drawing"):
                told = [*matrix.notes(orders, SHELL), *(c.spoken(SHELL) for c in cautions)]
                page = report(orders, table, told, top=options.top or _TOP, match=options.match)
                write_whole(target, page.encode())
    if options.json:
        rows = [{key: plain(row[key]) for key in row} for row in table.to_dicts()]
        print(json.dumps(rows, indent=2, allow_nan=False))
    else:
        width = terminal.width(sys.stdout)
        lines = [fitted(matrix.sentence(table), width), "", *matrix.grids(table, width)]
        if notes := matrix.notes(orders, terminal.VOICE):
            lines += ["", "Notes", *(fitted(note, width, "  - ") for note in notes)]
        terminal.write("\n".join(lines), sys.stdout)
    sys.stdout.flush()
    shown = sys.stdout.isatty() and not options.json
    in_notes = {str(n.about(name)) for name, order in orders.items() for n in order.details.notes}
    for message in [*(m for m in warned if not (shown and str(m) in in_notes)), *cautions]:
        terminal.warn(message)
    if target:
        print(f"Saved {options.html}", file=sys.stderr)


def _files(options: argparse.Namespace) -> dict[str, Order]:
    """By the orders' own names, or else by the paths as they were typed, or else numbered."""
    orders = read_files(options, [""] * len(options.files))
    names = [order.name or file for order, file in zip(orders, options.files, strict=True)]
    stems = [Path(file).stem for file in options.files]
    numbered = [f"{name} ({k})" for k, name in enumerate(names, 1)]
    choices = (names, stems, options.files, numbered)
    distinct = next(choice for choice in choices if len(set(choice)) == len(choice))
    return dict(zip(distinct, orders, strict=True))


def _parts(options: argparse.Namespace) -> dict[str, Order]:
    (file,), given = options.files, read_options(options, "a")
    if given.pop("name", None):
        raise InputError("Each part is called by its value, so leave ", Option("name"), " out.")
    with terminal.doing("Reading"):
        try:
            orders = read_all(file, by=options.by, **given)
        except InputError:
            if options.by not in ("sheet", "voter", "column"):
                raise
            orders = read_all(file, **given)  # no column has that name: the file's own parts
    if len(orders) < 2:
        raise InputError(
            Option("by", options.by),
            f" parts {quote(file)} into {count(len(orders), 'order')}, and a comparison needs two. "
            "Name another column.",
        )
    if all(are_editions(second, first) for first, second in pairwise(orders)):
        return dict(reversed(orders.items()))  # workbooks often have the newest sheet first
    return orders
