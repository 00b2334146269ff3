"""The one place that picks a reading, or asks with calls that run as they stand.

It tries the likeliest readings by building them.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from posim_nb.errors import InputError, UnclearError
from posim_nb.messages import (
    Either,
    Note,
    Option,
    Options,
    Part,
    caution,
    joined,
    note,
    routine,
    say,
    some,
)
from posim_nb.orders.names import find
from posim_nb.orders.order import Order
from posim_nb.readers.building.build import build
from posim_nb.readers.building.hierarchies.linking import shape_warnings
from posim_nb.readers.content.table import Preset, Table
from posim_nb.readers.guessing.evidence import ENOUGH, MARGIN, PLAIN, Candidate, E, likeliest_first
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.guessing.survey import survey
from posim_nb.readers.request import IMPLIED, Request, checked
from posim_nb.readers.sources.origin import Origin
from posim_nb.readers.tables.matrices import refuse_contests
from posim_nb.readers.tables.profile import profile

_MOST_TRIALS = 16
_REACH = 6  # how far behind the best an offer may be
_LEAST = -1  # the weight below which a reading is not even offered
MOST_OFFERS = 4
_WAYS = {"rank": "low first", "score": "high first", "grade": "check the scale, best first"}


class _Trial(NamedTuple):
    candidate: Candidate
    order: Order | None = None
    obstacle: InputError | None = None
    """The error that its options get round, in a way that only the caller can agree to."""


def choose(table: Table, request: Request, origin: Origin, other: Plan | None = None) -> Plan:
    """The plan for a table, or a question. `other` is that of the file to compare with."""
    if table.preset:
        return _preset_plan(table, table.preset, request, origin)
    if request.shape is not None and not request.needs_item:
        return Plan(table, request)
    if request.shape is None:
        refuse_contests(table)
    found = [each for each in survey(table, request, other) if each.weight >= _LEAST]
    if request.shape is not None and found and _leads(found):
        running = [_Trial(found[0])]
    else:
        running = _tried(table, request, list(map(_Trial, found)))
    offers = [trial.candidate for trial in running]
    if not running or (len(running) == 1 and not _leads(offers)):
        raise _refusal(table, request, offers)
    best = running[0]
    if best.obstacle or not _leads(offers):
        raise _question(table, request, offers, origin, best.obstacle)
    notes = list(_notes(table, best.candidate, found, other))
    # Where the direction was a guess, the other file has a say.
    firmness = offers[0].weight - 3 * offers[0].has(E.OPEN) - 2 * offers[0].has(E.LOW_FIRST)
    return Plan(table, request, offers[0].options, firmness, notes, best.order)


def with_offers(error: InputError, plan: Plan, origin: Origin) -> InputError:
    """The error that a plan ran into, with a complete call for each remedy that works."""
    failed = _Trial(Candidate(dict(plan.picked), {E.GIVEN: True}))
    running = _tried(plan.table, plan.asked, list(_remedies(failed, error, may_pick=False)))
    offers = [trial.candidate for trial in running]
    return _question(plan.table, plan.asked, offers, origin, error) if offers else error


def _leads(found: list[Candidate]) -> bool:
    best = found[0].weight
    return best >= ENOUGH and (len(found) < 2 or best - found[1].weight >= MARGIN)


def _tried(table: Table, request: Request, waiting: list[_Trial]) -> list[_Trial]:
    """The readings that build and give different orders: the best alone, or those to offer."""
    running: list[_Trial] = []
    for _ in range(_MOST_TRIALS):
        waiting.sort(key=lambda trial: -trial.candidate.weight)
        ahead = [trial.candidate for trial in running + waiting[:1]]
        is_decided = (
            len(running) == 1 and not running[0].obstacle and _leads(likeliest_first(ahead))
        )
        is_full = len(running) == MOST_OFFERS
        if not waiting or is_decided or is_full or ahead[-1].weight < ahead[0].weight - _REACH:
            break
        trial = waiting.pop(0)
        try:
            order = _built(table, request, trial)
        except InputError as error:
            remedies = list(_remedies(trial, error, _may_part(table, request, trial.candidate)))
            is_meant = not running and _leads([t.candidate for t in [trial, *waiting[:1]]])
            if is_meant and not remedies and not trial.obstacle:
                raise
            waiting += remedies * (not trial.candidate.has(E.SEQUENCE))
            continue
        rivals = (t for t in running if not trial.obstacle or t.obstacle is not trial.obstacle)
        if not any(_is_repeat(each, trial.candidate, order) for each in rivals):
            candidate = trial.candidate.plus({E.UNLIKELY_SHAPE: bool(shape_warnings(order))})
            running.append(_Trial(candidate, order, trial.obstacle))
            running.sort(key=lambda trial: -trial.candidate.weight)
    if not running and (obstacle := next((t.obstacle for t in waiting if t.obstacle), None)):
        raise obstacle
    return running


def _may_part(table: Table, request: Request, candidate: Candidate) -> bool:
    """Whether repeated names are likelier two items than a sign that the column is wrong."""
    item = candidate.options.get("item", request.item)
    if request.duplicates or item in IMPLIED or not isinstance(item, str | int):
        return False
    is_sorted = candidate.evidence.get(E.SORTED, 0) > 0.5
    return is_sorted or profile(table, table.find(item, "item")).variety > 0.7


def _built(table: Table, request: Request, trial: _Trial) -> Order:
    options = trial.candidate.options
    shaped = checked(**request.given() | options)
    if "where" in options:
        table = (table.whole or table).where(shaped.where or {})
    is_guessed = request.shape is None and not trial.obstacle
    return build(Plan(table, request, options), is_guessed=is_guessed)


def _remedies(trial: _Trial, error: InputError, may_pick: bool) -> Iterator[_Trial]:
    """The reading with each change that its error advises. Only namesakes need no consent."""
    changes: list[dict[str, Any]] = []
    for piece in error.message.pieces("python"):
        if isinstance(piece, Options):
            changes.append(dict(piece.given))
        elif isinstance(piece, Option) and piece.is_advice and hasattr(Request, piece.name):
            changes.append({piece.name: piece.value})
    behind = trial.candidate.evidence.get(E.REMEDY, 0)
    for at, change in enumerate(changes):
        amended = trial.candidate.plus({E.REMEDY: behind + at}, **change)
        is_apart = change.get("duplicates") == "apart" or isinstance(change.get("item"), list)
        if may_pick and is_apart and at == 0:
            yield _Trial(amended, obstacle=trial.obstacle)
            return
        if not trial.obstacle or amended.options != trial.candidate.options:
            yield _Trial(amended, obstacle=trial.obstacle or error)


def _is_repeat(earlier: _Trial, candidate: Candidate, order: Order) -> bool:
    """Whether a reading gives an earlier one's order, or only lists its item columns otherwise."""
    a, b = (each.options | {"label": ""} for each in (earlier.candidate, candidate))
    is_reordered = isinstance(b.get("item"), list) and a == b | {"item": b["item"][::-1]}
    return is_reordered or bool(earlier.order and _agree(earlier.order, order))


def _agree(a: Order, b: Order) -> bool:
    """Whether two rankings reverse no pair, or two hierarchies differ at most in their names."""
    if a.text is None or b.text is None or (a.details.scale is None) != (b.details.scale is None):
        return False
    at = find(a.text, b.text)
    if a.details.scale is None:
        x, y = a.structure.below, b.structure.below
        is_renamed = len(a) == len(b) and (at < 0).any()
        return np.array_equal(*((np.sort(x), np.sort(y)) if is_renamed else (x, y[at])))
    x, y = a.structure.above[at >= 0], b.structure.above[at[at >= 0]]
    is_whole = 10 * len(x) >= 9 * max(len(a), len(b)) or a.details.unranked or b.details.unranked
    if not is_whole or len(x) < 2:
        return False
    y = y[np.lexsort((y, x))]
    is_late, is_early = y < np.maximum.accumulate(y), y > np.minimum.accumulate(y[::-1])[::-1]
    return bool(min(is_late.sum(), is_early.sum()) <= len(y) // 100)  # but for a misprint


def _notes(
    table: Table, best: Candidate, found: list[Candidate], other: Plan | None
) -> Iterator[Note]:
    """What was picked and why, and a word on its direction if that was a guess."""
    if table.width == 1 or not best.options:
        return
    said = say("Picked ", Options(best.options), ".")
    is_plain = best.weight >= PLAIN and not best.has(E.OTHER_FILE)
    if other is not None and best.has(E.OTHER_FILE):
        said = say(said, f' The other file is read by "{other.header(other.request.shape)}".')
    elif not is_plain and best.reason():
        said = say(said, f" {best.reason().capitalize()}.")
    rivals = (c for c in found if c.column != best.column and not c.has(E.SEQUENCE))
    if rival := next(rivals, None):
        other_way = Options({k: x for k, x in rival.options.items() if best.options.get(k) != x})
        said = say(said, " To pick another, pass it, as in ", other_way, ", the runner-up.")
    yield routine(said) if is_plain else note(said)
    is_against_rows = best.shape == "score" and best.evidence.get(E.SORTED_WORST_FIRST, 0) > 0.8
    if (best.has(E.OPEN) or is_against_rows) and not best.has(E.OTHER_FILE):
        title = table.title(table.find(best.column, "column"))
        if best.shape == "score":
            said = say(f"High comes first in {title}. If low is better, pass ")
            yield note(said, Option("rank", best.column), ".")
        elif best.shape == "rank":
            said = say(f"Low comes first in {title}, as it does in the rows. If high is better, ")
            yield caution(said, "pass ", Option("score", best.column), ".")


def _question(
    table: Table, request: Request, found: list[Candidate], origin: Origin, error: InputError | None
) -> InputError:
    """The question. `error` is the error that the first offer gets round."""
    given = request.given() | ({"sheet": table.sheet} if table.has_siblings else {})
    calls = [origin.reading(given | each.options) for each in found]
    if error:  # whose own advice a widget makes into buttons
        listed = say(" As in:\n  ", joined("\n  ", calls))
        return UnclearError(error.message, Either(listed, listed, ""))
    lines = (_offer(table, *pair) for pair in zip(calls, found, strict=True))
    ends = [[each.options.get(end) for end in ("item", "parent")] for each in found[:2]]
    if ends[0] == ends[1][::-1] and None not in ends[0]:
        return UnclearError("It is not clear which way the links run. Say which:", *lines)
    first, second = ({**each.options, "item": "item" in each.options} for each in found[:2])
    if first != second or found[0].weight < ENOUGH:
        return UnclearError("It is not clear what orders the items. Say which:", *lines)
    rivals = (table.find(each.options["item"], "item") for each in found[:2])
    said = f"It is not clear which column names the items: {' or '.join(map(table.title, rivals))}."
    return UnclearError(said, " Say which:", *lines)


def _offer(table: Table, call: Part, candidate: Candidate) -> Part:
    reason = "" if candidate.has(E.GIVEN) else candidate.reason()
    way = "as the rows run" if candidate.has(E.SEQUENCE) else _WAYS.get(str(candidate.shape))
    if candidate.has(E.REFERS) and set(candidate.options) == {"item", "parent"}:
        ends = (table.sample(table.find(candidate.options[x], x)) for x in ("parent", "item"))
        link = next((pair for pair in zip(*ends, strict=True) if all(pair)), ())
        reason = " above ".join(some([name]) for name in link) or reason
    remark = "; ".join(filter(None, [way, reason]))
    comment = f"  # {remark}" * bool(remark)
    is_on_button = candidate.shape in ("rank", "score") and not candidate.has(E.SEQUENCE)
    return say("\n  ", call, Either(comment, comment, f" {reason if is_on_button else remark}"))


def _refusal(table: Table, request: Request, weak: list[Candidate]) -> InputError:
    """The refusal. A lone reading with too little evidence is no choice, and serves as a hint."""
    if request.shape is not None:
        said = say("No column is left to name the items. Name one with ", Option("item"))
        return InputError(said, ". ", table.listing())
    if request.bounds:
        needs = " needs cells such as 71.2 ± 1.5, and no column has them. Name two columns, as in "
        said = say(Option("bounds", True), needs, Option("bounds", ["low", "high"]))
        return InputError(said, ". ", table.listing())
    if table.width == 1:
        return InputError(
            f"There is one column, which begins with {table.example(0)}, and it is no list of "
            "names. Columns must be parted by commas, semicolons, tabs or bars. For paths, pass ",
            Option("path_separator"),
            "; for anything else listed best first, number the lines",
            Either(" or use Order.from_sequence.", ".", "."),
        )
    shapes = joined(", ", map(Option, ("rank", "score", "grade", "parent", "path", "code")))
    return InputError(
        say("No column plainly orders the items. Name one with ", shapes, " or "),
        say(Option("levels"), *(say(", as in ", Options(each.options)) for each in weak), ". "),
        table.listing(),
    )


def _preset_plan(table: Table, preset: Preset, request: Request, origin: Origin) -> Plan:
    """The plan for a table whose format fixes its columns, or the question which order."""
    picked = {"item": preset.item} if request.item is None else {}
    picked |= {"score": preset.score} if request.shape is None else {}
    notes = [routine("Picked ", Options(picked), ".")] if picked else []
    groups = table.text(table.find(preset.by, "by")).unique(maintain_order=True).to_list()
    if len(groups) == 1:
        return Plan(table, request, picked, notes=notes)
    said = f"The file holds {len(groups):,} orders, one for each {preset.by}: {some(groups)}."
    if request.shape is None and not request.where:
        calls = [origin.reading(request.given() | {"where": {preset.by: g}}) for g in groups[:3]]
        every = Either(say("\nOr read them all with ", origin.reading({}, "read_all"), "."), "")
        raise UnclearError(f"{said} Say which, as in:\n  ", joined("\n  ", calls), every)
    one = Option("where", {preset.by: groups[0]})
    said += " They were pooled, though their values need not compare. For one of them, pass "
    return Plan(table, request, picked, notes=[*notes, caution(said, one, ".")])
