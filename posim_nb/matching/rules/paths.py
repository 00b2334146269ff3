"""Names in a hierarchy of paths, where one name may stand under several parents."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from typing import TypeAlias

from posim_nb.matching.kinds import How
from posim_nb.matching.pairing import Pairing
from posim_nb.matching.pairs import Pairs
from posim_nb.messages import Either, Option, count, loss, say, some
from posim_nb.orders.order import Order

_Key: TypeAlias = Callable[[Hashable], Hashable]
_Names: TypeAlias = dict[Order, list[Hashable]]


def has_paths(pairing: Pairing) -> bool:
    return pairing.a.details.paths is not None or pairing.b.details.paths is not None


def by_path(pairing: Pairing, key: _Key, once: How, again: How) -> None:
    """A name that each side has `once` is matched as it is; one that comes `again`, by its path."""
    if not pairing.is_open:
        return
    names = {
        order: [key(_path(order, i)[-1]) for i in range(len(order))]
        for order in (pairing.a, pairing.b)
    }
    repeated = {name for side in names.values() for name, k in Counter(side).items() if k > 1}
    pairing.join(pairing.sharing(lambda order, i: {names[order][i]} - repeated), once)
    pairing.join(pairing.sharing(lambda order, i: [tuple(map(key, _path(order, i)))]), again)
    if repeated:
        _by_parent(pairing, names, again)
        _by_ancestors(pairing, names, key, again)


def under_paired_parents(pairing: Pairing) -> None:
    """Namesakes again, now that other rules have paired some of their parents."""
    if has_paths(pairing) and pairing.is_open:
        names = {x: [_path(x, i)[-1] for i in range(len(x))] for x in (pairing.a, pairing.b)}
        _by_parent(pairing, names, How.PATH)


def note_namesakes(pairing: Pairing) -> None:
    if not has_paths(pairing):
        return
    in_a, in_b = (
        dict.fromkeys(_path(order, i)[-1] for i in free.tolist() if i not in refused)
        for order, free, refused in zip(
            (pairing.a, pairing.b), pairing.free(), map(set, pairing.refused), strict=True
        )
    )
    if left := [name for name in in_a if name in in_b]:
        remedy = say(" ", Option("rename"), " can say which is which.")
        pairing.notes.append(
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


def _by_parent(pairing: Pairing, names: _Names, how: How) -> None:
    """Namesakes whose parents are paired, as in a branch that moved or was renamed."""
    families: list[dict[tuple[int, Hashable], list[int]]] = []
    for order, free in zip((pairing.a, pairing.b), pairing.free(), strict=True):
        number = {_path(order, i): i for i in range(len(order))}
        families.append(defaultdict(list))
        for i in sorted(free.tolist(), key=lambda i: len(_path(order, i))):  # parents first
            if (parent := number.get(_path(order, i)[:-1])) is not None:
                families[-1][parent, names[order][i]].append(i)
    for (parent, name), in_a in families[0].items():
        in_b = families[1].get((int(pairing.partner[parent]), name), [])
        if len(in_a) == len(in_b) == 1:
            pairing.join(Pairs.of([(in_a[0], in_b[0])]), how)


def _by_ancestors(pairing: Pairing, names: _Names, key: _Key, how: How) -> None:
    """A name that one side has once takes the namesake with the most ancestors in common."""
    for side, (own, other) in enumerate([(pairing.a, pairing.b), (pairing.b, pairing.a)]):
        free, times = pairing.free(), Counter(names[own])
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
                pairing.join(Pairs.of([(j, i) if side else (i, j)]), how)
