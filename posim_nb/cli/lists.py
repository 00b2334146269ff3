"""Reading many orders: a file for each, or the parts of one."""

from __future__ import annotations

import argparse
import sys
from io import BytesIO
from itertools import pairwise
from typing import Any

from posim_nb.cli import terminal
from posim_nb.cli.files import by_name, read_files
from posim_nb.cli.flags import read_options
from posim_nb.errors import InputError
from posim_nb.findings.editions import are_editions
from posim_nb.messages import Option, count, did_you_mean, quote, some
from posim_nb.orders.order import Order
from posim_nb.readers import read_all

_OWN_PARTS = ("sheet", "voter", "column")


def read_lists(options: argparse.Namespace) -> dict[str, Order]:
    """Return at least two orders, by name, with those that `--turn` names upside down."""
    orders = _lists(options)
    for name in dict.fromkeys(getattr(options, "turn", None) or ()):
        if name not in orders:
            raise InputError(
                Option("turn"),
                f" names {quote(name)}, which is not one of the lists: {some(orders, 12)}."
                f"{did_you_mean(name, orders)}",
            )
        orders[name] = orders[name].reversed()
    return orders


def _lists(options: argparse.Namespace) -> dict[str, Order]:
    if len(options.files) > 1:
        return by_name(read_files(options, [""] * len(options.files)), options.files)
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
