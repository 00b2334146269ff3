"""`posim-nb evaluate`: extracted hierarchies against a reference."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from posim_nb.cli import terminal
from posim_nb.cli.flags import add_flags, read_options
from posim_nb.matching.kinds import MATCHES

if TYPE_CHECKING:
    from posim_nb.orders.order import Order
    from posim_nb.readers.together import Outcome

_OUTPUTS = (".csv", ".xlsx", ".md", ".tex")
_SHAPES = ("parent", "path", "levels", "code")
_LAYOUT = ("item", "label", *_SHAPES, "path_separator", "namesakes", "relations", "reverse")


def add_command(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    parser = add_parser(
        "evaluate",
        help="score extracted hierarchies against a reference",
        description="Score each FILE against REFERENCE: precision, recall and F1 of the links and "
        "of the ancestors, and AMI. Below, a is the reference and b is every other file.",
        usage="%(prog)s REFERENCE FILE [FILE ...] [options]",
        allow_abbrev=False,
    )
    parser.set_defaults(run=run)
    add = parser.add_argument
    add("files", nargs="+", metavar="REFERENCE FILE", help="the gold standard, then the candidates")
    add("--match", choices=MATCHES, default="loose", help="how much evidence may pair two items")
    add("--rename", metavar="FILE", type=Path, help="a crosswalk from the reference's names")
    add("--output", metavar="FILE", type=Path, help=f"save the table, as {', '.join(_OUTPUTS)}")
    add("--json", action="store_true", help="print the rows as JSON")
    add_flags(parser)


def run(options: argparse.Namespace) -> int:
    from posim_nb.cli.files import check_targets
    from posim_nb.comparison.evaluate import evaluated
    from posim_nb.orders.values import plain
    from posim_nb.saving.files import write_whole
    from posim_nb.saving.tables import save_table
    from posim_nb.wording import blocks, evaluation

    check_targets(options, output=_OUTPUTS)
    with terminal.held_warnings(), terminal.doing("Reading"):  # the orders keep them as notes
        reference, candidates = _read(options)
    table, found = evaluated(reference, candidates, options.match, options.rename)
    warnings, notes = evaluation.remarks(reference, candidates, found, terminal.VOICE)
    if options.json:
        rows = [{key: plain(row[key]) for key in row} for row in table.to_dicts()]
        terminal.write(json.dumps(rows, indent=2, allow_nan=False), sys.stdout)
        for warning in warnings:
            terminal.warn(say(warning))
    else:
        told = blocks.Warnings(warnings), blocks.Bullets("Notes", notes)
        terminal.show([*evaluation.answer(reference, table), *told])
    if target := options.output and options.output.expanduser():
        told_plainly = sum(evaluation.remarks(reference, candidates, found, SHELL), [])
        if target.suffix.lower() == ".md":
            write_whole(target, evaluation.markdown(reference, table, told_plainly).encode())
        elif target.suffix.lower() == ".tex":
            write_whole(target, evaluation.latex(table, told_plainly).encode())
        else:
            save_table(table, target, sheet="Scores")
        terminal.saved(options.output)
    return 0
