"""`posim-nb compare`: its arguments, and for two files the summary and what is saved beside it."""

from __future__ import annotations

import argparse
import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from posim_nb.cli import gate, terminal
from posim_nb.cli.files import check_targets, read_files
from posim_nb.cli.flags import add_flags, flag_name, one_sided
from posim_nb.cli.voice import SHELL
from posim_nb.comparison.compare import compare
from posim_nb.comparison.inner import INNER
from posim_nb.comparison.matches import matching_of
from posim_nb.comparison.result import Comparison, findings
from posim_nb.errors import InputError, check_seed, check_whole
from posim_nb.matching.alignment import POLICIES, Unmatched
from posim_nb.matching.kinds import MATCHES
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

_FOR_TWO = ("matches", "changes", "interval", "emi", "chance", "report", "fail_on")
FAILED = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Score two files and list the biggest changes. Try it with no flags first. "
        "With three or more, print the score of every pair."
    )
    parser.usage = "%(prog)s A B [C ...] [options]\n       %(prog)s A [B] --by COLUMN [options]"
    add = parser.add_argument
    add("files", nargs="*", metavar="A B", help="the files, the oldest first; - is standard input")
    parts = "compare one file's parts, such as its years; or two files, query by query"
    add("--by", metavar="COLUMN", help=parts)
    add("--turn", metavar="LIST", action="append", help="among many, turn this one upside down")
    add = parser.add_argument_group("who is who").add_argument
    add("--match", choices=MATCHES, default="auto", help="how much evidence may pair two items")
    add("--matches", metavar="FILE", type=Path, help="save the pairs and suggestions to review")
    add("--rename", metavar="FILE", type=Path, help="use the pairs of such a file")
    add("--inner", choices=INNER, default="auto", help="know inner nodes by names, or by leaves")
    add("--items", choices=POLICIES, default="common", help="what to do with unshared items")
    add = parser.add_argument_group("what to show").add_argument
    add("--verbose", action="store_true", help="print the long form, with every note")
    add("--top", metavar="K", type=int, help="list the changes among either side's first K")
    add("--chance", action="store_true", help="also test against chance, for a p-value")
    add("--interval", action="store_true", help="also say how sure the AMI of two rankings is")
    add("--emi", action="store_true", help="also compute EMI")
    add("--seed", type=int, default=0, help="for the random draws of those three")
    add("--json", action="store_true", help="print the result as JSON")
    add("--changes", metavar="FILE", type=Path, help="save every change, as .csv or .xlsx")
    add("--report", metavar="FILE", type=Path, help="save the long form, as .md or .txt")
    add("--html", metavar="FILE", type=Path, help="save the pictures as one page")
    fails = f"exit with 1 on a change of these kinds, with commas between: {', '.join(gate.KINDS)}"
    add("--fail-on", metavar="KINDS", action="append", help=fails)
    add_flags(parser)


def run(options: argparse.Namespace) -> int:
    is_many = options.by is not None or len(options.files) > 2
    _check_arguments(options, is_many)
    check_targets(options)
    if not is_many:
        return _two(options)
    from posim_nb.cli import many  # two files need none of what it loads

    (many.by_group if len(options.files) == 2 else many.every_pair)(options)
    return 0


def _check_arguments(options: argparse.Namespace, is_many: bool) -> None:
    """Refuse bad values, and flags that do not suit the number of files."""
    check_seed(options.seed)
    if options.top is not None:
        check_whole("top", options.top, 1)
    if options.by is not None and len(options.files) not in (1, 2):
        raise InputError(
            Option("by"), " compares the parts of one file, or two files part by part."
        )
    if not is_many and len(options.files) < 2:
        raise InputError(
            f"These arguments are required: {'B' if options.files else 'A, B'}. To compare the "
            "parts of one file, name the column that tells them apart, as in ",
            Option("by", "year"),
            ", or pass ",
            Option("by", "sheet"),
            ".",
        )
    if options.turn and len(options.files) == 2:
        raise InputError(
            Option("turn"), " is for many orders. Of two, use ", Option("reverse", True, "b"), "."
        )
    if is_many:
        given = [name for name in _FOR_TWO if getattr(options, name)]
        for name in given + one_sided(options) * (len(options.files) != 2):
            raise InputError(
                f"{flag_name(name)} is for a comparison of two orders. Leave it out, or "
                "compare two at a time."
            )


def _two(options: argparse.Namespace) -> int:
    """Print the answer for two files, save what was asked for, and return the exit status."""
    kinds = gate.kinds_of(options.fail_on)
    with terminal.held_warnings() as warned:
        result = _compared(options)
        drawn = _Drawn.of(result, options)
        with terminal.doing("Finding the changes"):
            if options.json:
                show = partial(terminal.show_json, _json(result, options, drawn))
            else:
                blocks = _blocks(result, drawn, terminal.VOICE, options.top, long=options.verbose)
                show = partial(terminal.show, blocks)
        with terminal.doing("Saving"):
            _save(result, options, drawn)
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


class _Drawn(NamedTuple):
    """The figures that take random draws, each worked out once if its flag is given."""

    interval: Interval | None
    chance: Significance | None
    emi: Emi | None

    @staticmethod
    def of(result: Comparison, options: argparse.Namespace) -> _Drawn:
        how: dict[str, Any] = {"seed": options.seed, "progress": sys.stderr.isatty()}
        return _Drawn(
            result.interval(**how) if options.interval else None,
            result.significance(**how) if options.chance else None,
            result.emi(**how) if options.emi else None,
        )


def _compared(options: argparse.Namespace) -> Comparison:
    """Read and compare two files. If they do not match, `--matches` saves the likely pairs."""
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
        remedy = say(
            f'\nSaved the likely pairs in {path}. Put "yes" in the column "same" of the true ones, '
            "and run again with ",
            Option("rename", str(options.matches)),
        )
        raise InputError(error.message, remedy) from None


def _json(result: Comparison, options: argparse.Namespace, drawn: _Drawn) -> dict[str, Any]:
    found = result.to_dict()
    if options.top is not None:
        found["top_changes"] = json_rows(result.changes(top=options.top))
    if drawn.interval:
        keys = ("low", "high", "stderr")
        found["interval"] = {key: plain(getattr(drawn.interval, key)) for key in keys}
    if drawn.emi:
        found |= {"emi": plain(drawn.emi.value), "emi_stderr": plain(drawn.emi.stderr)}
    if drawn.chance:
        found["p_value"] = plain(drawn.chance.p_value)
    return found


def _blocks(
    result: Comparison, drawn: _Drawn, voice: Voice, top: int | None, *, long: bool
) -> list[Block]:
    summary = Summary.of(findings(result), voice, top)
    if drawn.emi:
        emi = score("emi", drawn.emi.value)
        error = f" ± {drawn.emi.stderr:.1g}" if drawn.emi.stderr > 0 else ""
        summary = summary._replace(scores=[*summary.scores, emi._replace(text=emi.text + error)])
    certainty: list[Block] = [Paragraph(str(x)) for x in (drawn.chance, drawn.interval) if x]
    if not long:
        return summary.blocks(certainty)
    return long_form(findings(result), summary, [*certainty, *[summary.biggest] * bool(top)])


def _save(result: Comparison, options: argparse.Namespace, drawn: _Drawn) -> None:
    """Write each file that a flag asks for."""
    if options.matches:
        result.save_matches(options.matches)
    if options.changes:
        result.save_changes(options.changes)
    if options.report:
        target = matching_of(result).target(options.report, (".md", ".txt"))
        blocks = _blocks(result, drawn, SHELL, options.top, long=True)
        text = as_markdown(blocks) if target.suffix.lower() == ".md" else as_text(blocks) + "\n"
        write_whole(target, text.encode(errors="replace"))
    if options.html and options.html.suffix.lower() == ".html":
        from posim_nb.widgets.side_by_side.saving import save_page

        save_page(result, options.html, SHELL)
    elif options.html:
        from posim_nb.widgets.side_by_side.widget import SideBySide

        SideBySide(result).save(options.html)
