"""`posim-nb compare` for many orders: a matrix of every pair, or two files group by group."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from posim_nb.cli import terminal
from posim_nb.cli.files import check_standard_input, refuse
from posim_nb.cli.flags import read_options
from posim_nb.cli.lists import (
    bars_for_terminals,
    print_json,
    read_lists,
    read_parts,
    warn_of,
)
from posim_nb.cli.voice import SHELL
from posim_nb.comparison.groups import Groups
from posim_nb.comparison.inner import all_to_be_paired
from posim_nb.comparison.item_table import Tracks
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


def run(options: argparse.Namespace) -> None:
    (_by_group if len(options.files) == 2 else _every_pair)(options)


def _every_pair(options: argparse.Namespace) -> None:
    target = options.html and check_path(options.html, (".html",))
    if options.top is not None and not target:
        raise InputError(
            "With many orders, ",
            Option("top"),
            " is for the page's paths. Add ",
            Option("html"),
            ".",
        )
    with terminal.held_warnings() as warned:
        orders = all_to_be_paired(named_orders(read_lists(options)), options.inner)
    check_number(len(orders))
    with bars_for_terminals():
        tracks = Tracks(orders, options.match, options.rename) if target or options.rename else None
    pairs = all_pairs(orders, options.items, options.match, None, sys.stderr.isatty(), tracks)
    table, in_notes = pairs[0], {str(n.about(o.name)) for o in orders for n in o.details.notes}
    if target and tracks:
        from posim_nb.widgets.overview.contents import Contents

        with terminal.doing("Drawing"):
            contents = Contents(tracks, pairs, SHELL)
            payload = contents.payload(
                options.top or _TOP, [m for m in warned if str(m) not in in_notes]
            )
            write_whole(target, contents.page(payload))
    if options.json:
        print_json(json_rows(table))
    else:
        width = terminal.width(sys.stdout)
        lines = [fitted(matrix.sentence(table), width), "", *matrix.grids(table, width)]
        if notes := matrix.notes(orders, terminal.VOICE):
            lines += ["", "Notes", *(fitted(note, width, "  - ") for note in notes)]
        terminal.write("\n".join(lines), sys.stdout)
    sys.stdout.flush()
    if sys.stdout.isatty() and not options.json:
        warned = [message for message in warned if str(message) not in in_notes]
    warned += [note for note in tracks.notes if note.warns] if tracks else []
    for message in [*warned, *matrix.cautions(*pairs)]:
        terminal.warn(message)
    if target:
        terminal.saved(options.html)


def _by_group(options: argparse.Namespace) -> None:
    if options.html:
        raise InputError(
            Option("html"),
            " has no page for groups. Pick one, as in ",
            Option("where", {options.by: "…"}),
            ".",
        )
    check_standard_input(options.files)
    with terminal.held_warnings() as warned, bars_for_terminals():
        sides, problems = [], []
        for file, side in zip(options.files, "ab", strict=True):
            try:
                sides.append(read_parts(options, file, side))
            except InputError as error:
                problems.append(error.message.on_side(side))
        refuse(list({str(problem): problem for problem in problems}.values()))
        names = _side_names(options)
        for parts in sides if options.inner != "auto" else ():
            parts.update(
                zip(parts, all_to_be_paired([*parts.values()], options.inner), strict=True)
            )
        groups = Groups(sides[0], sides[1], names, options.items, options.match, options.rename)
    if options.json:
        print_json(json_rows(groups.table))
    else:
        top = len(groups) if options.verbose else options.top
        where = say("Every group: ", Option("verbose"), " or ", Option("json"))
        hint = "" if options.verbose else where.spoken(terminal.VOICE)
        blocks = group_words.short_form(names, groups.table, groups.means, hint, top)
        noted = groups.table.drop_nulls("note").select("group", "note").rows()
        terminal.show([*blocks, Bullets("Notes", [*map(": ".join, noted)] * options.verbose)])
    sys.stdout.flush()
    warn_of(warned, options.verbose)


def _side_names(options: argparse.Namespace) -> tuple[str, str]:
    """Return the names given, or else the files', or else those of the columns that were read."""
    given = [read_options(options, side) for side in "ab"]
    choices = (
        [
            own.get("name") or Path(file).name
            for own, file in zip(given, options.files, strict=True)
        ],
        [own.get("rank") or own.get("score") or own.get("grade") for own in given],
        options.files,
    )
    return next(((a, b) for a, b in choices if a and b and a != b), ("a", "b"))
