"""The steps of a shuffle or a rewiring. A seed's steps are the same however many are taken."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from posim_nb.errors import InputError
from posim_nb.orders.arrays import Ints, Links, places
from posim_nb.orders.forest import Forest
from posim_nb.orders.structure import Structure

MODES = ("shuffle", "rewire")
SCHEMES = ("top-down", "random", "bottom-up")
MAX_REWIRED_LINKS = 100_000
_TRIES = 6  # blind guesses at a new parent, before the allowed ones are listed


def step_count(order: Structure, mode: str) -> int:
    """The steps of a whole run: one for each item, or for each link."""
    if mode == "shuffle":
        return order.n
    if order.strict is not order:
        raise InputError("An order with cycles cannot be rewired. Shuffle it instead.")
    if order.count_links(MAX_REWIRED_LINKS) > MAX_REWIRED_LINKS:
        raise InputError(
            f"This order has more than the {MAX_REWIRED_LINKS:,} links that can be rewired "
            "(each tie multiplies them). Shuffle it instead, or take a part with restricted()."
        )
    return order.link_count


def _turns(levels: Ints, scheme: str, rng: np.random.Generator) -> Ints:
    """Return the sequence in which items or links are changed. Within a level it is random."""
    turns = rng.permutation(len(levels))
    if scheme == "random":
        return turns
    return turns[np.argsort(levels[turns] * (1 if scheme == "top-down" else -1), kind="stable")]


def moves(order: Structure, mode: str, scheme: str, seed: int) -> tuple[Ints, Ints]:
    """Every step of one seed: the item or link that it takes, and what it does with that.

    A shuffle's step names the step whose item it exchanges with, and a rewiring's the link's new
    upper end. js/src/playground/replay.ts follows these.
    """
    rng = np.random.default_rng(seed)
    if mode == "shuffle":
        return _turns(order.levels, scheme, rng), rng.integers(np.arange(1, order.n + 1))
    ((upper, lower),) = rewired(order, scheme, seed, [order.link_count])
    turns = _turns(order.levels[lower], scheme, rng)
    return turns, upper[turns]


def shuffled(order: Structure, scheme: str, seed: int, steps: Iterable[int]) -> Iterator[Ints]:
    """After each of some rising numbers of steps: whose original place each item holds.

    Step i exchanges the i-th item with one of the first i, itself included.
    """
    turns, drawn = moves(order, "shuffle", scheme, seed)
    turn_of, partners = places(turns, order.n), drawn.tolist()
    holds, place, done = turns.tolist(), turns.copy(), 0
    for stop in steps:
        for i in range(done, stop):
            j = partners[i]
            holds[i], holds[j] = holds[j], holds[i]
        place[:stop], done = holds[:stop], stop
        yield place[turn_of]


def rewired(order: Structure, scheme: str, seed: int, steps: Iterable[int]) -> Iterator[Links]:
    """After each of some rising numbers of steps: the links, listed as in `order.links()`.

    Step i gives the i-th link any upper end that makes no cycle and no duplicate link.
    """
    rng = np.random.default_rng(seed)
    upper, lower = order.links()
    turns = _turns(order.levels[lower], scheme, rng)
    in_forest = np.bincount(lower).max(initial=0) <= 1
    drawn = (_new_parents if in_forest else _new_uppers)(order.n, upper, lower, turns, rng)
    done = 0
    for stop in steps:
        upper = upper.copy()
        upper[turns[done:stop]], done = list(islice(drawn, stop - done)), stop
        yield upper, lower


def _guesses(n: int, rng: np.random.Generator) -> Iterator[int]:
    while True:
        yield from rng.integers(n, size=1024).tolist()


def _new_parents(
    n: int, upper: Ints, lower: Ints, turns: Ints, rng: np.random.Generator
) -> Iterator[int]:
    """Yield a random new parent for each link of a forest.

    A guess is allowed unless the way up from it meets the item.
    """
    start = np.full(n, -1)
    start[lower] = upper
    parent, children = start.tolist(), np.bincount(upper, minlength=n).tolist()
    guess = _guesses(n, rng).__next__
    for item in lower[turns].tolist():
        for _ in range(_TRIES):
            new = above = guess()
            if children[item]:
                while above >= 0 and above != item:
                    above = parent[above]
            if above != item:
                break
        else:
            branch = np.append(Forest(np.array(parent)).down_set(item), item)
            new = int(rng.choice(np.flatnonzero(places(branch, n) < 0)))
        children[parent[item]] -= 1
        children[new] += 1
        parent[item] = new
        yield new


def _new_uppers(
    n: int, upper: Ints, lower: Ints, turns: Ints, rng: np.random.Generator
) -> Iterator[int]:
    children: list[set[int]] = [set() for _ in range(n)]
    for x, y in zip(upper.tolist(), lower.tolist(), strict=True):
        children[x].add(y)
    guess = _guesses(n, rng).__next__
    for old, item in zip(upper[turns].tolist(), lower[turns].tolist(), strict=True):
        children[old].remove(item)
        branch, front = {item}, {item}
        while front := set().union(*map(children.__getitem__, front)) - branch:
            branch |= front
        while (new := guess()) in branch or item in children[new]:  # the old end is always free
            pass
        children[new].add(item)
        yield new
