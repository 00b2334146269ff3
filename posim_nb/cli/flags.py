"""The options of `read` as flags, and messages about those options reworded for the shell."""

from __future__ import annotations

import argparse
import ast
import re
import shlex
from collections.abc import Callable
from typing import Any, NamedTuple

from posim_nb.errors import InputError
from posim_nb.messages import quote

_SHAPES = ("rank", "score", "grade", "criteria", "parent", "path", "levels")


def _split(values: list[str]) -> list[str]:
    """A list is written with commas, or by repeating the flag where a name holds a comma."""
    return [part.strip() for part in values[0].split(",")] if len(values) == 1 else values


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
    return {column: found[0] if len(found) == 1 else found for column, found in wanted.items()}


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


class Flag(NamedTuple):
    metavar: str
    help: str
    parse: Callable[[list[str]], Any] = lambda values: values[-1]


FLAGS = {
    "item": Flag("COLUMN", "identifies the items"),
    "label": Flag("COLUMN", "names the items for the reader"),
    "rank": Flag("COLUMN", "ranks or bands: low is better"),
    "score": Flag("COLUMN", "scores: high is better"),
    "grade": Flag("COLUMN", "grades"),
    "grades": Flag("A,B,C", "the scale, best first", _split),
    "criteria": Flag("X=max,Y=min", "several columns, ordered by dominance", _criteria),
    "parent": Flag("COLUMN", "each item's parent"),
    "path": Flag("COLUMN", "paths from the root"),
    "levels": Flag("X,Y", "a column for each level, the top one first", _split),
    "where": Flag("COLUMN=VALUE", "keep these rows; may be repeated", _where),
    "sheet": Flag("SHEET", "a workbook's sheet, by name or position"),
    "duplicates": Flag("drop|best|error", "for an item listed with different values"),
    "aliases": Flag("X,Y", "columns of other identifiers, such as ISSNs", _split),
    "name": Flag("TEXT", "what to call the order"),
    "reverse": Flag("", "turn the order upside down", bool),
    "cycles": Flag("error|keep", "keep reads links with cycles as a preorder"),
    "relations": Flag("is_a,part_of", "the OBO relations to follow", _split),
    "path_separator": Flag("TEXT", "what parts the steps of a path"),
    "format": Flag("FORMAT", "csv, tsv, excel, parquet, json, paths, obo, graphml or gml"),
    "encoding": Flag("NAME", "such as cp1252"),
    "header": Flag("ROW|first|none", "the header's row, from 0", _header),
    "decimal": Flag(".|,", "the decimal mark"),
}


def flag_name(option: str, side: str = "") -> str:
    return f"--{side and side + '-'}{option.replace('_', '-')}"


def add_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "reading",
        "Each applies to both files. For one file, write --a-item or --b-item, and so on. "
        "A column is a header, or a position from 0.",
    )
    for option, flag in FLAGS.items():
        for side in ("", "a", "b"):
            help = argparse.SUPPRESS if side else flag.help
            if flag.metavar:
                group.add_argument(
                    flag_name(option, side), action="append", metavar=flag.metavar, help=help
                )
            else:
                group.add_argument(flag_name(option, side), action="store_true", help=help)


def read_options(parsed: argparse.Namespace, side: str) -> dict[str, Any]:
    """One side's options. Its own flags win over the shared ones."""
    own = {option: getattr(parsed, f"{side}_{option}") for option in FLAGS}
    shared = {option: getattr(parsed, option) for option in FLAGS}
    if any(own[shape] for shape in _SHAPES):
        shared |= dict.fromkeys(_SHAPES if own["grade"] else (*_SHAPES, "grades"))
    given = {option: own[option] or shared[option] for option in FLAGS}
    return {option: FLAGS[option].parse(values) for option, values in given.items() if values}


_TEXT = r'"(?:[^"\\\n]|\\.)*"'
_VALUE = rf"{_TEXT}|\[(?:{_TEXT}|[^\]\n])*\]|\{{(?:{_TEXT}|[^}}\n])*\}}|\d+|True|False"
_OPTION = re.compile(rf"{_TEXT}|(?<![\w-])({'|'.join([*FLAGS, 'items', 'match'])})=({_VALUE})?")
_CALL = re.compile(rf"ps\.read\((?:{_TEXT}|file), (.*)\)(?=$|  #)", re.MULTILINE)


def in_flags(message: str, side: str = "") -> str:
    """A message that speaks of flags where it spoke of options. Quoted text stays as it is.

    >>> in_flags('Pass where={"year": 2016}, or set item= for "rank=1".', "b")
    'Pass --b-where year=2016, or set --b-item for "rank=1".'
    """

    def reword(found: re.Match[str]) -> str:
        option, value = found[1], found[2]
        if option is None:
            return found[0]
        flag = flag_name(option, side if option in FLAGS else "")
        try:
            return _spell(flag, ast.literal_eval(value)) if value else flag
        except (ValueError, SyntaxError):
            return f"{flag} {value}"

    def call(found: re.Match[str]) -> str:
        return " ".join(reword(option) for option in _OPTION.finditer(found[1]))

    return _OPTION.sub(reword, _CALL.sub(call, message))


def _spell(flag: str, value: object) -> str:
    if isinstance(value, bool):
        return f"{flag} {'first' if value else 'none'}" if flag.endswith("header") else flag
    if isinstance(value, dict):
        lists = {key: v if isinstance(v, list) else [v] for key, v in value.items()}
        parts = [f"{key}={one}" for key, several in lists.items() for one in several]
    elif isinstance(value, list):
        parts = list(map(str, value))
        parts = parts if any("," in part for part in parts) else [",".join(parts)]
    else:
        parts = [str(value)]
    return " ".join(f"{flag} {shlex.quote(part)}" for part in parts)
