"""A table whose format says which columns rank, and which one parts it into several orders."""

from __future__ import annotations

from posim_nb.messages import Either, Option, Options, caution, joined, routine, say, some
from posim_nb.readers.content.table import Preset, Table
from posim_nb.readers.guessing.doubts import UnclearError
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.request import Request
from posim_nb.readers.sources.origin import Origin


def preset_plan(table: Table, preset: Preset, request: Request, origin: Origin) -> Plan:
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
