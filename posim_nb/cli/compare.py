"""`posim-nb compare A B`."""

from __future__ import annotations

import argparse
import json
import math
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import posim_nb as ps
from posim_nb.cli.flags import add_flags, read_options
from posim_nb.cli.voice import SHELL
from posim_nb.errors import InputError, PosimWarning
from posim_nb.matching.alignment import MATCHES, POLICIES
from posim_nb.messages import quote

if TYPE_CHECKING:
    from posim_nb.comparison.result import Comparison


def add_command(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    parser = add_parser(
        "compare",
        help="score two files and list the biggest changes",
        description="Score two files and list the biggest changes. Try it with no flags first.",
        usage="%(prog)s A B [options]",
        allow_abbrev=False,
    )
    parser.set_defaults(run=run)
    parser.add_argument("a", metavar="A", help="the first or older file")
    parser.add_argument("b", metavar="B", help="the second or newer file")
    add = parser.add_argument
    add("--items", choices=POLICIES, default="common", help="what to do with unshared items")
    add("--match", choices=MATCHES, default="loose", help="whether case and punctuation count")
    add("--emi", action="store_true", help="also compute EMI")
    add("--seed", type=int, default=0, help="for EMI's random hierarchies")
    add("--json", action="store_true", help="print the result as JSON")
    add("--html", metavar="FILE", type=Path, help="save the side-by-side view as one page")
    add_flags(parser)


def run(options: argparse.Namespace) -> int:
    if options.html:
        _check_target(options)
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", PosimWarning)
        a, b = _read(options, "a"), _read(options, "b")
        try:
            result = ps.compare(a, b, items=options.items, match=options.match)
            emi = (
                result.emi(seed=options.seed, progress=sys.stderr.isatty()) if options.emi else None
            )
            if options.html:
                ps.SideBySide(result).save(options.html)
        except OSError as error:
            raise InputError(
                f"Cannot write {quote(str(options.html))}: {error.strerror}."
            ) from None
    if options.json:
        found = result.to_dict()
        if emi is not None:
            pairs = (("emi", emi.value), ("emi_stderr", emi.stderr))
            found |= {key: None if math.isnan(value) else value for key, value in pairs}
        print(json.dumps(found, indent=2, allow_nan=False))
    else:
        print(_summary(result, None if emi is None else (emi.value, emi.stderr)))
    # The summary lists warnings among its notes, but a script that pipes it would miss them.
    for text, warning in {str(each.message): each.message for each in raised}.items():
        is_shown = sys.stdout.isatty() and not options.json and text in result.notes
        if not is_shown:
            spoken = warning.message.spoken(SHELL) if isinstance(warning, PosimWarning) else text
            print(f"posim-nb: warning: {spoken}", file=sys.stderr)
    if options.html:
        print(f"Saved {options.html}", file=sys.stderr)
    return 0


def _read(options: argparse.Namespace, side: str) -> ps.Order:
    try:
        return ps.read(getattr(options, side), **read_options(options, side))
    except InputError as error:
        raise InputError(error.message.on_side(side)) from None


def _check_target(options: argparse.Namespace) -> None:
    target = options.html.resolve()
    if target in (Path(options.a).resolve(), Path(options.b).resolve()):
        raise InputError("--html names one of the files to compare. Choose another name.")


def _summary(result: Comparison, emi: tuple[float, float] | None) -> str:
    from posim_nb.comparison.result import findings
    from posim_nb.wording.scores import score
    from posim_nb.wording.text import as_text

    text, heading, notes = as_text(findings(result), SHELL).partition("\n\nNotes\n")
    lines = text.split("\n")
    if emi is not None:
        value, stderr = emi
        lines[1] += f"   EMI {score('emi', value).text}" + (
            f" ± {stderr:.1g}" if stderr > 0 else ""
        )
    return "\n".join(lines) + heading + notes
