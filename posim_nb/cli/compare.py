"""`posim-nb compare`: its arguments, and which of them go together."""

from __future__ import annotations

import argparse
from pathlib import Path

from posim_nb.cli import two
from posim_nb.cli.files import check_targets
from posim_nb.cli.flags import add_flags, flag_name, one_sided
from posim_nb.cli.gate import KINDS
from posim_nb.comparison.inner import INNER
from posim_nb.errors import InputError, check_seed, check_whole
from posim_nb.matching.alignment import POLICIES
from posim_nb.matching.kinds import MATCHES
from posim_nb.messages import Option

_FOR_TWO = ("matches", "changes", "interval", "emi", "chance", "report", "fail_on")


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
    fails = f"exit with 1 on a change of these kinds, with commas between: {', '.join(KINDS)}"
    add("--fail-on", metavar="KINDS", action="append", help=fails)
    add_flags(parser)


def run(options: argparse.Namespace) -> int:
    is_many = options.by is not None or len(options.files) > 2
    _check_arguments(options, is_many)
    check_targets(options)
    if not is_many:
        return two.run(options)
    from posim_nb.cli import many  # two files need none of what it loads

    (many.by_group if len(options.files) == 2 else many.every_pair)(options)
    return 0


def _check_arguments(options: argparse.Namespace, is_many: bool) -> None:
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
