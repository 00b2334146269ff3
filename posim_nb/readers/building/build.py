"""The choice of a builder."""

from __future__ import annotations

from posim_nb.errors import InputError
from posim_nb.messages import Option, say
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.codes import read_codes
from posim_nb.readers.building.hierarchies.levels import read_levels
from posim_nb.readers.building.hierarchies.parents import read_parents
from posim_nb.readers.building.hierarchies.paths import read_paths
from posim_nb.readers.building.rankings.ranking import read_ranking
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.request import Request

_HIERARCHIES = {
    "parent": read_parents,
    "path": read_paths,
    "levels": read_levels,
    "code": read_codes,
}


def build(plan: Plan) -> Order:
    table, request = plan.table, plan.request
    table.notes += plan.notes
    _refuse_idle_options(request)
    return _HIERARCHIES.get(str(request.shape), read_ranking)(table, request)


def _refuse_idle_options(request: Request) -> None:
    if request.shape != "path":
        request.refuse(
            ["path_separator"], say("it parts the steps of a ", Option("path"), " column")
        )
    if request.shape == "code":
        joins = say("to join the codes that share a name, pass that column as ", Option("item"))
        request.refuse(["namesakes"], joins)
    elif request.shape not in ("path", "levels"):
        request.refuse(["namesakes"], "it is for names that repeat in paths or levels")
    if request.shape not in ("parent", "code") and request.namesakes != "same":
        request.refuse(["cycles"], "only links can form them")
    if request.shape in _HIERARCHIES and request.duplicates == "apart":
        raise InputError(
            Option("duplicates", "apart"),
            " is for rankings. In a hierarchy, pass a column of ids as ",
            Option("item"),
            " to tell items of one name apart.",
        )
