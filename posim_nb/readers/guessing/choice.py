"""The columns that the caller left out: picked where one reading is plain, else offered."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from posim_nb.errors import InputError
from posim_nb.messages import Either, Option, Options, Reading, joined, routine, say
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import Candidate, plain_candidate
from posim_nb.readers.guessing.hierarchies.candidates import holding_parents
from posim_nb.readers.guessing.names import is_codes, name_columns
from posim_nb.readers.guessing.survey import candidates
from posim_nb.readers.request import Request
from posim_nb.readers.sources.origin import Origin

_VALUE_WORDS = vocabulary.GRADE | vocabulary.SCORE


class UnclearError(InputError):
    """The table holds orders, but more than one, or one whose direction is not known."""

    @property
    def readings(self) -> list[Reading]:
        """The ways on offer, likeliest first."""
        return [piece for piece in self.message.pieces("python") if isinstance(piece, Reading)]


@dataclass(frozen=True)
class Plan:
    """A table, and a request that names every column needed to read it."""

    table: Table
    request: Request


def choose(table: Table, request: Request, origin: Origin) -> Plan:
    picked: dict[str, Any] = {}
    if request.shape is None:
        found = candidates(table, request)
        plain = plain_candidate(found)
        if plain is None:
            raise _unclear(table, request, found, origin)
        picked |= plain.options
    shaped = replace(request, **picked)
    if shaped.item is None and shaped.shape not in ("path", "levels"):
        items = item_columns(table, shaped)
        if table.width == 1:
            raise InputError("No column is left to name the items. ", table.listing())
        if len(items) != 1:
            example = {"item": table.reference(items[0] if items else 0)} | picked
            which = " or ".join(table.title(column) for column in items[:6])
            raise UnclearError(
                f"It is not clear which column names the items{f': {which}' if which else ''}. ",
                table.listing(),
                " Say which, as in:\n  ",
                origin.reading(request.given() | example),
            )
        picked = {"item": table.reference(items[0])} | picked
    if picked and table.width > 1:
        table.notes.append(routine("Picked ", Options(picked), "."))
    return Plan(table, replace(request, **picked))


def item_columns(table: Table, request: Request) -> list[int]:
    """The columns that could name the items."""
    if table.from_lists:
        return [0]
    option = str(request.shape)
    used = {table.find(column, option) for column in request.criteria or [getattr(request, option)]}
    if request.label is not None and table.width > len(used) + 1:
        used.add(table.find(request.label, "label"))
    free = [column for column in table.distinct_columns() if column not in used]
    varied = [column for column in free if table.sample(column).n_unique() > 1]
    if len(varied) == 1 and not vocabulary.says(table.headers[varied[0]], _VALUE_WORDS):
        return varied
    if request.parent is not None and (held := holding_parents(table, request.parent, free)):
        return held
    ids = [c for c in free if is_codes(table, c) and vocabulary.is_id(table.headers[c])]
    return name_columns(table, used) or ids


def _unclear(table: Table, request: Request, found: list[Candidate], origin: Origin) -> InputError:
    if not found and table.width == 1:
        return InputError(
            f"There is one column, which begins with {table.example(0)}, and nothing that orders "
            "it. Columns must be parted by commas, semicolons, tabs or bars. For paths, pass ",
            Option("path_separator"),
            "; for names listed best first, number them",
            Either(" or use Order.from_sequence.", ".", "."),
        )
    if not found:
        shapes = joined(", ", map(Option, ("rank", "score", "grade", "parent", "path")))
        return InputError(
            say("No column plainly orders the items. Name one with ", shapes, " or "),
            say(Option("levels"), ". ", table.listing()),
        )
    lines = []
    for candidate in found[:12]:
        shaped = replace(request, **candidate.options)
        needs_item = shaped.item is None and shaped.shape not in ("path", "levels")
        items = item_columns(table, shaped) if needs_item else []
        options = ({"item": table.reference(items[0])} if items else {}) | candidate.options
        lines.append(candidate.offered(origin.reading(request.given() | options)))
    more = say("\n", table.listing()) if len(found) > len(lines) else ""
    return UnclearError("It is not clear what orders the items. Say which:", *lines, more)
