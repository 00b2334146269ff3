"""Two orders put on one numbering, under one of the four policies for different items."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NoReturn

import numpy as np

from posim_nb.errors import InputError, check_option
from posim_nb.matching.crosswalk.decisions import NamedPair
from posim_nb.matching.crosswalk.reading import Renames
from posim_nb.matching.kinds import MATCHES as MATCHES
from posim_nb.matching.kinds import UNPAIRED, How, Hows
from posim_nb.matching.result import Matching, pair_items
from posim_nb.messages import Either, Option, Part, count, quote, say, some
from posim_nb.messages.phrases import inert
from posim_nb.orders.arrays import Ints
from posim_nb.orders.details import objects
from posim_nb.orders.given import OrderLike
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Intervals

POLICIES = ("common", "union", "bottom", "same")
_SEARCHED = 5_000  # items a side, for the few pairs that an error shows


class Unmatched(InputError):
    """The error for two sound orders whose items do not allow a comparison."""

    matching: Matching
    """What did pair, from which the suggestions and the crosswalk can still be had."""

    @staticmethod
    def of(matching: Matching, *parts: Part) -> Unmatched:
        error = Unmatched(*parts)
        error.matching = matching
        return error

    @property
    def shared(self) -> int:
        return len(self.matching.pairs.i)


def side_names(a: Order, b: Order) -> tuple[str, str]:
    """What to call the two sides: their own names, unless those do not tell them apart."""
    name_a, name_b = inert(a.name or "a"), inert(b.name or "b")
    return (f"{name_a} (a)", f"{name_b} (b)") if name_a == name_b else (name_a, name_b)


@dataclass(frozen=True, eq=False)
class Alignment:
    """Two orders on one numbering: item i of `a` is item i of `b`, under its own spelling."""

    a: Order
    b: Order
    matching: Matching
    """Who is who in the orders as they were given."""
    index_a: Ints
    """Each compared item's number in `source_a`, or −1 if only b has it."""
    index_b: Ints
    policy: str = "common"

    @staticmethod
    def identical(a: Order, b: Order) -> Alignment:
        """Return the alignment of two orders that are on one numbering already."""
        matching = Matching.identical(a, b)
        return Alignment(a, b, matching, matching.partner, matching.partner)

    @property
    def source_a(self) -> Order:
        """The order as it was given."""
        return self.matching.a

    @property
    def source_b(self) -> Order:
        return self.matching.b

    @property
    def alone_a(self) -> Ints:
        """The numbers in `source_a` of the items that b lacks."""
        return self.matching.alone[0]

    @property
    def alone_b(self) -> Ints:
        return self.matching.alone[1]

    @cached_property
    def how(self) -> Hows:
        """For each compared item the `How` of its pair, or UNPAIRED if one side lacks it."""
        return np.append(self.matching.how, np.int8(UNPAIRED))[self.index_a]

    @property
    def counts(self) -> dict[How, int]:
        """The pairs by kind of evidence. Those of `How.CHILDREN` agree by construction."""
        return self.matching.counts

    def revised(self, *, yes: Iterable[NamedPair] = (), no: Iterable[NamedPair] = ()) -> Alignment:
        """The same orders and options, with further decisions that overrule the earlier ones."""
        return aligned(self.matching.revised(yes=yes, no=no), self.policy)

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

    @property
    def unranked_opposite(self) -> tuple[frozenset[Hashable], frozenset[Hashable]]:
        """Of `only_in_a` and of `only_in_b`, those that the other side lists but does not rank."""
        return self.matching.unranked_opposite


def align(
    a: OrderLike,
    b: OrderLike,
    *,
    items: str = "common",
    match: str = "auto",
    rename: Renames | None = None,
    hints: bool = True,
) -> Alignment:
    """Pair the items of two orders, and deal with the rest as `items` says.

    With `hints`, the error for too few pairs shows the likeliest, which takes a search.
    """
    check_option("items", items, POLICIES)
    matching = pair_items(a, b, match=match, rename=rename)
    if hints and _too_few(matching, items):
        _refuse_too_few(matching, _likeliest(matching))
    return aligned(matching, items)


def aligned(matching: Matching, items: str = "common") -> Alignment:
    """Return a matching's orders on one numbering, with the unpaired items as `items` says."""
    _check_overlap(matching, items)
    a, b, (alone_a, alone_b) = matching.a, matching.b, matching.alone
    index_a, index_b = matching.pairs
    if items in ("union", "bottom") and len(alone_a) + len(alone_b):
        index_a = np.append(np.arange(len(a)), np.full(len(alone_b), -1))
        index_b = np.append(matching.partner, alone_b)
        on_a = _filled(a, index_a, b, index_b, bottom=items == "bottom")
        on_b = _filled(b, index_b, a, index_a, bottom=items == "bottom")
    else:
        on_a, on_b = _among(a, index_a), _among(b, index_b)
    return Alignment(on_a, on_b, matching, index_a, index_b, items)


def _too_few(matching: Matching, policy: str) -> bool:
    """Return whether too few items pair for a comparison under this policy.

    Two lists that share nothing can be scored once each has the other's items at its bottom.
    """
    are_lists = all(isinstance(x.structure, Intervals) and len(x) for x in (matching.a, matching.b))
    enough = len(matching.a) + len(matching.alone[1]) > 1
    return len(matching.pairs.i) < 2 and not (policy == "bottom" and are_lists and enough)


def _among(order: Order, index: Ints) -> Order:
    if len(index) == len(order) and np.array_equal(index, np.arange(len(order))):
        return order
    return order.annotated(columns=None).take(index)  # only matching needed the columns


def _likeliest(matching: Matching) -> list[str]:
    from posim_nb.matching.suggestions.table import suggested

    i, j = (side[:3].tolist() for side in suggested(matching, among_first=_SEARCHED).pairs)
    labels = zip(map(matching.a.label, i), map(matching.b.label, j), strict=True)
    return [f"{quote(x)} with {quote(y)}" for x, y in labels]


def _refuse_too_few(matching: Matching, likeliest: Sequence[str] = ()) -> NoReturn:
    """Raise `Unmatched`, with some items of each side and the likeliest remedy."""
    a, b = matching.a, matching.b
    name_a, name_b = side_names(a, b)
    samples = [
        f"{name} has {some(order.names) or 'no items'}"
        for name, order in ((name_a, a), (name_b, b))
    ]
    remedy: Part = say(
        "Check that both sides name their items alike (",
        Option("item"),
        Either(" in ps.read), or use rename=.", ")."),
    )
    alike_as_text = set(map(str, a.names[:1000])) & set(map(str, b.names[:1000]))
    if len(alike_as_text) > 1 and (a.text is None or b.text is None):
        remedy = 'The text "7" is not the number 7: make the items text on both sides.'
    elif likeliest:
        remedy = say(
            f"Likely pairs: {'; '.join(likeliest)}. ",
            Either(
                "ps.match(a, b).suggestions() lists them all, and rename= takes the true ones.",
                say(Option("matches", "pairs.csv"), " saves them all for you to review."),
                "",
            ),
        )
    raise Unmatched.of(
        matching,
        f"{name_a} and {name_b} share {count(len(matching.pairs.i), 'item')}, and a comparison "
        f"needs two. {'; '.join(samples)}. ",
        remedy,
    )


def _check_overlap(matching: Matching, policy: str) -> None:
    """Raise `Unmatched` if too few items are shared, or not all where the policy is "same"."""
    a, b, (alone_a, alone_b) = matching.a, matching.b, matching.alone
    name_a, name_b = side_names(a, b)
    if _too_few(matching, policy):
        _refuse_too_few(matching)
    if policy == "same" and len(alone_a) + len(alone_b):
        differences = [
            f"only {name} has {some(order.named(alone))}"
            for name, order, alone in ((name_a, a, alone_a), (name_b, b, alone_b))
            if len(alone)
        ]
        raise Unmatched.of(
            matching,
            Option("items", "same"),
            f" needs the same items, but {', and '.join(differences)}. Pass ",
            Option("items", "common"),
            ' to compare the shared ones, or "union" or "bottom" to keep all.',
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
