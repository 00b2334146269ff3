"""`posim-nb consensus`: what many rankings agree on."""

from __future__ import annotations

import argparse
from pathlib import Path

from posim_nb.cli import terminal
from posim_nb.cli.files import check_targets, read_lists
from posim_nb.cli.flags import add_flags, flag_name, one_sided
from posim_nb.comparison.consensus import METHODS, consensus, facts
from posim_nb.errors import InputError, check_whole
from posim_nb.matching.kinds import MATCHES
from posim_nb.messages import Option
from posim_nb.orders.values import json_rows
from posim_nb.saving.tables import save_table
from posim_nb.wording.consensus import short_form


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s A B [C ...] [options]\n       %(prog)s FILE [--by COLUMN] [options]"
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a file for each list, or one file of many")
    add("--by", metavar="COLUMN", help="what parts one file: a column, or sheet, column or voter")
    add("--turn", metavar="LIST", action="append", help="turn this list upside down")
    add = parser.add_argument_group("the method").add_argument
    add("--method", choices=METHODS, default="mean")
    add(
        "--absent",
        metavar="[LIST=]unknown|below",
        action="append",
        help="what it means that a list lacks an item; may be repeated for single lists",
    )
    add("--share", type=float, default=0.8, help="for agreement: of the lists that must say so")
    add("--min-orders", metavar="N", type=int, default=3, help="for agreement: that hold both")
    add("--time-limit", metavar="SECONDS", type=float, default=10, help="for kemeny")
    add = parser.add_argument_group("who is who").add_argument
    add("--match", choices=MATCHES, default="auto", help="how much evidence may pair two items")
    add("--rename", metavar="FILE", type=Path, help="a crosswalk: a and b name one item")
    add = parser.add_argument_group("what to show").add_argument
    add("--top", metavar="K", type=int, default=10, help="list the first K")
    add("--verbose", action="store_true", help="print every note")
    add("--json", action="store_true", help="print the items, the lists and the notes as JSON")
    add("--output", metavar="FILE", type=Path, help="save every item, as .csv or .xlsx")
    add_flags(parser)


def run(options: argparse.Namespace) -> int:
    """Print the consensus of the lists, save it if asked, and return the exit status."""
    _check_arguments(options)
    check_targets(options)
    passed = ("method", "share", "min_orders", "match", "rename", "time_limit")
    with terminal.held_warnings() as warned, terminal.bars_for_terminals():
        orders = read_lists(options)
        absent = _absent(options.absent or [], list(orders))
        agreed = consensus(orders, absent=absent, **{key: getattr(options, key) for key in passed})
        told = None if options.json else facts(agreed)
        if options.json or options.output:
            agreed.by_order()  # it may take long, and is kept
    if options.output:
        more = {"lists": agreed.by_order()}
        save_table(agreed.by_item(), options.output, sheet="consensus", more=more)
    if told is None:
        tables = {"items": json_rows(agreed.by_item()), "orders": json_rows(agreed.by_order())}
        terminal.show_json({"method": options.method, **tables, "notes": agreed.notes})
    else:
        terminal.show(short_form(told, terminal.VOICE, options.top, options.verbose))
        if options.method != "mean":  # its note is in the answer
            warned = [message for message in warned if str(message) != agreed.notes[0]]
    terminal.warn(warned, every=options.verbose)
    terminal.saved(options.output)
    return 0


def _check_arguments(options: argparse.Namespace) -> None:
    check_whole("top", options.top, 1)
    if options.by is not None and len(options.files) > 1:
        raise InputError(Option("by"), " takes the parts of one file. Give just that file.")
    for name in one_sided(options):
        raise InputError(
            f"{flag_name(name)} is for a comparison of two files. {flag_name(name[2:])} "
            "applies to all."
        )


def _absent(given: list[str], names: list[str]) -> dict[str, str]:
    """Return the word for each list. One for a single list overrules one for all."""
    pairs = [value.rpartition("=") for value in given]
    shared = {name: word for _, equals, word in pairs if not equals for name in names}
    return shared | {name: word for name, equals, word in pairs if equals}
