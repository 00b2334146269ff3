"""What can be done with an answer, as js/src/picker/actions.ts shows it."""

from __future__ import annotations

from posim_nb.matching.crosswalk.decisions import BY_PERSON
from posim_nb.messages import count, joined, some
from posim_nb.orders.rankings import Intervals
from posim_nb.widgets.picker.answer import Answer
from posim_nb.widgets.picker.choices import Json, said
from posim_nb.widgets.picker.code import python, python_for_several
from posim_nb.widgets.picker.downloads import offers
from posim_nb.widgets.picker.menus import fixed_menu
from posim_nb.widgets.picker.several import Several
from posim_nb.widgets.picker.slot import FileSlot
from posim_nb.widgets.picker.voice import PICKER

_OPTIONS = ("items", "match")
_MOST_LISTED = 500


def actions(answer: Answer, a: FileSlot, b: FileSlot) -> Json:
    viewed, scored = answer.view is not None, answer.result is not None
    unpaired = viewed and not scored
    offered = offers(answer.decisions) if scored else {}
    are_read = a.order is not None and b.order is not None
    are_trees = all(side.order and side.order.kind in ("tree", "forest") for side in (a, b))
    options = [*_OPTIONS, *["inner"] * (are_trees or "inner" in answer.options)]
    return {
        "problem": answer.problem and said(answer.problem, options, answer.options),
        "controls": [fixed_menu(x, answer.options) for x in (["match"] if unpaired else options)],
        "viewed": viewed,
        "kept": _kept(answer),
        "questions": _questions(a, b) if scored else [],
        "downloads": [{"what": what, "text": text} for what, text in offered.items()],
        "code": python(a, b, answer.options, answer.decisions, scored=not unpaired)
        if are_read
        else "",
    }


def actions_of_several(answer: Answer, several: Several) -> Json:
    viewed = answer.overview is not None
    problems = [*several.warnings, *filter(None, [answer.problem])]
    first, *others = several.sides
    options = [] if others or first.outcome.table is None else ["reverse"]
    return {
        "problem": said(joined("\n", problems), options, first.options) if problems else None,
        "controls": [fixed_menu(option, first.options) for option in options],
        "viewed": viewed,
        "kept": _kept(answer),
        "questions": [{"ask": "again", "text": "Apply the new decisions to all the lists"}]
        * bool(answer.overview and answer.overview.reviews),
        "downloads": [{"what": "report.html", "text": "Report"}] * viewed,
        "code": python_for_several(several.sides, several.code, answer.decisions),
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
        told.append(
            f"{some([file.name for file in kept.waiting])} will apply once the files are read."
        )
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
