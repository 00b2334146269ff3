"""`posim-nb compare` for many orders: a matrix of every pair, or two files group by group."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from posim_nb.cli import terminal
from posim_nb.cli.files import read_lists, read_parts, refuse, sources_of
from posim_nb.cli.flags import read_options
from posim_nb.cli.voice import SHELL
from posim_nb.comparison.groups import Groups
from posim_nb.comparison.inner import all_to_be_paired
from posim_nb.comparison.item_table import ItemTable
from posim_nb.comparison.many import all_pairs, check_number
from posim_nb.comparison.named import named_orders
from posim_nb.errors import InputError
from posim_nb.messages import Option, say
from posim_nb.orders.values import json_rows
from posim_nb.saving.files import check_path, write_whole
from posim_nb.wording import groups as group_words
from posim_nb.wording import matrix
from posim_nb.wording.blocks import Bullets
from posim_nb.wording.text import fitted

_TOP = 10


def every_pair(options: argparse.Namespace) -> None:
    """Print the matrix of three or more orders, and save its page if asked."""
    target = options.html and check_path(options.html, (".html",))
    if options.top is not None and not target:
        remedy = " is for the page's paths. Add ", Option("html"), "."
        raise InputError("With many orders, ", Option("top"), *remedy)
    with terminal.held_warnings() as warned:
        orders = all_to_be_paired(named_orders(read_lists(options)), options.inner)
    check_number(len(orders))
    with terminal.bars_for_terminals():
        item_table = (
            ItemTable(orders, options.match, options.rename) if target or options.rename else None
        )
    pairs = all_pairs(orders, options.items, options.match, None, sys.stderr.isatty(), item_table)
    table, in_notes = pairs[0], {str(n.about(o.name)) for o in orders for n in o.details.notes}
    if target and item_table:
        from posim_nb.widgets.overview.contents import Contents

        with terminal.doing("Drawing"):
            contents = Contents(item_table, pairs, SHELL)
            unseen = [message for message in warned if str(message) not in in_notes]
            write_whole(target, contents.page(contents.payload(options.top or _TOP, unseen)))
    if options.json:
        terminal.show_json(json_rows(table))
    else:
        width = terminal.width(sys.stdout)
        lines = [fitted(matrix.sentence(table), width), "", *matrix.grids(table, width)]
        if notes := matrix.notes(orders, terminal.VOICE):
            lines += ["", "Notes", *(fitted(note, width, "  - ") for note in notes)]
        terminal.write("\n".join(lines))
    if sys.stdout.isatty() and not options.json:
        warned = [message for message in warned if str(message) not in in_notes]
    warned += [note for note in item_table.notes if note.warns] if item_table else []
    terminal.warn([*warned, *matrix.cautions(*pairs)])
    terminal.saved(options.html)


def by_group(options: argparse.Namespace) -> None:
    """Print the comparison of two files, group by group."""
    if options.html:
        one = Option("where", {options.by: "…"})
        raise InputError(Option("html"), " has no page for groups. Pick one, as in ", one, ".")
    sources_of(options.files)  # refuses a second "-"
    with terminal.held_warnings() as warned, terminal.bars_for_terminals():
        sides, problems = [], []
        for file, side in zip(options.files, "ab", strict=True):
            try:
                sides.append(read_parts(options, file, side))
            except InputError as error:
                problems.append(error.message.on_side(side))
        refuse(problems)
        names = _side_names(options)
        for parts in sides if options.inner != "auto" else ():
            paired = all_to_be_paired([*parts.values()], options.inner)
            parts.update(zip(parts, paired, strict=True))
        groups = Groups(sides[0], sides[1], names, options.items, options.match, options.rename)
    if options.json:
        terminal.show_json(json_rows(groups.table))
    else:
        top = len(groups) if options.verbose else options.top
        where = say("Every group: ", Option("verbose"), " or ", Option("json"))
        hint = "" if options.verbose else where.spoken(terminal.VOICE)
        blocks = group_words.short_form(names, groups.table, groups.means, hint, top)
        noted = groups.table.drop_nulls("note").select("group", "note").rows()
        terminal.show([*blocks, Bullets("Notes", [*map(": ".join, noted)] * options.verbose)])
    terminal.warn(warned, every=options.verbose)


def _side_names(options: argparse.Namespace) -> tuple[str, str]:
    """Return the names given, or else the files', or else those of the columns that were read."""
    given = [read_options(options, side) for side in "ab"]
    files = [given[k].get("name") or Path(file).name for k, file in enumerate(options.files)]
    columns = [own.get("rank") or own.get("score") or own.get("grade") for own in given]
    choices = files, columns, options.files
    return next(((a, b) for a, b in choices if a and b and a != b), ("a", "b"))
