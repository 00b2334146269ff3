"""`posim-nb evaluate`: extracted hierarchies against a reference."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from posim_nb.cli import terminal
from posim_nb.cli.flags import add_flags, read_options
from posim_nb.cli.voice import SHELL
from posim_nb.errors import InputError
from posim_nb.matching.kinds import MATCHES

if TYPE_CHECKING:
    import polars as pl

    from posim_nb.orders.order import Order

_OUTPUTS = (".csv", ".xlsx", ".md", ".tex")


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
    from posim_nb.orders.values import json_rows
    from posim_nb.wording import evaluation

    if len(options.files) < 2:
        raise InputError("Give the reference, and then at least one file to score against it.")
    check_targets(options, output=_OUTPUTS)
    with terminal.held_warnings(), terminal.doing("Reading"):  # the orders keep them as notes
        reference, candidates = _read(options)
    table, found = evaluated(reference, candidates, options.match, options.rename)
    remarks = evaluation.remarks(reference, candidates, found)
    if options.json:
        terminal.write(json.dumps(json_rows(table), indent=2, allow_nan=False), sys.stdout)
        for remark in remarks:
            if remark.warns:
                terminal.warn(remark)
    else:
        terminal.show(evaluation.answer(reference, table, remarks, terminal.VOICE))
    if options.output:
        _save(options.output, reference, table, [remark.spoken(SHELL) for remark in remarks])
        terminal.saved(options.output)
    return 0


def _save(path: Path, reference: Order, table: pl.DataFrame, notes: list[str]) -> None:
    from posim_nb.saving.files import check_path, write_whole
    from posim_nb.saving.tables import save_table
    from posim_nb.wording.evaluation import latex, markdown

    target = check_path(path, _OUTPUTS)
    match target.suffix.lower():
        case ".md":
            write_whole(target, markdown(reference, table, notes).encode())
        case ".tex":
            write_whole(target, latex(table, notes).encode())
        case _:
            save_table(table, target, sheet="Scores")


def _read(options: argparse.Namespace) -> tuple[Order, dict[str, Order]]:
    from posim_nb.cli.files import by_name, orders_read, refuse, sources_of
    from posim_nb.readers.candidates import read_candidate
    from posim_nb.readers.together import read_together

    first, *rest = sources_of(options.files)
    outcomes = read_together([(first, read_options(options, "a"))])
    (reference,), given = orders_read(options, outcomes, "a"), read_options(options, "b")
    outcomes = [read_candidate(source, given, reference) for source in rest]
    refuse(list(dict.fromkeys(x.error.message.on_side("b") for x in outcomes if x.error)))
    candidates = [x.order for x in outcomes if x.order is not None]
    return reference, by_name(candidates, options.files[1:])
