"""What can be done with an answer, as js/src/picker/sequel.ts shows it."""

from __future__ import annotations

from posim_nb.orders.rankings import Intervals
from posim_nb.widgets.picker.answer import Answer
from posim_nb.widgets.picker.choices import Json, said
from posim_nb.widgets.picker.code import python
from posim_nb.widgets.picker.downloads import DOWNLOADS
from posim_nb.widgets.picker.menus import fixed_menu
from posim_nb.widgets.picker.side import Side

_OPTIONS = ("items", "match")


def sequel(answer: Answer, a: Side, b: Side) -> Json:
    viewed, scored = answer.view is not None, answer.result is not None
    unpaired = viewed and not scored
    offered = DOWNLOADS if scored else {}
    are_read = a.order is not None and b.order is not None
    return {
        "problem": answer.problem and said(answer.problem, _OPTIONS, answer.options),
        "controls": [fixed_menu(x, answer.options) for x in (["match"] if unpaired else _OPTIONS)],
        "viewed": viewed,
        "questions": _questions(a, b) if scored else [],
        "downloads": [{"what": what, "text": text} for what, (text, _) in offered.items()],
        "code": python(a, b, answer.options, answer.decided, scored=not unpaired)
        if are_read
        else "",
    }


def _questions(*sides: Side) -> list[Json]:
    """Only those that have an answer: a hierarchy has no interval."""
    questions = {"chance": "Is it more than chance?"}
    if all(side.order and isinstance(side.order.structure, Intervals) for side in sides):
        questions["interval"] = "How sure is the score?"
    return [{"ask": ask, "text": text} for ask, text in questions.items()]
