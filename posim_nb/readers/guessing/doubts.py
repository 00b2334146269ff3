"""What to ask where the evidence leaves a doubt, with calls that work when copied."""

from __future__ import annotations

from dataclasses import replace

from posim_nb.errors import InputError
from posim_nb.messages import Either, Option, Part, Reading, joined, say
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import Candidate
from posim_nb.readers.guessing.items import item_columns
from posim_nb.readers.guessing.names import is_sentences, is_years
from posim_nb.readers.request import Request
from posim_nb.readers.sources.origin import Origin


class UnclearError(InputError):
    """The table holds orders, but more than one, or one whose direction is not known."""

    @property
    def readings(self) -> list[Reading]:
        """The ways on offer, likeliest first."""
        return [piece for piece in self.message.pieces("python") if isinstance(piece, Reading)]


def which_order(
    table: Table, request: Request, found: list[Candidate], origin: Origin
) -> InputError:
    if not found and table.width == 1:
        return InputError(
            f"There is one column, which begins with {table.example(0)}, and it is no list of "
            "names. Columns must be parted by commas, semicolons, tabs or bars. For paths, pass ",
            Option("path_separator"),
            "; for anything else listed best first, number the lines",
            Either(" or use Order.from_sequence.", ".", "."),
        )
    if not found:
        shapes = joined(", ", map(Option, ("rank", "score", "grade", "parent", "path", "code")))
        return InputError(
            say("No column plainly orders the items. Name one with ", shapes, " or "),
            say(Option("levels"), ". ", table.listing()),
        )
    lines = [_offer(table, request, candidate, origin) for candidate in found[:12]]
    more = say("\n", table.listing()) if len(found) > len(lines) else ""
    return UnclearError("It is not clear what orders the items. Say which:", *lines, more)


def which_item(table: Table, request: Request, items: list[int], origin: Origin) -> InputError:
    which = " or ".join(table.title(column) for column in items[:6])
    said = f"It is not clear which column names the items{f': {which}' if which else ''}. "
    used = {table.find(column, "column") for column in request.columns()}
    free = (c for c in table.distinct_columns() if c not in used)
    items = items or [c for c in free if not is_years(table, c) and not is_sentences(table, c)][:1]
    if not items:
        return InputError(said, table.listing(), " Name one with ", Option("item"), ".")
    calls = [origin.reading({"item": table.reference(c)} | request.given()) for c in items[:6]]
    offer = Either(calls[0], calls[0], joined("\n  ", calls))
    return UnclearError(said, table.listing(), " Say which, as in:\n  ", offer)


def _offer(table: Table, request: Request, candidate: Candidate, origin: Origin) -> Part:
    shaped = replace(request, **candidate.options)
    items = item_columns(table, shaped) if shaped.needs_item else []
    given = request.given() | ({"item": table.reference(items[0])} if items else {})
    call = origin.reading(given | candidate.options)
    line = candidate.offered(call)
    if not candidate.remark or candidate.options.keys() - {"rank", "score"}:
        return line
    # A remark that says "or the other way up" is no use where calls are buttons.
    other = "score" if candidate.shape == "rank" else "rank"
    turned = origin.reading(given | {other: candidate.options[candidate.shape]})
    return Either(line, line, say("\n  ", call, "\n  ", turned))
