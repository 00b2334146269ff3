"""Every way in which a table could be an order, weighed on one scale."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from posim_nb.readers.content import vocabulary as v
from posim_nb.readers.content.table import Table, listed
from posim_nb.readers.guessing import codes, levels, links, paths, ranks
from posim_nb.readers.guessing.evidence import ENOUGH, MARGIN, PLAIN, Candidate, E, likeliest_first
from posim_nb.readers.guessing.items import item_candidates
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.request import RANKINGS, ROW_ORDER, Request
from posim_nb.readers.tables.profile import ADDRESS, DATE, profile, year_in

_PROPOSERS = [module.propose for module in (ranks, links, paths, levels, codes)]
_PROPOSERS += [levels.propose_nested, ranks.sequence]
_FAULTS = (E.TIME, E.IDS, E.SPREAD, E.COUNTER, E.ALPHABET, E.FLAG, E.CONSTANT)  # no ranking
_MOST = 24  # readings that are given their items


def survey(table: Table, request: Request, other: Plan | None = None) -> list[Candidate]:
    """Complete readings, the likeliest first. `other` is the plan for the file to compare with."""
    free = _free(table, request)
    found = likeliest_first(_weighed_together(table, list(_proposed(table, request, free)), other))
    if request.bounds and request.shape is None:
        found = ranks.bounded(table, request, found)
    complete, items = [], None
    for candidate in found[:_MOST]:
        shaped = replace(request, **candidate.options)
        if not shaped.needs_item or shaped.shape is None:
            complete.append(candidate)
            continue
        items = items or item_candidates(table, _free(table, replace(request, where=None)), other)
        fitting = [c for c in items[:5] if table.reference(c.options["item"]) != candidate.column]
        for each in fitting[:4]:
            item = {"item": table.reference(each.options["item"])}
            is_poor = each.weight < -6 or profile(table, each.options["item"]).variety < 0.05
            lesser = {E.LESSER_NAMES: fitting[0].weight - each.weight, E.NO_NAMES: is_poor}
            complete.append(Candidate(item | candidate.options, {**candidate.evidence, **lesser}))
    return likeliest_first(complete)


def _free(table: Table, request: Request) -> list[int]:
    """The columns that no option names."""
    taken = {table.find(c, option) for option, c in request.named() if option != "aliases"}
    if request.label is not None and table.width <= len(taken):
        taken.discard(table.find(request.label, "label"))
    return [column for column in table.distinct_columns() if column not in taken]


def _proposed(table: Table, request: Request, free: list[int]) -> Iterator[Candidate]:
    """The readings that the request leaves open, which may still lack their items."""
    if request.parent is not None:
        for each in links.propose(table, request, free):
            yield Candidate({"item": each.options["item"]}, {**each.evidence, E.GIVEN: True})
    elif request.shape is not None:
        yield Candidate({"item": "item"} if table.from_lists else {}, {E.GIVEN: True})
    elif request.grades is not None:
        scale = [str(grade).upper() for grade in request.grades]
        for column in free:
            cells = table.sample(column).drop_nulls().str.to_uppercase()
            if 2 * cells.is_in(scale).sum() > len(cells):
                yield Candidate({"grade": table.reference(column)}, {E.GIVEN: True})
    elif own := _own_frame(table, request):
        yield Candidate(own, {E.GIVEN: True})
    elif table.from_lists:
        yield from _lists(table)
    else:
        for propose in (paths.propose,) if request.path_separator else _PROPOSERS:
            yield from propose(table, request, free)


def _own_frame(table: Table, request: Request) -> dict[str, Any]:
    """The options for a table that `to_frame` made."""
    *first, last = table.headers
    if first != ["item", "label", "level"] or last not in ("rank", "parents"):
        return {}
    shape = {last: last} if last == "rank" else {"parent": last, "cycles": "keep"}
    label = {} if table.text(1).equals(table.text(0)) else {"label": "label"}
    options = {"item": "item"} | shape | label
    return {option: c for option, c in options.items() if option not in request.given()}


def _lists(table: Table) -> Iterator[Candidate]:
    """The readings of named lists, which may be rankings, tiers or groups."""
    keys = table.text(1).drop_nulls().unique(maintain_order=True).to_list()
    ranked = {"item": "item", "rank": "position"}
    if len(keys) < 2:
        is_said = any(v.says(key, v.SEQUENCE) for key in keys)
        is_sorted = profile(table, 0).is_alphabetical
        yield Candidate(ranked, {E.LIST: 1, E.RANK: is_said, E.ALPHABET: is_sorted / 3})
    elif len(keys) <= 25:
        yield Candidate({"item": "item", "grade": "list", "grades": keys}, {E.GRADES: 0.5})
    yield Candidate({"levels": ["list", "item"]}, {E.NESTED: True})
    if len(keys) > 1:
        yield Candidate(ranked | {"where": {"list": keys[0]}}, {E.SEQUENCE: True})


def _weighed_together(table: Table, found: list[Candidate], other: Plan | None) -> list[Candidate]:
    """Return the readings with the evidence that the other readings and the other file give."""
    trees = [each for each in found if each.shape not in RANKINGS and each.weight >= PLAIN - MARGIN]
    named = (value for each in trees for value in each.options.values())
    taken = [c for value in named for c in listed(value)]
    header = other.header(other.request.shape) if other else ""

    def weighed(each: Candidate) -> Candidate:
        if each.shape not in RANKINGS or (column := each.column) == ROW_ORDER:
            return each
        each = each.plus({E.IN_A_HIERARCHY: column in taken})
        own = column if isinstance(column, str) else ""
        if other is None or not header or not own or year_in(own)[0] != year_in(header)[0]:
            return each
        scales = (each.options.get("grades"), other.request.grades)
        first, second = ([g for g in x or () if g in (y or ())] for x, y in (scales, scales[::-1]))
        is_same = each.shape == other.request.shape and first == second
        return each.plus({E.OTHER_FILE: is_same, E.OTHER_WAY_UP: not is_same})

    return list(map(weighed, found))


class ColumnReading(NamedTuple):
    """What one column could say about the items' order."""

    offers: list[dict[str, Any]]
    """Options for `read`, with the item, the likeliest first. Both ways up if that is open."""
    is_ranking: bool
    """Whether the column's own evidence makes it a ranking."""
    is_settled: bool
    """Whether it is known which way up."""
    reason: str = ""
    """Why it is no ranking, as in "it holds years or dates"."""


def column_readings(table: Table, request: Request) -> dict[int, ColumnReading]:
    """Each column but the items', judged as a ranking on its own."""
    free = _free(table, request)
    items = [] if request.item is not None else item_candidates(table, free)[:1]
    item = {"item": table.reference(items[0].options["item"])} if items else {}
    free = [column for column in free if table.reference(column) != item.get("item")]
    ways: dict[object, list[Candidate]] = {table.reference(column): [] for column in free}
    for way in likeliest_first(list(ranks.propose(table, request, free))):
        ways[way.column].append(way)
    found = {}
    for column, each in zip(free, ways.values(), strict=True):
        if not each:
            found[column] = ColumnReading([], False, False, _why_not(table, column))
            continue
        faults = [fault.reason for fault in _FAULTS if each[0].has(fault)]
        is_settled = not each[0].has(E.OPEN)
        offers = [item | way.options for way in each[: 1 if is_settled else 2]]
        found[column] = ColumnReading(offers, not faults, is_settled, "".join(faults[:1]))
    return found


def _why_not(table: Table, column: int) -> str:
    p = profile(table, column)
    if 0 < p.share(DATE) < 1 and p.share(r"^[\d.,]+$"):
        return "a spreadsheet turned its numbers into dates"
    what = "addresses" if p.share(ADDRESS) > 0.5 else "dates" if p.is_time else "text"
    return f"it holds {what}" if p.shape else "it is empty"


def options_for(table: Table, column: int | None) -> dict[str, Any]:
    """How a column orders the items, if that is plain. With no column, which are the levels."""
    found = likeliest_first(list(_proposed(table, Request(), table.distinct_columns())))
    if column is None:
        return next((each.options for each in found if "levels" in each.options), {})
    best = next((each for each in found if each.column == table.reference(column)), None)
    return best.options if best and best.weight >= ENOUGH and not best.has(E.OPEN) else {}
