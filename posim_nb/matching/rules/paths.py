"""Names in a hierarchy of paths, where one name may stand under several parents."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from typing import TypeAlias

import numpy as np

from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.matching.text.item_text import own_names
from posim_nb.messages import Either, Option, count, loss, say, some
from posim_nb.orders.arrays import Ints
from posim_nb.orders.order import Order

_Key: TypeAlias = Callable[[Hashable], Hashable]
_Names: TypeAlias = dict[Order, list[Hashable]]
_FILE_NAME = r"\.[a-z][a-z0-9]{0,7}$"


def has_paths(matcher: Matcher) -> bool:
    return matcher.a.details.paths is not None or matcher.b.details.paths is not None


def by_path(matcher: Matcher, key: _Key, once: How, again: How) -> None:
    """Pair a name that each side has `once` as it is, and one that comes `again` by its path."""
    if not matcher.is_open:
        return
    names = {
        order: [key(_path(order, i)[-1]) for i in range(len(order))]
        for order in (matcher.a, matcher.b)
    }
    repeated = {name for side in names.values() for name, k in Counter(side).items() if k > 1}
    matcher.join(matcher.sole_holders(lambda order, i: {names[order][i]} - repeated), once)
    matcher.join(matcher.sole_holders(lambda order, i: [tuple(map(key, _path(order, i)))]), again)
    if repeated:
        _by_parent(matcher, names, again)
        _by_ancestors(matcher, names, key, again)


def under_paired_parents(matcher: Matcher) -> None:
    """Pair the namesakes whose parents other rules have paired since `by_path`."""
    if has_paths(matcher) and matcher.is_open:
        names = {x: [_path(x, i)[-1] for i in range(len(x))] for x in (matcher.a, matcher.b)}
        _by_parent(matcher, names, How.PATH)


def note_namesakes(matcher: Matcher) -> None:
    """Add a note on the repeated names that both sides have and no path could pair."""
    if not has_paths(matcher):
        return
    in_a, in_b = (
        dict.fromkeys(_path(order, i)[-1] for i in free.tolist() if i not in refused)
        for order, free, refused in zip(
            (matcher.a, matcher.b), matcher.free(), map(set, matcher.refused), strict=True
        )
    )
    if left := [name for name in in_a if name in in_b]:
        remedy = say(" ", Option("rename"), " can say which is which.")
        matcher.notes.append(
            loss(
                f"Could not pair {count(len(left), 'repeated name')} by the path: {some(left)}.",
                Either(remedy, remedy, ""),
            )
        )


def _path(order: Order, i: int) -> tuple[Hashable, ...]:
    paths = order.details.paths
    return (order.names[i],) if paths is None else paths[i]


def _ancestors(order: Order, i: int) -> tuple[Hashable, ...]:
    if order.details.paths is None:
        return order.named(order.structure.up_set(i))
    return _path(order, i)[:-1]


def _by_parent(matcher: Matcher, names: _Names, how: How) -> None:
    """Pair namesakes whose parents are paired, as in a branch that moved or was renamed."""
    families: list[dict[tuple[int, Hashable], list[int]]] = []
    for order, free in zip((matcher.a, matcher.b), matcher.free(), strict=True):
        number = {_path(order, i): i for i in range(len(order))}
        families.append(defaultdict(list))
        for i in sorted(free.tolist(), key=lambda i: len(_path(order, i))):  # parents first
            if (parent := number.get(_path(order, i)[:-1])) is not None:
                families[-1][parent, names[order][i]].append(i)
    for (parent, name), in_a in families[0].items():
        in_b = families[1].get((int(matcher.partner[parent]), name), [])
        if len(in_a) == len(in_b) == 1:
            matcher.join(IndexPairs.of([(in_a[0], in_b[0])]), how)


def _by_ancestors(matcher: Matcher, names: _Names, key: _Key, how: How) -> None:
    """Pair a name that one side has once with the namesake that shares most ancestors."""
    for side, (own, other) in enumerate([(matcher.a, matcher.b), (matcher.b, matcher.a)]):
        free, times = matcher.free(), Counter(names[own])
        namesakes = defaultdict(list)
        for j in free[1 - side].tolist():
            namesakes[names[other][j]].append(j)
        for i in free[side].tolist():
            if times[name := names[own][i]] > 1 or len(namesakes[name]) < 2:
                continue
            above = set(map(key, _ancestors(own, i)))
            shared = {j: len(above & set(map(key, _ancestors(other, j)))) for j in namesakes[name]}
            (j, most), (_, second) = Counter(shared).most_common(2)
            if most > second:
                matcher.join(IndexPairs.of([(j, i) if side else (i, j)]), how)


def doubt_lone_moves(matcher: Matcher) -> None:
    """Only suggest a file that would have moved alone, into or out of a folder of one side."""
    a, b = matcher.a, matcher.b
    if a.details.paths is None or b.details.paths is None:
        return
    if matcher.partner.min(initial=0) >= 0 and matcher.back.min(initial=0) >= 0:
        return
    pairs = matcher.made(How.NAME, How.PATH, How.LOOSE)
    above_a, above_b = _parents(a), _parents(b)
    old, new = above_a[pairs.i], above_b[pairs.j]
    is_foreign = (matcher.partner[old] < 0) | (matcher.back[new] < 0)
    moved = pairs.where((old >= 0) & (new >= 0) & is_foreign)
    routes = list(zip(above_a[moved.i].tolist(), above_b[moved.j].tolist(), strict=True))
    company = Counter(routes)
    is_file = own_names(a).gather(moved.i).str.contains(_FILE_NAME).fill_null(False).to_numpy()
    is_file = is_file & (a.structure.below[moved.i] == 0) & (b.structure.below[moved.j] == 0)

    def are_near(x: int, y: int) -> bool:
        """Whether one folder is inside the other, or they are one under two names."""
        ways = [(above_a[x], y), (x, above_b[y])]
        if matcher.partner[x] < 0 and matcher.back[y] < 0:
            ways.append((above_a[x], above_b[y]))
        return any(i == j if min(i, j) < 0 else matcher.partner[i] == j for i, j in ways)

    alone = [company[route] == 1 and not are_near(*route) for route in routes]
    doubtful = moved.where(is_file & np.array(alone, dtype=bool))
    matcher.undo(doubtful)
    matcher.doubt(doubtful, "a file of the same name, in another folder")


def _parents(order: Order) -> Ints:
    upper, lower = order.structure.links()
    parents = np.full(len(order), -1, dtype=np.int64)
    parents[lower] = upper
    return parents
