"""Two orders put on one numbering, under one of the four policies for different items."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from posim_nb.errors import InputError, check_option
from posim_nb.matching.pairing import Matching, loose_key
from posim_nb.messages import Either, Note, Option, Part, count, loss, say, some
from posim_nb.orders.arrays import Ints, places
from posim_nb.orders.details import objects
from posim_nb.orders.given import OrderLike, as_order
from posim_nb.orders.order import Order

if TYPE_CHECKING:
    import polars as pl

POLICIES = ("common", "union", "bottom", "same")
MATCHES = ("loose", "exact")

Renames: TypeAlias = "Mapping[Any, Any] | pl.DataFrame"


class Unmatched(InputError):
    """Two orders are sound, but their items do not allow a comparison."""

    def __init__(self, *parts: Part, shared: int = 0) -> None:
        super().__init__(*parts)
        self.shared = shared


def side_names(a: Order, b: Order) -> tuple[str, str]:
    """What to call the two sides: their own names, unless those do not tell them apart."""
    if a.name and a.name == b.name:
        return f"{a.name} (a)", f"{b.name} (b)"
    return a.name or "a", b.name or "b"


@dataclass(frozen=True, eq=False)
class Alignment:
    """Item i of `a` is item i of `b`. Each keeps its own spelling of the name."""

    a: Order
    b: Order
    source_a: Order
    """The order as it was given."""
    source_b: Order
    index_a: Ints
    """Each compared item's number in `source_a`, or −1 if only b has it."""
    index_b: Ints
    alone_a: Ints
    """The numbers in `source_a` of the items that b lacks."""
    alone_b: Ints
    policy: str = "common"
    loose: bool = True
    match_notes: tuple[Note, ...] = ()

    @staticmethod
    def identical(a: Order, b: Order) -> Alignment:
        """Of two orders that are on one numbering already."""
        everything = np.arange(len(a))
        return Alignment(a, b, a, b, everything, everything, everything[:0], everything[:0])

    @property
    def names(self) -> tuple[str, str]:
        return side_names(self.source_a, self.source_b)

    @property
    def shared(self) -> int:
        """How many items both sides have."""
        return len(self.source_a) - len(self.alone_a)

    def label(self, i: int) -> str:
        """The text to show for a compared item: a's label, unless only b has labels."""
        only_b = self.a.details.labels is None and self.b.details.labels is not None
        return (self.b if only_b else self.a).label(i)

    @cached_property
    def only_in_a(self) -> tuple[Hashable, ...]:
        return self.source_a.named(self.alone_a)

    @cached_property
    def only_in_b(self) -> tuple[Hashable, ...]:
        return self.source_b.named(self.alone_b)

    @cached_property
    def unranked_opposite(self) -> tuple[frozenset[Hashable], frozenset[Hashable]]:
        """Of `only_in_a` and of `only_in_b`, those that the other side lists but does not rank."""

        def listed(alone: tuple[Hashable, ...], other: Order) -> frozenset[Hashable]:
            key = loose_key if self.loose else lambda name: name
            unranked = set(map(key, other.details.unranked)) if alone else set()
            return frozenset(x for x in alone if key(x) in unranked) if unranked else frozenset()

        return listed(self.only_in_a, self.source_b), listed(self.only_in_b, self.source_a)

    @property
    def notes(self) -> tuple[Note, ...]:
        """What reading and matching did, and what became of the items on one side only."""
        sources, alone = (self.source_a, self.source_b), (self.only_in_a, self.only_in_b)
        notes = [
            note.about(name)
            for name, source in zip(self.names, sources, strict=True)
            for note in source.details.notes
        ]
        notes += self.match_notes
        for side, (name, other) in enumerate([self.names, self.names[::-1]]):
            if not alone[side]:
                continue
            fate = {
                "common": "left out",
                "union": f"taken as unrelated to all in {other}",
                "bottom": f"placed at the bottom of {other}",
            }[self.policy]
            text = f"{count(len(alone[side]), 'item')} only in {name}, {fate}: {some(alone[side])}."
            if listed := self.unranked_opposite[side]:
                text += f" {other} lists {len(listed):,} of them without a rank."
            notes.append(loss(text))
        return tuple(notes)


def align(
    a: OrderLike,
    b: OrderLike,
    *,
    items: str = "common",
    match: str = "loose",
    rename: Renames | None = None,
) -> Alignment:
    """Pair the items of two orders, and deal with the rest as `items` says."""
    check_option("items", items, POLICIES)
    check_option("match", match, MATCHES)
    rename = _renames(rename)
    a, b = as_order(a, "a"), as_order(b, "b")
    loose = match == "loose"

    if len(a) > 1 and not rename and _plainly_the_same_items(a, b):
        return Alignment.identical(a, b)

    matching = Matching(a, b, loose=loose, rename=rename)
    partner = matching.partner
    index_a, alone_a = np.flatnonzero(partner >= 0), np.flatnonzero(partner < 0)
    index_b = partner[index_a]
    alone_b = np.flatnonzero(places(index_b, len(b)) < 0)
    _check_overlap(a, b, alone_a, alone_b, items)

    if items in ("union", "bottom") and len(alone_a) + len(alone_b):
        index_a = np.append(np.arange(len(a)), np.full(len(alone_b), -1))
        index_b = np.append(partner, alone_b)
        on_a = _filled(a, index_a, b, index_b, bottom=items == "bottom")
        on_b = _filled(b, index_b, a, index_a, bottom=items == "bottom")
    else:
        on_a, on_b = a.take(index_a) if len(alone_a) else a, b.take(index_b)
    notes = tuple(matching.notes)
    return Alignment(on_a, on_b, a, b, index_a, index_b, alone_a, alone_b, items, loose, notes)


def _renames(given: Any) -> Mapping[Hashable, Hashable]:
    if given is None or isinstance(given, Mapping):
        return given or {}
    if not {"a", "b"} <= set(getattr(given, "columns", ())):
        raise InputError(
            'rename= takes a dict, as in {"name in a": "name in b"}, or rows of suggestions().'
        )
    pairs = dict(zip(given["a"], given["b"], strict=True))
    if len(pairs) < len(given):
        raise InputError("rename= has two rows for one item of a. Keep one of them.")
    return pairs


def _plainly_the_same_items(a: Order, b: Order) -> bool:
    """The same names in the same sequence, and no alias that could pair them otherwise."""
    if a.names is b.names:
        return True
    return (a.details.aliases is None or b.details.aliases is None) and a.names == b.names


def _check_overlap(a: Order, b: Order, alone_a: Ints, alone_b: Ints, policy: str) -> None:
    name_a, name_b = side_names(a, b)
    shared = len(a) - len(alone_a)
    if shared < 2:
        samples = [
            f"{name} has {some(order.names) or 'no items'}"
            for name, order in ((name_a, a), (name_b, b))
        ]
        remedy: Part = say(
            "Check that both sides name their items alike (",
            Option("item"),
            Either(" in ps.read), or use rename=.", ")."),
        )
        if len(set(map(str, a.names[:1000])) & set(map(str, b.names[:1000]))) > 1:
            remedy = 'The text "7" is not the number 7: make the items text on both sides.'
        raise Unmatched(
            f"{name_a} and {name_b} share {count(shared, 'item')}, and a comparison needs two. "
            f"{'; '.join(samples)}. ",
            remedy,
            shared=shared,
        )
    if policy == "same" and len(alone_a) + len(alone_b):
        differences = [
            f"only {name} has {some(order.named(alone))}"
            for name, order, alone in ((name_a, a, alone_a), (name_b, b, alone_b))
            if len(alone)
        ]
        raise Unmatched(
            Option("items", "same"),
            f" needs the same items, but {', and '.join(differences)}. Pass ",
            Option("items", "common"),
            ' to compare the shared ones, or "union" or "bottom" to keep all.',
            shared=shared,
        )


def _filled(own: Order, index: Ints, other: Order, other_index: Ints, *, bottom: bool) -> Order:
    """`own` on the joint numbering. Items that it lacks borrow the other side's names."""
    gaps = np.flatnonzero(index < 0)
    full = index.copy()
    full[gaps] = len(own) + np.arange(len(gaps))
    structure = own.structure.extended(len(gaps), bottom=bottom) if len(gaps) else own.structure
    # rename= or an alias can leave an unmatched item with the name of a matched one.
    borrowed = [f"{x} (other)" if x in own else x for x in other.named(other_index[gaps])]
    names = objects([*own.names, *borrowed])[full]
    details = own.details.take(index)
    if other.details.labels is not None:
        theirs = other.details.labels
        labels = theirs.clear(len(index)) if details.labels is None else details.labels.clone()
        details = replace(details, labels=labels.scatter(gaps, theirs.gather(other_index[gaps])))
    return Order.build(tuple(names), structure.take(full), details, name=own.name)
