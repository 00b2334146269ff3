"""What can be done with an answer: its options, downloads and code. actions.ts shows them."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import polars as pl

from posim_nb.matching.crosswalk.decisions import ANSWERED, BY_PERSON, BY_RULE, SAME_IN_WORDS
from posim_nb.messages import PYTHON, Options, count, joined, some
from posim_nb.messages.voice import literal
from posim_nb.orders.rankings import Intervals
from posim_nb.widgets.base import Download
from posim_nb.widgets.picker.answer import Answer
from posim_nb.widgets.picker.files import FileSlot
from posim_nb.widgets.picker.menus import fixed_menu
from posim_nb.widgets.picker.several import Several, readings_to_choose
from posim_nb.widgets.picker.voice import PICKER, Json, said

_OPTIONS = ("items", "match")
_MOST_LISTED = 500
_DOWNLOADS = {
    "report.html": "Report",
    "changes.csv": "Changes (CSV)",
    "changes.xlsx": "Changes (Excel)",
}


def actions(answer: Answer, a: FileSlot, b: FileSlot) -> Json:
    """Return what the Picker offers for two files: menus, questions, downloads and code."""
    viewed, is_scored = answer.view is not None, answer.result is not None
    unpaired = viewed and not is_scored
    # A crosswalk that came as a workbook goes as one.
    kind = "xlsx" if (answer.decisions.content or b"").startswith(b"PK") else "csv"
    offered = _DOWNLOADS | {f"crosswalk.{kind}": "Crosswalk"} if is_scored else {}
    are_trees = all(side.order and side.order.kind in ("tree", "forest") for side in (a, b))
    options = [*_OPTIONS, *["inner"] * (are_trees or "inner" in answer.options)]
    return {
        "problem": answer.problem and said(answer.problem, options, answer.options),
        "controls": [fixed_menu(x, answer.options) for x in (["match"] if unpaired else options)],
        "viewed": viewed,
        "kept": _kept(answer),
        "questions": _questions(a, b) if is_scored else [],
        "downloads": [{"what": what, "text": text} for what, text in offered.items()],
        "code": _code(a, b, answer, "matches = ps.match" if unpaired else "result = ps.compare"),
    }


def actions_of_several(answer: Answer, several: Several) -> Json:
    """Return the `actions` for an Overview of several lists."""
    viewed = answer.overview is not None
    problems = [*several.warnings, *filter(None, [answer.problem])]
    first, *others = several.sides
    options = [] if others or first.outcome.table is None else ["reverse"]
    problem = said(joined("\n", problems), options, first.options) if problems else []
    return {
        "problem": problem + readings_to_choose(several.sides if others else ()) or None,
        "controls": [fixed_menu(option, first.options) for option in options],
        "viewed": viewed,
        "kept": _kept(answer),
        "questions": [{"ask": "again", "text": "Apply the new decisions to all the lists"}]
        * bool(answer.overview and answer.overview.reviews),
        "downloads": [{"what": "report.html", "text": "Report"}] * viewed,
        "code": _code_of_several(several, answer.decisions.table.filter(ANSWERED)),
        "isSeveral": True,
    }


def _kept(answer: Answer) -> Json:
    """The decisions, for kept.ts. They are listed here only while there is no review to do it."""
    kept, decisions = answer.kept, answer.decisions
    rows = decisions.table.filter(BY_PERSON).select("a", "b", "same").unique(maintain_order=True)
    told = [f"Using {some(kept.files)}."] * bool(kept.files)
    if rows.height:
        where = ", under “Review pairs”" if answer.view else ""
        told.append(f"{count(rows.height, 'decision')} kept{where}.")
    if kept.waiting:
        waiting = some([file.name for file in kept.waiting])
        told.append(f"{waiting} will apply once the files are read.")
    return {
        "summary": " ".join(told),
        "isClearable": bool(told),
        "remarks": [remark.spoken(PICKER) for remark in kept.remarks],
        "rows": [] if answer.view else rows.head(_MOST_LISTED).rows(),
        "total": rows.height,
        "csv": decisions.as_csv(),
    }


def _questions(*sides: FileSlot) -> list[Json]:
    """Return the questions that can be asked of the result. A hierarchy has no interval."""
    questions = {"chance": "Is it more than chance?"}
    if all(side.order and isinstance(side.order.structure, Intervals) for side in sides):
        questions["interval"] = "How sure is the score?"
    return [{"ask": ask, "text": text} for ask, text in questions.items()]


def download(name: str, view: Any) -> Download:
    """Return the file of that name, made from a SideBySide or, for the report, an Overview."""
    if name not in _DOWNLOADS:
        return view._crosswalk(Path(name).suffix)  # noqa: SLF001
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        (view.save if name == "report.html" else view.result.save_changes)(path)
        return Download(name, path.read_bytes())


def _code(a: FileSlot, b: FileSlot, answer: Answer, call: str) -> str:
    """Return the Python that gives what is shown, decisions included, once both files are read."""
    if a.order is None or b.order is None:
        return ""
    decisions, options = answer.decisions.table.filter(ANSWERED), answer.options
    # Two downloads often have one name, and a folder holds only one of them.
    clash = a.name == b.name and not a.has_file_of(b)
    sides = {"a": a, "b": b}
    paths = {x: f"{x}/{s.name}" if clash and s.was_sent else s.name for x, s in sides.items()}
    lines = _opening([paths[x] for x, side in sides.items() if side.was_sent], decisions)
    lines += [f"{x} = {side.code(paths[x])}" for x, side in sides.items()]
    arguments = ["a", "b", *([PYTHON.options(Options(options))] if options else [])]
    if decisions.height:
        lines += _pairs(decisions)
        arguments.append("rename=pairs")
    return "\n".join([*lines, f"{call}({', '.join(arguments)})"])


def _code_of_several(several: Several, decisions: pl.DataFrame) -> str:
    lines = _opening([side.name for side in several.sides if side.was_sent], decisions)
    lines += [f"orders = {several.code}", *(_pairs(decisions) if decisions.height else ())]
    return "\n".join([*lines, f"ps.Overview(orders{', rename=pairs' * bool(decisions.height)})"])


def _opening(sent: Sequence[str], decisions: pl.DataFrame) -> list[str]:
    lines = ["import polars as pl"] * bool(decisions.height) + ["import posim_nb as ps", ""]
    names = " and ".join(dict.fromkeys(map(literal, sent)))
    return lines + [f"# Put {names} in the notebook's folder first."] * bool(sent)


def _pairs(decisions: pl.DataFrame) -> Iterator[str]:
    how = pl.when(BY_RULE).then("how").otherwise(pl.lit("given")).alias("how")
    has_rules = decisions.filter(BY_RULE).height > 0
    rows = decisions.select("a", "b", SAME_IN_WORDS, *[how] * has_rules).unique(maintain_order=True)
    yield "reviewed = ["
    yield from (f"    {literal(row)}," for row in rows.rows())
    yield "]"
    yield f'pairs = pl.DataFrame(reviewed, schema={literal(rows.columns)}, orient="row")'
