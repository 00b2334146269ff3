"""The Python that gives what the Picker shows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from posim_nb.matching.crosswalk.decisions import ANSWERED, BY_RULE, SAME_IN_WORDS, Decisions
from posim_nb.messages import PYTHON, Options, Reading
from posim_nb.messages.voice import literal
from posim_nb.widgets.picker.slot import FileSlot


def python(
    a: FileSlot, b: FileSlot, options: Mapping[str, object], decided: Decisions, *, scored: bool
) -> str:
    """The code, decisions included. With too few pairs to score, it calls `ps.match`."""
    decisions = decided.table.filter(ANSWERED)
    # Two downloads often have one name, and a folder holds only one of them.
    clash = a.name == b.name and not a.has_file_of(b)
    sides = {"a": a, "b": b}
    paths = {x: f"{x}/{s.name}" if clash and s.was_sent else s.name for x, s in sides.items()}
    lines = _opening([paths[x] for x, side in sides.items() if side.was_sent], decisions)
    lines += [f"{x} = {reading_call(side, paths[x])}" for x, side in sides.items()]
    arguments = ["a", "b", *([PYTHON.options(Options(options))] if options else [])]
    if decisions.height:
        lines += _pairs(decisions)
        arguments.append("rename=pairs")
    call = "result = ps.compare" if scored else "matches = ps.match"
    return "\n".join([*lines, f"{call}({', '.join(arguments)})"])


def python_for_several(sides: Sequence[FileSlot], reading: str, decided: Decisions) -> str:
    """The code for an Overview. `reading` is the expression that gives its orders."""
    decisions = decided.table.filter(ANSWERED)
    lines = _opening([side.name for side in sides if side.was_sent], decisions)
    lines += [f"orders = {reading}", *(_pairs(decisions) if decisions.height else ())]
    return "\n".join([*lines, f"ps.Overview(orders{', rename=pairs' * bool(decisions.height)})"])


def _opening(sent: Sequence[str], decisions: pl.DataFrame) -> list[str]:
    lines = ["import polars as pl"] * bool(decisions.height) + ["import posim_nb as ps", ""]
    names = " and ".join(dict.fromkeys(map(literal, sent)))
    return lines + [f"# Put {names} in the notebook's folder first."] * bool(sent)


def reading_call(side: FileSlot, path: str) -> str:
    options = dict(side.used)
    if (voter := options.pop("voter", None)) is not None:
        return f"{PYTHON.reading(Reading(path, options, 'read_all'))}[{literal(voter)}]"
    if side.order and options != side.options:  # a column that is passed would join the name
        options["name"] = side.order.name
    return PYTHON.reading(Reading(path, options))


def _pairs(decisions: pl.DataFrame) -> Iterator[str]:
    how = pl.when(BY_RULE).then("how").otherwise(pl.lit("given")).alias("how")
    has_rules = decisions.filter(BY_RULE).height > 0
    rows = decisions.select("a", "b", SAME_IN_WORDS, *[how] * has_rules).unique(maintain_order=True)
    yield "reviewed = ["
    yield from (f"    {literal(row)}," for row in rows.rows())
    yield "]"
    yield f'pairs = pl.DataFrame(reviewed, schema={literal(rows.columns)}, orient="row")'
