"""The choice of a builder."""

from __future__ import annotations

from posim_nb.messages import Option, say
from posim_nb.orders.order import Order
from posim_nb.readers.building.hierarchies.parents import read_parents
from posim_nb.readers.building.hierarchies.paths import read_levels, read_paths
from posim_nb.readers.building.rankings.ranking import read_ranking
from posim_nb.readers.guessing.plan import Plan


def build(plan: Plan) -> Order:
    table, request = plan.table, plan.request
    table.notes += plan.notes
    if request.shape != "path":
        request.refuse(
            ["path_separator"], say("it parts the steps of a ", Option("path"), " column")
        )
    if request.shape != "parent":
        request.refuse(["cycles"], "only links can form them")
    readers = {"parent": read_parents, "path": read_paths, "levels": read_levels}
    return readers.get(str(request.shape), read_ranking)(table, request)
