"""PrefLib's ordinal and categorical files (soc, soi, toc, toi, cat): one order for each voter."""

from __future__ import annotations

import re
from collections import Counter

from posim_nb.errors import InputError
from posim_nb.messages import Note, count, note, quote, some
from posim_nb.orders.inputs import naming
from posim_nb.orders.order import Order
from posim_nb.readers import limits
from posim_nb.readers.content.cells import clean
from posim_nb.readers.content.parts import Content
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_TYPES = ("soc", "soi", "toc", "toi", "cat")  # categories are written as ties, the best first
_HEADER = re.compile(r"^#\s*(ALTERNATIVE NAME \d+|NUMBER ALTERNATIVES)\s*:", re.MULTILINE)
_PLACE = r"(?:\d{1,9}|\{(?:\d{1,9}(?:,\d{1,9})*)?\})"
_BALLOT = re.compile(rf"(\d{{1,18}}):((?:{_PLACE}(?:,{_PLACE})*)?)")


def is_preflib(source: Source) -> bool:
    return bool(_HEADER.search(source.head))


def parse_preflib(source: Source, request: Request) -> Content:
    """Return each voter's order. A line that several voters share gives each the same one."""
    lines = [line.strip() for line in source.text.split("\n")]
    fields = (line[1:].partition(":") for line in lines if line.startswith("#"))
    header = {clean(key).upper(): clean(value) for key, _, value in fields}
    if header.get("DATA TYPE", "soc").lower() not in _TYPES:
        raise InputError(
            f"This PrefLib file is of type {quote(header['DATA TYPE'])}, which holds no rankings. "
            "Use a soc, soi, toc, toi or cat file."
        )
    names, notes = _alternatives(header)
    ballots = []
    for number, line in enumerate(lines, 1):
        if line and not line.startswith("#"):
            with naming(f"line {number}"):
                ballots.append(_ballot(line, names, notes))
    total = sum(voters for voters, _ in ballots)
    if total > limits.VOTERS:
        said = f"The file has {total:,} voters, and the limit is {limits.VOTERS:,}."
        raise InputError(f"{said} Lower the counts.")
    if not total or header.get("NUMBER VOTERS", str(total)) != str(total):
        raise InputError(
            f"The file has {count(total, 'voter')}, and its header promises "
            f"{header.get('NUMBER VOTERS', 'some')}. It is truncated or was edited: download it "
            "again, or correct NUMBER VOTERS."
        )
    orders = (order for voters, order in ballots for _ in range(voters))
    named = ((f"voter {n}", order) for n, order in enumerate(orders, 1))
    return Content([{name: order.annotated(name=name) for name, order in named}])


def _alternatives(header: dict[str, str]) -> tuple[dict[str, str], tuple[Note, ...]]:
    names = {
        key.split()[-1]: name or key.split()[-1]
        for key, name in header.items()
        if key.startswith("ALTERNATIVE NAME ")
    }
    shared = dict.fromkeys(name for name, times in Counter(names.values()).items() if times > 1)
    names = {key: f"{name} ({key})" if name in shared else name for key, name in names.items()}
    said = f"Told apart by their numbers the alternatives that share a name: {some(shared)}."
    return names, (note(said),) if shared else ()


def _ballot(line: str, names: dict[str, str], notes: tuple[Note, ...]) -> tuple[int, Order]:
    """Return how many voters cast a line's ballot, and its ranking."""
    found = _BALLOT.fullmatch("".join(line.split()))
    if found is None:
        raise InputError(
            f"{quote(line)} is not a ballot such as 2: 3,{{1,4}},2. The file is truncated, or in "
            "the format that PrefLib used before 2022. Download it again."
        )
    places = [re.findall(r"\d+", place) for place in re.findall(_PLACE, found[2])]
    listed = {key for place in places for key in place}
    if unknown := sorted(listed - set(names)) if names else []:
        raise InputError(f"The header does not name {some(unknown)}. Add an ALTERNATIVE NAME line.")
    order = Order.from_sequence([[names.get(key, key) for key in place] for place in places])
    unranked = tuple(name for key, name in names.items() if key not in listed)
    if unranked:
        notes += (note(f"Ranks {len(order):,} of the {len(names):,} alternatives."),)
    return int(found[1]), order.annotated(unranked=unranked, notes=notes)
