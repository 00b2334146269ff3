"""The files that a command reads and writes. All their problems are told in one run."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from io import BytesIO
from itertools import pairwise
from pathlib import Path
from typing import Any, BinaryIO

from posim_nb.cli import terminal
from posim_nb.cli.flags import read_options
from posim_nb.errors import InputError
from posim_nb.findings.editions import are_editions
from posim_nb.matching.targets import crosswalk_target, free_target
from posim_nb.messages import Message, Option, count, did_you_mean, joined, quote, say, some
from posim_nb.orders.order import Order
from posim_nb.readers import read_all
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.together import read_together
from posim_nb.saving.files import identity
from posim_nb.saving.tables import EXTENSIONS

_TARGETS = {
    "html": (".html", ".svg", ".png", ".pdf"),
    "changes": EXTENSIONS,
    "matches": EXTENSIONS,
    "output": EXTENSIONS,
    "report": (".md", ".txt"),
}
_OWN_PARTS = ("sheet", "voter", "column")


def refuse(problems: Sequence[Message]) -> None:
    """Raise one error that tells each of the problems once, if there are any."""
    if once := {problem.spoken(terminal.VOICE): problem for problem in problems}:
        raise InputError(joined("\nposim-nb: ", once.values()))


def check_targets(options: argparse.Namespace, **own: tuple[str, ...]) -> None:
    """Refuse every path that cannot be written, or that would overwrite an input.

    `own` has the extensions of a flag that takes others in this command.
    """
    inputs = [file for file in options.files if file != "-"]
    taken = {identity(file): "one of the files to compare" for file in inputs}
    rename, problems = getattr(options, "rename", None), []
    for name, extensions in (_TARGETS | own).items():
        if (path := getattr(options, name, None)) is None:
            continue
        other = taken.get(identity(path))
        if name != "matches" and rename and identity(rename) == identity(path):
            other = "the crosswalk"
        if other:
            problems.append(say(Option(name), f" names {other}. Choose another name."))
            continue
        taken[identity(path)] = f"the same file as --{name}"
        try:
            if name == "matches":
                _check_writable(crosswalk_target(path, (), rename))
            else:
                _check_writable(free_target(path, extensions, ()))
        except InputError as error:
            problems.append(say(Option(name), ": ", error.message))
    refuse(problems)


def _check_writable(target: Path) -> None:
    """Refuse a target that cannot be written, by trying to write beside it.

    Permissions do not show a read-only disk, or a file that Excel holds open.
    """
    probe = target.with_name(f".{os.urandom(8).hex()}.part")
    try:
        if target.exists():
            target.open("ab").close()
        probe.touch()
        probe.unlink()
    except OSError as error:
        raise InputError(
            f"Cannot write {quote(str(target))}: {error.strerror}. Name another place."
        ) from None


def sources_of(files: Sequence[str]) -> list[str | BinaryIO]:
    """Return what to read for each file: its path, or standard input for one "-"."""
    if files.count("-") > 1:
        raise InputError('Standard input can be read only once. Give "-" for one file at most.')
    return [sys.stdin.buffer if file == "-" else file for file in files]


def read_files(options: argparse.Namespace, sides: Sequence[str]) -> list[Order]:
    """Return the first files' orders, each read with its side's flags. Among many that is ""."""
    sources = sources_of(options.files)
    wanted = [(sources[k], read_options(options, side or "a")) for k, side in enumerate(sides)]
    with terminal.doing("Reading"):
        outcomes = read_together(wanted)
    problems = [
        found.error.message.on_side(sides[k]).about(_stream_name(options.files[k], k))
        for k, found in enumerate(outcomes)
        if found.error
    ]
    if options.rename and not os.path.isfile(os.path.expanduser(options.rename)):
        missing = f": there is no file {quote(str(options.rename))}. "
        problems.append(say(Option("rename"), missing, Option("matches"), " writes one to edit."))
    refuse(problems)
    return [found.order for found in outcomes if found.order is not None]


def _stream_name(file: str, place: int) -> str | None:
    """Return what to call a side that has no file's name to begin its error with."""
    if file == "-":
        return "Standard input"
    return None if Origin.of(file).file_name else f"Input {place + 1} ({file})"


def by_name(orders: Sequence[Order], files: Sequence[str]) -> dict[str, Order]:
    """Return the orders by their own names, or else by the paths as typed, or else numbered."""
    names = [order.name or file for order, file in zip(orders, files, strict=True)]
    stems = [Path(file).stem for file in files]
    numbered = [f"{name} ({k})" for k, name in enumerate(names, 1)]
    choices = (names, stems, files, numbered)
    distinct = next(choice for choice in choices if len(set(choice)) == len(choice))
    return dict(zip(distinct, orders, strict=True))


def read_lists(options: argparse.Namespace) -> dict[str, Order]:
    """Return at least two orders, by name, with those that `--turn` names upside down."""
    if len(options.files) > 1:
        orders = by_name(read_files(options, [""] * len(options.files)), options.files)
    else:
        orders = _lists_in_one_file(options)
    for name in dict.fromkeys(getattr(options, "turn", None) or ()):
        if name not in orders:
            raise InputError(
                Option("turn"),
                f" names {quote(name)}, which is not one of the lists: {some(orders, 12)}."
                f"{did_you_mean(name, orders)}",
            )
        orders[name] = orders[name].reversed()
    return orders


def _lists_in_one_file(options: argparse.Namespace) -> dict[str, Order]:
    """Return the two or more parts of one file. Editions that stand newest first are reversed."""
    (file,) = options.files
    if options.name:
        raise InputError("Each part is called by its value, so leave ", Option("name"), " out.")
    parts = read_parts(options, file, "a")
    if len(parts) < 2 and options.by is None:
        raise InputError(
            f"{quote(file)} holds one order. Give more files, or name the column that tells its "
            "lists apart, as in ",
            Option("by", "year"),
            ".",
        )
    if len(parts) < 2:
        raise InputError(
            Option("by", options.by),
            f" parts {quote(file)} into {count(len(parts), 'order')}, and it takes two. Name "
            "another column, or repeat ",
            Option("score"),
            " or ",
            Option("rank"),
            " for each column that holds a list.",
        )
    if all(are_editions(second, first) for first, second in pairwise(parts)):
        return dict(reversed(parts.items()))  # workbooks often have the newest sheet first
    return parts


def read_parts(options: argparse.Namespace, file: str, side: str) -> dict[str, Order]:
    """Return the parts of a file, as `--by` tells them apart. A repeated column flag adds one."""
    given = read_options(options, side)
    given.pop("name", None)
    for shape in given.keys() & {"rank", "score", "grade"}:
        given[shape] = getattr(options, f"{side}_{shape}", None) or getattr(options, shape)
    source: Any = BytesIO(sys.stdin.buffer.read()) if file == "-" else file
    with terminal.doing("Reading"):
        try:
            return read_all(source, by=options.by, **given)
        except InputError:
            if options.by not in _OWN_PARTS:
                raise
        if file == "-":
            source.seek(0)
        return read_all(source, **given)  # no column has that name: the file's own parts
