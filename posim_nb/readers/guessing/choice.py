"""The columns that the caller left out: picked where the evidence is plain, else offered."""

from __future__ import annotations

from dataclasses import replace

from posim_nb.errors import InputError
from posim_nb.messages import Note, Options, note, routine, say
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import Basis, Candidate, plain_candidate
from posim_nb.readers.guessing.doubts import which_item, which_order
from posim_nb.readers.guessing.items import item_columns, like_the_other
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.guessing.rankings.bounds import bounded
from posim_nb.readers.guessing.rankings.known import is_name_list, own_frame
from posim_nb.readers.guessing.rankings.presets import preset_plan
from posim_nb.readers.guessing.rankings.settling import (
    Pick,
    as_the_rows_run,
    settle,
    sorted_otherwise,
)
from posim_nb.readers.guessing.survey import candidates
from posim_nb.readers.request import Request
from posim_nb.readers.sources.origin import Origin


def choose(table: Table, request: Request, origin: Origin, other: Plan | None = None) -> Plan:
    """`other` is the plan for a file that this one is to be compared with."""
    if table.preset:
        return preset_plan(table, table.preset, request, origin)
    found: list[Candidate] = []
    pick: Pick | None = Pick({})
    if request.shape is None:
        pick = bounded(table, request) if request.bounds else own_frame(table, request)
    if pick is None:
        found = candidates(table, request)
        plain = plain_candidate(found)
        if plain is None:
            pick = settle(table, request, found, other)
        else:
            pick = sorted_otherwise(table, request, plain, found) or Pick(plain.options)
    if pick is None and not found and is_name_list(table):
        return Plan(table, request, basis=Basis.SEQUENCE)
    if pick is None:
        raise which_order(table, request, found, origin)
    picked, shaped = pick.options, replace(request, **pick.options)
    if shaped.needs_item:
        picked = {"item": table.reference(_item(table, shaped, origin, other))} | picked
    notes = [_picked(table, request, picked, pick, found)] if picked and table.width > 1 else []
    return Plan(table, request, picked, pick.basis, [*notes, *pick.notes])


def _item(table: Table, request: Request, origin: Origin, other: Plan | None) -> int:
    if table.width == 1:
        raise InputError("No column is left to name the items. ", table.listing())
    items = item_columns(table, request)
    if len(items) > 1 and other is not None:
        items = like_the_other(table, items, other)
    if len(items) != 1:
        raise which_item(table, request, items, origin)
    return items[0]


def _picked(
    table: Table, request: Request, picked: dict[str, object], pick: Pick, found: list[Candidate]
) -> Note:
    said = say("Picked ", Options(picked), ".", pick.reason and f" {pick.reason}")
    taken = [pick.options.get(shape) for shape in ("rank", "score", "grade")]
    rivals = [c for c in found if len(c.options) == 1 and c.options[c.shape] not in taken]
    is_ranking = taken != [None] * 3
    # A rival is of the pick's own family, and has a header to be known by.
    rivals = [c for c in rivals if (c.shape in ("rank", "score", "grade")) == is_ranking]
    rivals = [c for c in rivals if not isinstance(c.options[c.shape], int)]
    if rival := next((c for c in rivals if c.options != pick.options), None):
        if pick.basis is Basis.SORTED:
            rival = as_the_rows_run(table, request, rival)
        said = say(said, " To pick another, pass it, as in ", Options(rival.options), ".")
    return note(said) if pick.reason else routine(said)
