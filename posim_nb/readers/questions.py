"""What to ask where the evidence leaves a doubt, with calls that run as they stand."""

from __future__ import annotations

from posim_nb.errors import InputError, UnclearError
from posim_nb.messages import Either, Option, Options, Part, caution, joined, routine, say, some
from posim_nb.readers.content.table import Preset, Table
from posim_nb.readers.guessing.evidence import ENOUGH, Candidate, E
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.request import Request
from posim_nb.readers.sources.origin import Origin

MOST_OFFERS = 4
_WAYS = {"rank": "low first", "score": "high first", "grade": "check the scale, best first"}


def which(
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


def no_reading(table: Table, request: Request, weak: list[Candidate]) -> InputError:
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


def preset_plan(table: Table, preset: Preset, request: Request, origin: Origin) -> Plan:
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
