"""The options of `read`, checked once."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, fields
from typing import Any, Literal, TypeAlias

from posim_nb.errors import InputError, check_option, check_whole
from posim_nb.messages import Option, Part, joined, quote, say
from posim_nb.readers.content.table import Column, listed

HeaderOption: TypeAlias = int | Literal["auto"] | None
SHAPES = ("rank", "score", "grade", "criteria", "parent", "path", "levels", "code")
RANKINGS = SHAPES[:3]
_SINGLE = ("label", *RANKINGS, "parent", "path", "code")  # the options that take one column
# Columns that a table has without listing them.
IMPLIED = ROW_ORDER, MATRIX_ROW, MATRIX_COLUMN = "row order", "matrix row", "matrix column"


@dataclass(frozen=True, eq=False, repr=False)
class Request:
    """The options of `read`, as one value."""

    item: Column | list[Column] | None = None
    label: Column | None = None
    rank: Column | None = None
    score: Column | None = None
    grade: Column | None = None
    grades: Sequence[object] | None = None
    criteria: Mapping[Column, str] | None = None
    parent: Column | None = None
    path: Column | None = None
    levels: Sequence[Column] | None = None
    code: Column | None = None
    bounds: Sequence[Column] | bool = False
    where: Mapping[Column, object] | None = None
    sheet: str | int | None = None
    duplicates: str | None = None
    namesakes: str = "apart"
    aliases: Sequence[Column] | None = None
    name: str | None = None
    reverse: bool = False
    cycles: str = "error"
    relations: Sequence[str] | None = None
    rooted: bool | None = None
    path_separator: str | None = None
    format: str | None = None
    encoding: str | None = None
    header: HeaderOption = "auto"
    decimal: str | None = None

    @property
    def shape(self) -> str | None:
        """The option that says what orders the items."""
        return next((shape for shape in SHAPES if getattr(self, shape) is not None), None)

    @property
    def needs_item(self) -> bool:
        """Whether a column of items is still to be found."""
        return self.item is None and self.shape not in ("path", "levels", "code")

    @property
    def bound_columns(self) -> Sequence[Column]:
        return () if isinstance(self.bounds, bool) else self.bounds

    @property
    def item_columns(self) -> list[Column]:
        return [] if self.item is None else listed(self.item)

    def named(self) -> list[tuple[str, Column]]:
        """The table's columns that were asked for, each after its option."""
        groups: dict[str, Any] = {"item": self.item_columns, "bounds": self.bound_columns}
        groups |= {option: [getattr(self, option)] for option in _SINGLE}
        groups |= {x: getattr(self, x) for x in ("criteria", "levels", "where", "aliases")}
        pairs = ((option, column) for option, group in groups.items() for column in group or ())
        return [pair for pair in pairs if pair[1] is not None and pair[1] not in IMPLIED]

    def columns(self) -> list[Column]:
        return [column for _, column in self.named()]

    def headings(self) -> list[str]:
        """The columns that were asked for by name."""
        return [column for column in self.columns() if isinstance(column, str)]

    def given(self) -> dict[str, Any]:
        """The options that are not at their defaults."""
        pairs = ((f.name, getattr(self, f.name), f.default) for f in fields(self))
        return {name: value for name, value, default in pairs if value != default}

    def refuse(self, options: Iterable[str], reason: Part) -> None:
        """Raise an error if one of these options was given, since it would have no effect."""
        given = self.given()
        for option in options:
            if option in given and (option, self.duplicates) != ("duplicates", "drop"):
                raise InputError(Option(option), " does not apply: ", reason, ". Leave it out.")


def checked(**options: Any) -> Request:
    """A request from the caller's own values."""
    for option in ("levels", "aliases", "relations", "grades"):
        if options.get(option) is not None:
            options[option] = _as_list(option, options[option])
    if isinstance(item := options.get("item"), Iterable) and not isinstance(item, str):
        columns = _as_list("item", item)
        options["item"] = columns if columns[1:] else columns[0]
    for option in _SINGLE:
        _check_single(option, options.get(option))
    options["bounds"] = _as_bounds(options.get("bounds"))
    request = Request(**options)
    shapes = [Option(shape) for shape in SHAPES if getattr(request, shape) is not None]
    if len(shapes) > 1:
        said = say(joined(" and ", shapes), " each say how the items are ordered. Pass only one. ")
        raise InputError(said, Option("criteria"), " combines several columns.")
    if request.shape not in (None, "grade"):
        request.refuse(["grades"], say("it lists the values of a ", Option("grade"), " column"))
    if request.shape not in (None, "rank", "score"):
        request.refuse(["bounds"], "only ranks and scores have them")
    if request.duplicates is not None:
        check_option("duplicates", request.duplicates, ("drop", "best", "error", "apart"))
    check_option("namesakes", request.namesakes, ("apart", "same"))
    check_option("cycles", request.cycles, ("error", "keep"))
    if request.decimal is not None:
        check_option("decimal", request.decimal, (".", ","))
    if request.header not in ("auto", None) and not isinstance(request.header, bool):
        check_whole("header", request.header, 0)
    _check_types(request)
    return request


def _check_single(option: str, value: object) -> None:
    """Refuse several columns for an option that takes one."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        return
    if option in RANKINGS:
        remedy = (
            f"For one order from each column, use ps.read_all with {option}=[...]. "
            'For one order from them all, pass criteria={"citations": "max", "price": "min"}.'
        )
    elif option == "label":
        remedy = "Further identifiers go in aliases=."
    else:
        remedy = "For a column for each level, pass levels=."
    said = f"{option}= takes one column, by its header or position, not a {type(value).__name__}."
    raise InputError(f"{said} {remedy}")


def _as_list(option: str, value: Any) -> list[Any]:
    if isinstance(value, str | numbers.Integral) and option != "grades":
        return [value]
    unordered = isinstance(value, set | frozenset) and option in ("grades", "levels", "item")
    if isinstance(value, str | Mapping) or not isinstance(value, Iterable) or unordered:
        example = '["A*", "A", "B"], best first' if option == "grades" else '["first", "second"]'
        raise InputError(f"{option}={quote(value)} is not a list. Write it as {option}={example}.")
    if not (values := list(value)):
        raise InputError(f"{option}= is empty. List at least one, or leave it out.")
    return values


def _as_bounds(value: Any) -> list[Any] | bool:
    if value is None or isinstance(value, bool):
        return bool(value)
    is_listed = isinstance(value, Iterable) and not isinstance(value, str | Set | Mapping)
    if not is_listed or len(columns := list(value)) != 2:
        raise InputError(
            say(Option("bounds", value, refused=True), " is not allowed. Pass two columns, as in "),
            say(Option("bounds", ["low", "high"]), ", or ", Option("bounds", True)),
            " for cells such as 71.2 ± 1.5.",
        )
    return columns


def _check_types(request: Request) -> None:
    expected: dict[str, tuple[Any, str]] = {
        "criteria": (Mapping, 'a dict, as in {"citations": "max", "price": "min"}'),
        "where": (Mapping, 'a dict, as in {"year": 2016}'),
        "sheet": (str | int, "a sheet's name, or its position from 0"),
        "reverse": (bool, "True or False"),
        "rooted": (bool, "True or False"),
        "path_separator": (str, 'text, as in " > "'),
        "encoding": (str, 'text, as in "cp1252"'),
    }
    for option, (kind, words) in expected.items():
        value = getattr(request, option)
        is_empty = option != "where" and value in ("", {})
        if value is not None and (not isinstance(value, kind) or is_empty):
            raise InputError(Option(option, value, refused=True), f" is not allowed. Pass {words}.")
    for column, direction in (request.criteria or {}).items():
        if direction not in ("max", "min"):
            given = Option("criteria", {column: direction}, refused=True)
            raise InputError(given, ' is not an option. Use one of "max", "min".')
