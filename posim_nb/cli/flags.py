"""The options of `read` as flags."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import Any, NamedTuple

from posim_nb.errors import InputError
from posim_nb.messages import quote

_SHAPES = ("rank", "score", "grade", "criteria", "parent", "path", "levels", "code")


def _split(values: list[str]) -> list[str]:
    """Return the values of a list, written with commas or by repeating the flag."""
    return [part.strip() for part in values[0].split(",")] if len(values) == 1 else values


def _one_or_all(values: list[str]) -> str | list[str]:
    return values if values[1:] else values[0]


def _pairs(option: str, values: list[str], example: str) -> list[tuple[str, str]]:
    pairs = [value.partition("=") for value in values]
    for column, equals, _ in pairs:
        if not equals:
            raise InputError(f"--{option} {quote(column)} needs the form --{option} {example}.")
    return [(column.strip(), value.strip()) for column, _, value in pairs]


def _where(values: list[str]) -> dict[str, object]:
    wanted: dict[str, list[str]] = {}
    for column, value in _pairs("where", values, "year=2016"):
        wanted.setdefault(column, []).append(value)
    where: dict[str, object] = {}
    for written, found in wanted.items():
        column, some = written.removesuffix("!").strip(), found[0] if len(found) == 1 else found
        if column in where:
            raise InputError(f"--where has both = and != for {quote(column)}. Use one of them.")
        where[column] = {"not": some} if written.endswith("!") else some
    return where


def _bounds(values: list[str]) -> list[str] | bool:
    return True if values == [""] else _split(values)


def _criteria(values: list[str]) -> dict[str, str]:
    return dict(_pairs("criteria", _split(values), "citations=max,price=min"))


def _header(values: list[str]) -> int:
    words = {"none": False, "false": False, "no": False, "first": True, "true": True}
    if values[-1].isdecimal():
        return int(values[-1])
    if values[-1].lower() not in words:
        raise InputError(
            f"--header {quote(values[-1])} is not allowed. Use a row from 0, first or none."
        )
    return words[values[-1].lower()]


def _yes_or_no(values: list[str]) -> bool:
    words = {"": True, "yes": True, "true": True, "no": False, "false": False}
    if values[-1].lower() not in words:
        raise InputError(f"--rooted {quote(values[-1])} is not allowed. Use yes or no.")
    return words[values[-1].lower()]


class Flag(NamedTuple):
    metavar: str
    help: str
    parse: Callable[[list[str]], Any] = lambda values: values[-1]


FLAGS = {
    "item": Flag(
        "COLUMN", "identifies the items; repeat it for a name of several columns", _one_or_all
    ),
    "label": Flag("COLUMN", "names the items for the reader"),
    "rank": Flag("COLUMN", "ranks or bands: low is better"),
    "score": Flag("COLUMN", "scores: high is better"),
    "grade": Flag("COLUMN", "grades"),
    "grades": Flag("A,B,C", "the scale, best first", _split),
    "criteria": Flag("X=max,Y=min", "several columns, ordered by dominance", _criteria),
    "parent": Flag("COLUMN", "each item's parent"),
    "path": Flag("COLUMN", "paths from the root"),
    "levels": Flag("X,Y", "a column for each level, the top one first", _split),
    "code": Flag("COLUMN", "codes whose prefixes are the hierarchy: 11, 111, 1111"),
    "bounds": Flag("LOW,HIGH", "an interval order; alone, for cells such as 71.2 ± 1.5", _bounds),
    "where": Flag(
        "COLUMN=VALUE", "keep these rows, or with != leave them out; may be repeated", _where
    ),
    "sheet": Flag("SHEET", "a workbook's sheet, by name or position"),
    "duplicates": Flag("drop|best|apart|error", "for an item listed with different values"),
    "namesakes": Flag("apart|same", "same reads a name under two parents as one item"),
    "aliases": Flag("X,Y", "columns of other identifiers, such as ISSNs", _split),
    "name": Flag("TEXT", "what to call the order"),
    "reverse": Flag("", "turn the order upside down", bool),
    "cycles": Flag("error|keep", "keep reads links with cycles as a preorder"),
    "relations": Flag("is_a,part_of", "the OBO relations to follow", _split),
    "rooted": Flag("yes|no", "whether the root of a Newick or Nexus tree counts", _yes_or_no),
    "path_separator": Flag("TEXT", "what parts the steps of a path"),
    "format": Flag("FORMAT", "csv, tsv, excel, parquet, json, paths, obo, graphml or gml"),
    "encoding": Flag("NAME", "such as cp1252"),
    "header": Flag("ROW|first|none", "the header's row, from 0", _header),
    "decimal": Flag(".|,", "the decimal mark"),
}


def flag_name(option: str, side: str = "") -> str:
    return f"--{side and side + '-'}{option.replace('_', '-')}"


def add_flags(parser: argparse.ArgumentParser) -> None:
    """Add each reading flag three times: for both files, for a, and for b."""
    group = parser.add_argument_group(
        "reading",
        "Each applies to both files. For one file, write --a-item or --b-item, and so on. "
        "A column is a header, or a position from 0.",
    )
    for option, flag in FLAGS.items():
        for side in ("", "a", "b"):
            how: dict[str, Any] = {"action": "append", "metavar": flag.metavar}
            if not flag.metavar:
                how = {"action": "store_true"}
            elif option in ("bounds", "rooted"):
                how |= {"nargs": "?", "const": ""}
            help = argparse.SUPPRESS if side else flag.help
            group.add_argument(flag_name(option, side), help=help, **how)


def one_sided(parsed: argparse.Namespace) -> list[str]:
    """Return the options that were given for one side only, such as "a_rank"."""
    names = (f"{side}_{option}" for side in "ab" for option in FLAGS)
    return [name for name in names if getattr(parsed, name)]


def read_options(parsed: argparse.Namespace, side: str) -> dict[str, Any]:
    """Return one side's options. Its own flags win over the shared ones."""
    own = {option: getattr(parsed, f"{side}_{option}") for option in FLAGS}
    shared = {option: getattr(parsed, option) for option in FLAGS}
    if any(own[shape] for shape in _SHAPES):
        shared |= dict.fromkeys(_SHAPES if own["grade"] else (*_SHAPES, "grades"))
    given = {option: own[option] or shared[option] for option in FLAGS}
    return {option: FLAGS[option].parse(values) for option, values in given.items() if values}
