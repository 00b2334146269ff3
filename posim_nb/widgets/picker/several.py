"""More than two lists, from as many files or from one, and the Overview that shows them."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from posim_nb.errors import InputError, PosimWarning
from posim_nb.messages import PYTHON, Message, Reading, joined, say, some
from posim_nb.messages.advice import Blank
from posim_nb.messages.voice import literal
from posim_nb.orders.order import Order
from posim_nb.readers import read_all
from posim_nb.readers.request import RANKINGS, ROW_ORDER
from posim_nb.widgets.picker.files import FileSlot, read_sides
from posim_nb.widgets.picker.voice import PICKER, Json, given_by

_MOST_SAID = 3


@dataclass
class Several:
    """The lists that were read for an Overview, and the files that they came from."""

    orders: dict[str, Order]
    code: str
    """The Python that reads them."""
    sides: Sequence[FileSlot]
    warnings: list[Message] = field(default_factory=list)
    """What was left out, and what reading had to assume."""


def of_files(sides: Sequence[FileSlot]) -> Several:
    """Return one list from each file, saying which are left out: they failed or need a choice."""
    read_sides(sides)
    found, lines = Several({}, "", sides), []
    notes: list[Message] = []
    for side in sides:
        if side.order is None:
            assert side.outcome.error is not None
            why = side.outcome.error.message.spoken(PICKER).split("\n")[0].split(". ")[0]
            found.warnings.append(say(f"Left out {why.rstrip('.:')}. Drop it alone to see more."))
            continue
        name = side.order.name or side.name
        while name in found.orders:
            name += "′"
        found.orders[name] = side.order
        notes += [note.about(side.name) for note in side.order.details.notes if note.warns]
        lines.append(f"    {literal(name)}: {side.code(side.name)},")
    found.warnings += map(_without_advice, notes[:_MOST_SAID])
    found.code = "\n".join(["{", *lines, "}"])
    return found


def readings_to_choose(sides: Sequence[FileSlot]) -> list[str | Json]:
    """Return a button for each possible reading of the files that were left out.

    Editions of one table are unclear in the same way, so one click reads them all.
    """
    alike: dict[str, tuple[Sequence[Json], list[int]]] = {}
    for at, side in enumerate(sides):
        offers: Sequence[Json] = side.outcome.error.offers if side.outcome.error else ()
        if offers:
            alike.setdefault(repr(offers), (offers, []))[1].append(at)
    pieces: list[str | Json] = []
    for offers, files in [*alike.values()][:_MOST_SAID]:
        ways = joined("\n", (Reading(None, offer) for offer in offers))
        names = some([sides[at].name for at in files])
        question = sides[files[0]].said(say(f"\nTo take in {names}, choose:\n", ways))
        for button in (x for x in question if isinstance(x, dict)):
            button["change"]["files"] = files
        pieces += question
    return pieces


def of_one_file(side: FileSlot) -> Several:
    """Every list in a file."""
    options = options_for_all(side) or {}
    with warnings.catch_warnings(record=True, action="always", category=PosimWarning) as warned:
        orders = read_all(side.source, **options)
    if len(orders) < 2:
        raise InputError(f"{side.name} holds only one list that can be read without a choice.")
    told = [x.message.message for x in warned or () if isinstance(x.message, PosimWarning)]
    in_notes = {str(note.about(x.name)) for x in orders.values() for note in x.details.notes}
    code = PYTHON.reading(Reading(side.name, options, "read_all"))
    told = [x for x in told if str(x) not in in_notes][:_MOST_SAID]
    return Several(orders, code, [side], [_without_advice(x, but="reverse") for x in told])


def _without_advice(message: Message, but: str | None = None) -> Message:
    """Cut a message before the sentence that advises an option, for which there is no menu here."""
    pieces = list(message.pieces(PICKER.place))
    for at, piece in enumerate(pieces):
        if given_by(piece).keys() - {but}:
            facts, stop, _ = say(*pieces[:at]).spoken(PICKER).rpartition(". ")
            return say(f"{facts}.") if stop else message
    return message


def options_for_all(side: FileSlot) -> dict[str, Any] | None:
    """The options for `read_all`, if the file shows signs of several lists."""
    outcome, used = side.outcome, side.used
    own = {key: value for key, value in side.options.items() if key not in ("voter", "column")}
    messages = [outcome.error.message] if outcome.error else []
    messages += side.order.details.notes if side.order else ()
    advised = [used, *(given_by(piece) for x in messages for piece in x.pieces("python"))]
    for options in advised:
        if isinstance(where := options.get("where"), Mapping) and where:
            *others, column = where
            if isinstance(where[column], str | int):
                rest = {"where": {key: where[key] for key in others}} if others else {}
                given = {key: x for key, x in (own | dict(options)).items() if key != "where"}
                return given | rest | {"by": column}
    if len(outcome.ballots) > 1 or (len(outcome.sheets) > 1 and "sheet" not in own):
        return {}
    offers = outcome.error.offers if outcome.error else ()
    rivals = ({str(x[shape]) for x in (*offers, *advised) if shape in x} for shape in RANKINGS)
    offered = sum(any(shape in offer for shape in RANKINGS) for offer in offers)
    if offered > 1 or any(len(x - {ROW_ORDER, str(Blank.VALUE)}) > 1 for x in rivals):
        return {key: x for key, x in own.items() if key not in (*RANKINGS, "grades")}
    return None
