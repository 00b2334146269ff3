"""`posim-nb evaluate`: extracted hierarchies against a reference."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from posim_nb.cli import terminal
from posim_nb.cli.files import by_name, check_targets, read_files, refuse, sources_of
from posim_nb.cli.flags import add_flags, read_options
from posim_nb.cli.voice import SHELL
from posim_nb.comparison.evaluate import evaluated
from posim_nb.errors import InputError
from posim_nb.matching.kinds import MATCHES
from posim_nb.orders.order import Order
from posim_nb.orders.values import json_rows
from posim_nb.readers.together import read_candidate
from posim_nb.saving.files import check_path, write_whole
from posim_nb.saving.tables import save_table
from posim_nb.wording import evaluation

_OUTPUTS = (".csv", ".xlsx", ".md", ".tex")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Score each FILE against REFERENCE: precision, recall and F1 of the links and of the "
        "ancestors, and AMI. Below, a is the reference and b is every other file."
    )
    parser.usage = "%(prog)s REFERENCE FILE [FILE ...] [options]"
    add = parser.add_argument
    add("files", nargs="+", metavar="REFERENCE FILE", help="the gold standard, then the candidates")
    add("--match", choices=MATCHES, default="loose", help="how much evidence may pair two items")
    add("--rename", metavar="FILE", type=Path, help="a crosswalk from the reference's names")
    add("--output", metavar="FILE", type=Path, help=f"save the table, as {', '.join(_OUTPUTS)}")
    add("--json", action="store_true", help="print the rows as JSON")
    add_flags(parser)


def run(options: argparse.Namespace) -> int:
    """Print each file's scores against the reference, save them if asked, and return 0."""
    if len(options.files) < 2:
        raise InputError("Give the reference, and then at least one file to score against it.")
    check_targets(options, output=_OUTPUTS)
    with terminal.held_warnings():  # the orders keep them as notes
        (reference,) = read_files(options, "a")
        candidates = _candidates(options, reference)
    table, found = evaluated(reference, candidates, options.match, options.rename)
    remarks = evaluation.remarks(reference, candidates, found)
    if options.json:
        terminal.show_json(json_rows(table))
        terminal.warn([remark for remark in remarks if remark.warns])
    else:
        terminal.show(evaluation.answer(reference, table, remarks, terminal.VOICE))
    if options.output:
        target, notes = check_path(options.output, _OUTPUTS), [x.spoken(SHELL) for x in remarks]
        match target.suffix.lower():
            case ".md":
                write_whole(target, evaluation.markdown(reference, table, notes).encode())
            case ".tex":
                write_whole(target, evaluation.latex(table, notes).encode())
            case _:
                save_table(table, target, sheet="Scores")
    terminal.saved(options.output)
    return 0


def _candidates(options: argparse.Namespace, reference: Order) -> dict[str, Order]:
    """Return the orders to score. Beside others, an empty file is a method that found nothing."""
    files, given = options.files[1:], read_options(options, "b")
    with terminal.doing("Reading"):
        outcomes = [read_candidate(source, given, reference) for source in sources_of(files)]
    excused = any(found.order is not None for found in outcomes)
    orders, problems = [], []
    for file, found in zip(files, outcomes, strict=True):
        if found.order is not None:
            orders.append(found.order)
        elif excused and os.path.isfile(file) and not Path(file).read_bytes().strip():
            orders.append(Order.from_edges([], name=Path(file).stem))
        elif found.error:
            problems.append(found.error.message.on_side("b"))
    refuse(problems)
    return by_name(orders, files)
