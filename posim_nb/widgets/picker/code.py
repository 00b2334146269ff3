"""The Python that gives what the Picker shows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import polars as pl

from posim_nb.messages import PYTHON, Options, Reading
from posim_nb.messages.voice import literal
from posim_nb.widgets.picker.side import Side


def python(
    a: Side, b: Side, options: Mapping[str, object], decisions: pl.DataFrame, *, scored: bool
) -> str:
    """`decisions` are those of the review. With too few pairs to score, it calls `ps.match`."""
    # Two downloads often have one name, and a folder holds only one of them.
    clash = a.name == b.name and not a.has_file_of(b)
    sides = {"a": a, "b": b}
    paths = {x: f"{x}/{s.name}" if clash and s.was_sent else s.name for x, s in sides.items()}
    sent = dict.fromkeys(literal(paths[x]) for x, side in sides.items() if side.was_sent)
    lines = ["import polars as pl"] * bool(decisions.height) + ["import posim_nb as ps", ""]
    if sent:
        lines.append(f"# Put {' and '.join(sent)} in the notebook's folder first.")
    lines += [f"{x} = {_reading(side, paths[x])}" for x, side in sides.items()]
    arguments = ["a", "b", *([PYTHON.options(Options(options))] if options else [])]
    if decisions.height:
        lines += _pairs(decisions)
        arguments.append("rename=pairs")
    call = "result = ps.compare" if scored else "matches = ps.match"
    return "\n".join([*lines, f"{call}({', '.join(arguments)})"])


def _reading(side: Side, path: str) -> str:
    options = dict(side.used)
    if (voter := options.pop("voter", None)) is not None:
        return f"{PYTHON.reading(Reading(path, options, 'read_all'))}[{literal(voter)}]"
    if side.order and options != side.options:  # a column that is passed would join the name
        options["name"] = side.order.name
    return PYTHON.reading(Reading(path, options))


def _pairs(decisions: pl.DataFrame) -> Iterator[str]:
    yield "reviewed = ["
    yield from (f"    {literal(row)}," for row in decisions.select("a", "b", "same").rows())
    yield "]"
    yield 'pairs = pl.DataFrame(reviewed, schema=["a", "b", "same"], orient="row")'
