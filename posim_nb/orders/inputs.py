"""What users hand to Order's constructors, checked once and made into the parts of an order."""

from __future__ import annotations

import itertools
import numbers
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Sized
from contextlib import contextmanager, suppress
from dataclasses import replace
from decimal import Decimal
from itertools import chain, compress
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from posim_nb.errors import InputError
from posim_nb.messages import Option, count, loss, note, quote, some
from posim_nb.orders.arrays import Ints
from posim_nb.orders.details import Details, objects
from posim_nb.orders.forest import Forest
from posim_nb.orders.limits import check_items, check_links
from posim_nb.orders.preorder import linked_structure
from posim_nb.orders.rankings import Intervals, Ranking
from posim_nb.orders.structure import Structure

_TIES = (set, frozenset, list)
Path: TypeAlias = tuple[Hashable, ...]


class Parts(NamedTuple):
    """All that makes an order but its name."""

    items: Sequence[Hashable]
    structure: Structure
    details: Details = Details()


@contextmanager
def naming(side: str | None) -> Iterator[None]:
    """Say which input is meant, in any InputError raised inside."""
    try:
        yield
    except InputError as error:
        if side is None:
            raise
        raise InputError(error.message.about(side)) from None


def is_missing(value: object) -> bool:
    """Whether it is None, NaN, or pandas' NA or NaT."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return True
    return isinstance(value, float | np.floating | Decimal) and value != value


def as_list(values: Any, what: str, *, ordered: bool = False) -> list[Any]:
    """The entries of a list, an array, a Series or any iterable, as plain Python values."""
    if hasattr(values, "columns"):
        raise InputError(f"Expected {what}, not a table. Use ps.read(table, item=…) for that.")
    refused = (str, bytes, set, frozenset, Mapping) if ordered else (str, bytes)
    if isinstance(values, refused) or not isinstance(values, Iterable):
        raise InputError(f"Expected {what}, not the {type(values).__name__} {quote(values)}.")
    if isinstance(values, Sized):
        check_items(len(values))
    return values.tolist() if isinstance(values, np.ndarray) else list(values)


def count_items(entries: Iterable[Any]) -> int:
    """How many different items the entries are. It refuses what cannot be an item."""
    return len(_numbered(entries)[0])


def _numbered(entries: Iterable[Any]) -> tuple[dict[Hashable, int], Ints]:
    """A number for each different item, and that of every entry, in one pass."""
    items: dict[Hashable, int] = defaultdict(itertools.count().__next__)
    try:
        each = np.fromiter(map(items.__getitem__, entries), np.int64)
    except TypeError as error:
        raise InputError(
            f"An item must be a name, a number or a tuple ({error}). Check the nesting."
        ) from None
    check_items(len(items))
    if not set(map(type, items)) <= {str, int} and any(map(is_missing, items)):
        raise InputError(
            "None or NaN stands where an item should be. Leave it out; a root needs no link."
        )
    return items, each


def _listed_once(items: list[Any]) -> tuple[Hashable, ...]:
    if count_items(items) < len(items):
        seen: dict[Hashable, int] = {}
        for place, item in enumerate(items, 1):
            if seen.setdefault(item, place) != place:
                raise InputError(
                    f"{quote(item)} is listed twice (places {seen[item]} and {place}). "
                    "Keep one of them, or give the two different names."
                )
    return tuple(items)


def sequence_parts(sequence: Any) -> Parts:
    """A ranking's parts, from items and ties of items, best first."""
    entries = as_list(sequence, "a list of items, best first", ordered=True)
    if not any(issubclass(kind, _TIES) for kind in set(map(type, entries))):
        return Parts(_listed_once(entries), Ranking(np.arange(len(entries))))
    # A set is sorted so that a seed gives the same shuffle in every Python process.
    buckets = [
        [entry] if not isinstance(entry, _TIES)
        else entry if isinstance(entry, list)
        else sorted(entry, key=repr)
        for entry in entries
    ]  # fmt: skip
    bucket = np.repeat(np.arange(len(buckets)), [len(tied) for tied in buckets])
    return Parts(_listed_once(list(chain.from_iterable(buckets))), Ranking.from_values(bucket))


def _keyed(data: Any, what: str) -> tuple[Sequence[Hashable], Any]:
    """Split into items and values: a dict's keys, a pandas index, or an array's positions."""
    if isinstance(data, Mapping):
        check_items(len(data))
        if not set(map(type, data)) <= {str, int}:
            count_items(data)
        return tuple(data), list(data.values())
    if hasattr(data, "iloc") and data.ndim == 1:
        return _listed_once(data.index.tolist()), _pandas_values(data)
    if hasattr(data, "codes") and hasattr(data, "ordered"):  # a bare pandas Categorical
        data = _pandas_values(data)
    if type(data) is not np.ndarray or data.ndim == 0:
        data = as_list(data, f"a dict or an array of {what}s", ordered=True)
    check_items(len(data))
    return range(len(data)), data


def _pandas_values(values: Any) -> Any:
    """A column's values, with an ordered category as its place and a period as its start."""
    if getattr(values.dtype, "ordered", False):
        scale = values.dtype.categories
        if scale.dtype.kind not in "iuf" or not scale.is_monotonic_increasing:
            codes = getattr(values, "cat", values).codes.tolist()
            return [code + 1 if code >= 0 else None for code in codes]
    if str(values.dtype).startswith("period"):
        values = values.dt.to_timestamp()
    if values.dtype.kind in "mM":
        return values.to_numpy(f"{values.dtype.kind}8[us]")
    return values.tolist()


def _numbers(items: Sequence[Hashable], values: Any, what: str) -> tuple[NDArray[Any], Any]:
    """The values as a new array, and which of them are there."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biufmM" and values.ndim == 1:
        return values.copy(), values == values
    if set(map(type, values)) in ({int}, {float}):
        array = np.array(values)
        if array.dtype.kind == "i" or isinstance(values[0], float):
            return array, array == array
    present = np.array([not is_missing(value) for value in values], dtype=bool)
    for item, value in compress(zip(items, values, strict=True), present):
        if not isinstance(value, numbers.Real | Decimal | np.bool_):
            raise InputError(
                f"The {what} of {quote(item)} is {quote(value)}, which is not a number. Give "
                "numbers; or use Order.from_sequence for a list of names, or ps.read for text."
            )
    exact = objects([value if there else 0 for value, there in zip(values, present, strict=True)])
    with suppress(OverflowError):
        if ((rounded := exact.astype(float)) == exact).all():
            return rounded, present
    return exact, present


def _set_aside(items: Sequence[Hashable], present: Any, what: str) -> tuple[Any, Details]:
    """The items that have a value, and the details that tell of the rest."""
    if present.all():
        return items, Details()
    unranked = tuple(compress(items, ~present))
    text = f"Left out {count(len(unranked), 'item')} with no {what}: {some(unranked)}."
    told = loss(text, set_aside=len(unranked))
    return tuple(compress(items, present)), Details(unranked=unranked, notes=(told,))


def value_parts(data: Any, scale: str) -> Parts:
    """A ranking's parts, from ranks, low first, or scores, high first."""
    items, values = _keyed(data, scale)
    values, present = _numbers(items, values, scale)
    items, details = _set_aside(items, present, scale)
    values = values[present] if details.unranked else values
    ranking = Ranking.from_values(values)
    details = replace(details, values=values, scale=scale)
    return Parts(items, ranking.reversed() if scale == "score" else ranking, details)


def _pairs(entries: list[Any], what: str) -> list[Any]:
    """Both members of every pair, in one flat list."""
    if not (set(map(type, entries)) <= {tuple, list} and set(map(len, entries)) <= {2}):
        for entry in entries:
            if not isinstance(entry, tuple | list | np.ndarray) or len(entry) != 2:
                raise InputError(f"{quote(entry)} is not a pair. Write each as {what}.")
    return list(chain.from_iterable(entries))


def interval_parts(data: Any) -> Parts:
    """An interval order's parts, from a (start, end) for each item."""
    items, values = _keyed(data, "interval")
    spans = [(None, None) if is_missing(span) else span for span in as_list(values, "intervals")]
    ends = _pairs(spans, "(start, end)")
    low, has_low = _numbers(items, ends[0::2], "start")
    high, has_high = _numbers(items, ends[1::2], "end")
    present = has_low & has_high
    items, details = _set_aside(items, present, "whole interval")
    low, high = low[present], high[present]
    for i in np.flatnonzero(high < low)[:1]:
        raise InputError(
            f"The interval of {quote(items[i])} ends before it starts: "
            f"({quote(low[i])}, {quote(high[i])}). Write it as (start, end), low first."
        )
    return Parts(items, Intervals.from_ends(low, high), details)


def link_parts(edges: Any, listed: Any, *, keep_cycles: bool) -> Parts:
    """A hierarchy's parts, from (upper, lower) pairs, and any items that are `listed` besides."""
    if isinstance(edges, Mapping) and not hasattr(edges, "data"):  # networkx's views have .data
        raise InputError("A dict does not say which end is on top. Give (upper, lower) pairs.")
    edges = as_list(edges, "a list of (upper, lower) pairs")
    check_links(len(edges))
    ends = _pairs(edges, "(upper, lower)")
    known = [] if listed is None else _listed_once(as_list(listed, "a list of items"))
    number, flat = _numbered(chain(known, ends))
    items, flat = tuple(number), flat[len(known) :]
    structure = linked_structure(
        items, flat[0::2].copy(), flat[1::2].copy(), keep_cycles=keep_cycles
    )
    if listed is None or not (added := items[len(known) :]):
        return Parts(items, structure)
    how_many = count(len(added), "linked item")
    told = note(f"Added {how_many} that ", Option("items"), f" lacks: {some(added)}.")
    return Parts(items, structure, Details(notes=(told,)))


def path_parts(given: Any) -> Parts:
    """A forest's parts, from paths that start at a root. An item is its own name."""
    number: dict[tuple[int, Hashable], int] = {}
    paths: list[Path] = []
    parents: list[int] = []
    for row, entry in enumerate(as_list(given, "a list of paths"), 1):
        names = as_list(entry, 'each path as a tuple, such as ("Animals", "Birds")', ordered=True)
        names = _without_padding(names)
        if not count_items(names):
            raise InputError(f"Path {row} is empty. Leave it out.")
        parent = -1
        for depth, name in enumerate(names, 1):
            child = number.setdefault((parent, name), len(paths))
            if child == len(paths):
                paths.append(tuple(names[:depth]))
                parents.append(parent)
            parent = child

    items, repeated = _item_names(paths)
    told = note(
        f"Told apart {count(len(repeated), 'name')} found under several parents, "
        f"by the path: {some(repeated)}."
    )
    details = Details(paths=objects(paths), notes=(told,) if repeated else ())
    return Parts(items, Forest(np.array(parents, dtype=np.int64)), details)


def _without_padding(names: list[Any]) -> list[Any]:
    """A path without its empty cells.

    Rows of a table are padded to one length. None inside a path is left, to be refused.
    """
    names = [name for name in names if not isinstance(name, str) or name.strip()]
    while names and is_missing(names[-1]):
        names.pop()
    return names


def _item_names(paths: list[Path]) -> tuple[tuple[Hashable, ...], list[Hashable]]:
    """Each path's last name, or if that repeats, the shortest end that is the path's alone."""
    holders: dict[Hashable, list[int]] = defaultdict(list)
    for i, path in enumerate(paths):
        holders[path[-1]].append(i)
    repeated = [name for name, found in holders.items() if len(found) > 1]
    items = [path[-1] for path in paths]
    taken = {name for name, found in holders.items() if len(found) == 1}
    for name in repeated:
        left, length = holders[name], 2
        while left:
            ends = Counter(paths[i][-length:] for i in left)
            for i in left:
                if ends[end := paths[i][-length:]] == 1:
                    item = " > ".join(map(str, end)) if len(end) > 1 else name
                    while item in taken:  # a real name may look like a qualified one
                        item = f"{item}′"
                    items[i] = item
                    taken.add(item)
            left, length = [i for i in left if ends[paths[i][-length:]] > 1], length + 1
    return tuple(items), repeated
