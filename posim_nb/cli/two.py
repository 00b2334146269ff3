"""`posim-nb compare` for two files: the summary, and what is saved beside it."""

from __future__ import annotations

import argparse
import sys
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from posim_nb.cli import gate, terminal
from posim_nb.cli.files import read_files
from posim_nb.cli.voice import SHELL
from posim_nb.comparison.compare import compare
from posim_nb.comparison.matches import matching_of
from posim_nb.comparison.result import Comparison, findings
from posim_nb.errors import InputError
from posim_nb.matching.alignment import Unmatched
from posim_nb.messages import Message, Option, Voice, say
from posim_nb.orders.values import json_rows, plain
from posim_nb.saving.files import write_whole
from posim_nb.wording.blocks import Block, Paragraph
from posim_nb.wording.markdown import as_markdown
from posim_nb.wording.notes import notes
from posim_nb.wording.prose import listed
from posim_nb.wording.report import long_form
from posim_nb.wording.scores import score
from posim_nb.wording.summary import Summary
from posim_nb.wording.text import as_text

if TYPE_CHECKING:
    from posim_nb.comparison.emi import Emi
    from posim_nb.comparison.interval import Interval
    from posim_nb.comparison.significance import Significance

FAILED = 1


def run(options: argparse.Namespace) -> int:
    kinds = gate.kinds_of(options.fail_on)
    with terminal.held_warnings() as warned:
        result = _compared(options)
        asked = _Asked.of(result, options)
        with terminal.doing("Finding the changes"):
            if options.json:
                show = partial(terminal.show_json, _json(result, options, asked))
            else:
                blocks = _blocks(result, asked, terminal.VOICE, options.top, long=options.verbose)
                show = partial(terminal.show, blocks)
        with terminal.doing("Saving"):
            _save(result, options, asked)
    show()
    warnings = _warn(result, warned, is_told=not options.json)
    terminal.saved(options.matches, options.changes, options.report, options.html)
    terminal.warn(gate.unreachable(findings(result), kinds))
    if failures := gate.failures(findings(result), kinds, warnings):
        terminal.tell(say(f"posim-nb: failed on {listed(failures)}."))
    return FAILED if failures else 0


def _warn(result: Comparison, warned: list[Message], *, is_told: bool) -> int:
    """Print the warnings that nobody has seen in the summary, and return how many there are."""
    in_notes = [note for note in notes(findings(result)) if note.warns]
    # Reading warned of one file, where the note may name both.
    others = [message for message in warned if not any(_is_in(message, x) for x in in_notes)]
    is_seen = is_told and (sys.stdout.isatty() or not sys.stderr.isatty())
    terminal.warn(others if is_seen else [*in_notes, *others])
    return len(in_notes) + len(others)


def _is_in(warning: Message, note: Message) -> bool:
    return str(note).endswith(str(warning).split(": ", 1)[-1])


class _Asked(NamedTuple):
    """The slow figures, each worked out once if its flag is given."""

    interval: Interval | None
    chance: Significance | None
    emi: Emi | None

    @staticmethod
    def of(result: Comparison, options: argparse.Namespace) -> _Asked:
        how: dict[str, Any] = {"seed": options.seed, "progress": sys.stderr.isatty()}
        return _Asked(
            result.interval(**how) if options.interval else None,
            result.significance(**how) if options.chance else None,
            result.emi(**how) if options.emi else None,
        )


def _compared(options: argparse.Namespace) -> Comparison:
    a, b = read_files(options, "ab")
    try:
        with terminal.doing("Comparing"):
            how = {key: getattr(options, key) for key in ("items", "match", "rename", "inner")}
            return compare(a, b, **how)
    except Unmatched as error:
        if options.matches is None:
            raise
        from posim_nb.matching.crosswalk_table import save_crosswalk

        with terminal.doing("Seeking likely pairs"):
            path = save_crosswalk(error.matching, options.matches)
        way_on = say(
            f'\nSaved the likely pairs in {path}. Put "yes" in the column "same" of the true ones, '
            "and run again with ",
            Option("rename", str(options.matches)),
        )
        raise InputError(error.message, way_on) from None


def _json(result: Comparison, options: argparse.Namespace, asked: _Asked) -> dict[str, Any]:
    found = result.to_dict()
    if options.top is not None:
        found["top_changes"] = json_rows(result.changes(top=options.top))
    if asked.interval:
        keys = ("low", "high", "stderr")
        found["interval"] = {key: plain(getattr(asked.interval, key)) for key in keys}
    if asked.emi:
        found |= {"emi": plain(asked.emi.value), "emi_stderr": plain(asked.emi.stderr)}
    if asked.chance:
        found["p_value"] = plain(asked.chance.p_value)
    return found


def _blocks(
    result: Comparison, asked: _Asked, voice: Voice, top: int | None, *, long: bool
) -> list[Block]:
    summary = Summary.of(findings(result), voice, top)
    if asked.emi:
        emi = score("emi", asked.emi.value)
        error = f" ± {asked.emi.stderr:.1g}" if asked.emi.stderr > 0 else ""
        summary = replace(summary, scores=[*summary.scores, emi._replace(text=emi.text + error)])
    certainty: list[Block] = [Paragraph(str(x)) for x in (asked.chance, asked.interval) if x]
    if not long:
        return summary.blocks(certainty)
    return long_form(findings(result), summary, [*certainty, *[summary.biggest] * bool(top)])


def _save(result: Comparison, options: argparse.Namespace, asked: _Asked) -> None:
    if options.matches:
        result.save_matches(options.matches)
    if options.changes:
        result.save_changes(options.changes)
    if options.report:
        target = matching_of(result).target(options.report, (".md", ".txt"))
        blocks = _blocks(result, asked, SHELL, options.top, long=True)
        text = as_markdown(blocks) if target.suffix.lower() == ".md" else as_text(blocks) + "\n"
        write_whole(target, text.encode(errors="replace"))
    if options.html and options.html.suffix.lower() == ".html":
        from posim_nb.widgets.side_by_side.saving import save_page

        save_page(result, options.html, SHELL)
    elif options.html:
        from posim_nb.widgets.side_by_side.widget import SideBySide

        SideBySide(result).save(options.html)
