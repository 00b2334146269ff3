"""`posim-nb compare` for two files: the summary, and what is saved beside it."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from posim_nb.cli import terminal
from posim_nb.cli.files import read_files
from posim_nb.cli.voice import SHELL
from posim_nb.comparison.compare import compare
from posim_nb.comparison.result import Comparison, findings
from posim_nb.errors import InputError
from posim_nb.matching.alignment import Unmatched
from posim_nb.messages import Option, say
from posim_nb.orders.values import plain
from posim_nb.wording.notes import notes
from posim_nb.wording.scores import score
from posim_nb.wording.text import as_text, fitted


def run(options: argparse.Namespace) -> None:
    with terminal.held_warnings() as warned:
        result = _compared(options)
        report = _json(result, options) if options.json else _text(result, options)
        saved = _save(result, options)
    terminal.write(report, sys.stdout)
    sys.stdout.flush()
    # The summary lists warnings among its notes, but a script that pipes it would miss them.
    in_notes = {str(note): note for note in notes(findings(result)) if note.warns}
    for message in warned:
        is_shown = sys.stdout.isatty() and not options.json
        if not (
            is_shown and (str(message) in in_notes or str(message) in " ".join(report.split()))
        ):
            terminal.warn(in_notes.get(str(message), message))
    for path in saved:
        print(f"Saved {path}", file=sys.stderr)


def _compared(options: argparse.Namespace) -> Comparison:
    a, b = read_files(options, "ab")
    try:
        with terminal.doing("Comparing"):
            return compare(a, b, items=options.items, match=options.match, rename=options.rename)
    except Unmatched as error:
        if options.matches is None:
            raise
        from posim_nb.matching.crosswalk_table import save_crosswalk

        with terminal.doing("Seeking likely pairs"):
            path = save_crosswalk(error.paired, options.matches)
        way_on = say(
            f'\nSaved the likely pairs in {path}. Put "yes" in the column "same" of the true ones, '
            "and run again with ",
            Option("rename", str(options.matches)),
        )
        raise InputError(error.message, way_on) from None


def _json(result: Comparison, options: argparse.Namespace) -> str:
    with terminal.doing("Finding the changes"):
        found: dict[str, Any] = result.to_dict()
        if options.top is not None:
            rows = result.changes(top=options.top).to_dicts()
            found["top_changes"] = [{key: plain(row[key]) for key in row} for row in rows]
    if options.interval:
        interval = result.interval(seed=options.seed, progress=sys.stderr.isatty())
        found["interval"] = {
            key: plain(getattr(interval, key)) for key in ("low", "high", "stderr")
        }
    if options.emi:
        emi = result.emi(seed=options.seed, progress=sys.stderr.isatty())
        found |= {"emi": plain(emi.value), "emi_stderr": plain(emi.stderr)}
    return json.dumps(found, indent=2, allow_nan=False)


def _text(result: Comparison, options: argparse.Namespace) -> str:
    width, more, interval = terminal.width(sys.stdout), [], None
    if options.interval:
        interval = result.interval(seed=options.seed, progress=sys.stderr.isatty())
    if options.emi:
        emi = result.emi(seed=options.seed, progress=sys.stderr.isatty())
        error = f" ± {emi.stderr:.1g}" if emi.stderr > 0 else ""
        more.append(f"EMI {score('emi', emi.value).text}{error}")
    with terminal.doing("Finding the changes"):
        scored = findings(result)
        text = as_text(scored, terminal.VOICE, width=width, more_scores=more, top=options.top)
    opening, *rest = text.split("\n\n", 1)
    return "\n\n".join([opening, *([fitted(str(interval), width)] if interval else []), *rest])


def _save(result: Comparison, options: argparse.Namespace) -> list[Path]:
    with terminal.doing("Saving"):
        if options.matches:
            result.save_matches(options.matches)
        if options.changes:
            result.save_changes(options.changes)
        if options.html and options.html.suffix.lower() != ".html":
            from posim_nb.widgets.side_by_side import SideBySide

            SideBySide(result).save(options.html)
        elif options.html:
            from posim_nb.widgets.side_by_side.saving import save_page

            save_page(result, options.html, SHELL)
    return [path for path in (options.matches, options.changes, options.html) if path]
