"""Changing an order by a known amount. A seed's steps are the same however many are taken."""

from __future__ import annotations

import numbers
from collections import deque
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from posim_nb.errors import InputError, Seed, check_option, check_seed
from posim_nb.findings.editions import Alteration, altered_name
from posim_nb.messages import quote
from posim_nb.orders.arrays import Ints, Links, places
from posim_nb.orders.forest import Forest, from_links
from posim_nb.orders.given import OrderLike, as_order
from posim_nb.orders.order import Order
from posim_nb.orders.structure import Structure
from posim_nb.orders.unnamed import with_names
from posim_nb.progress import tracked

MODES = ("shuffle", "rewire")
SCHEMES = ("top-down", "random", "bottom-up")
MAX_REWIRED_LINKS = 100_000
_TRIES = 6  # blind guesses at a new parent, before the allowed ones are listed


def check_fraction(name: str, value: object) -> float:
    if isinstance(value, numbers.Real) and 0 <= float(value) <= 1:
        return float(value)
    raise InputError(f"{name}={quote(value)} is not a fraction. Use a number from 0 to 1.")


def swap(order: OrderLike, x: Hashable, y: Hashable) -> Order:
    """The same shape, with two items in each other's places.

    >>> swap(["a", "b", "c"], "a", "c")
    <Order "swapped": total order of 3 items, top: "c" > "b" > "a">
    """
    order = with_names(as_order(order, "order"), "the order")
    i, j, place = order.number(x), order.number(y), np.arange(len(order))
    place[[i, j]] = j, i
    return placed(order, place, "swapped")


def shuffle(order: OrderLike, f: float, *, scheme: str = "random", seed: Seed = 0) -> Order:
    """The same shape, with the fraction f of the items permuted at random among themselves.

    `scheme` says which items go first: "top-down", "random" or "bottom-up". With one seed, a
    larger fraction continues a smaller one.

    There are round(f × items) steps. In step i, the i-th item changes places with one of the first
    i, so those end up in uniformly random order.
    """
    order = with_names(as_order(order, "order"), "the order")
    check_option("scheme", scheme, SCHEMES)
    steps = round(check_fraction("f", f) * len(order))
    (place,) = shuffled(order.structure, scheme, check_seed(seed), [steps])
    return placed(order, place, "shuffled")


def rewire(
    order: OrderLike, g: float, *, scheme: str = "random", seed: Seed = 0, progress: bool = True
) -> Order:
    """The same items, with the fraction g of the Hasse links given a new upper end at random.

    No cycle or duplicate link arises, and every item that had a parent keeps one. `scheme`
    and `seed` are as for `shuffle`; a link goes by the level of its lower end.

    There are round(g × links) steps. Each draws uniformly among the possible upper ends, the old
    one included, and takes longer the deeper the order is.
    """
    order = with_names(as_order(order, "order"), "the order")
    check_option("scheme", scheme, SCHEMES)
    steps = round(check_fraction("g", g) * step_count(order.structure, "rewire"))
    if not steps:
        check_seed(seed)
        return placed(order, np.arange(len(order)), "rewired")
    stops = [*range(200, steps, 200), steps]
    stages = rewired(order.structure, scheme, check_seed(seed), stops)
    (links,) = deque(tracked(stages, "Rewiring", len(stops), show=progress), maxlen=1)
    return linked(order, links)


def placed(order: Order, place: Ints, how: Alteration) -> Order:
    """Return the order with item i in the place, and with the rank or grade, of item place[i]."""
    values = order.details.values
    details = replace(order.details, values=None if values is None else values[place], notes=())
    return Order.build(order.names, order.structure.take(place), details, name=_name(order, how))


def linked(order: Order, links: Links) -> Order:
    """The same items with other links."""
    details = replace(order.details, values=None, scale=None, notes=())
    structure = from_links(len(order), *links)
    return Order.build(order.names, structure, details, name=_name(order, "rewired"))


def _name(order: Order, how: Alteration) -> str:
    if order.name is not None and (order.name == how or order.name.endswith(f" ({how})")):
        return order.name
    return altered_name(order.name, how)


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
    """Yield a random upper end for each link in `turns`, making no cycle and no double link."""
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
