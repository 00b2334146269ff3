"""Names in a hierarchy of paths, where one name may stand under several parents."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from typing import TypeAlias

from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.kinds import How
from posim_nb.matching.matcher import Matcher
from posim_nb.messages import Either, Option, count, loss, say, some
from posim_nb.orders.order import Order

_Key: TypeAlias = Callable[[Hashable], Hashable]
_Names: TypeAlias = dict[Order, list[Hashable]]


def has_paths(matcher: Matcher) -> bool:
    return matcher.a.details.paths is not None or matcher.b.details.paths is not None


def by_path(matcher: Matcher, key: _Key, once: How, again: How) -> None:
    """A name that each side has `once` is matched as it is; one that comes `again`, by its path."""
    if not matcher.is_open:
        return
    names = {
        order: [key(_path(order, i)[-1]) for i in range(len(order))]
        for order in (matcher.a, matcher.b)
    }
    repeated = {name for side in names.values() for name, k in Counter(side).items() if k > 1}
    matcher.join(matcher.sharing(lambda order, i: {names[order][i]} - repeated), once)
    matcher.join(matcher.sharing(lambda order, i: [tuple(map(key, _path(order, i)))]), again)
    if repeated:
        _by_parent(matcher, names, again)
        _by_ancestors(matcher, names, key, again)


def under_paired_parents(matcher: Matcher) -> None:
    """Namesakes again, now that other rules have paired some of their parents."""
    if has_paths(matcher) and matcher.is_open:
        names = {x: [_path(x, i)[-1] for i in range(len(x))] for x in (matcher.a, matcher.b)}
        _by_parent(matcher, names, How.PATH)


def note_namesakes(matcher: Matcher) -> None:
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
    """Namesakes whose parents are paired, as in a branch that moved or was renamed."""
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
    """A name that one side has once takes the namesake with the most ancestors in common."""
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
