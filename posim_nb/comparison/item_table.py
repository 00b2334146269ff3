"""Who is who across many orders: one table of items by orders.

The orders are paired two at a time, as `compare` pairs them. An item is a set of entries that
those pairs connect. Where that would join two entries of one order, the weaker pair gives way.

Up to 12 orders are all paired with each other. Among more, keys and labels are used only between
neighbours in time or in length, and names join the rest. The columns of one table are paired by
their rows.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property, cmp_to_key
from itertools import combinations, pairwise, permutations
from typing import Any

import numpy as np
import polars as pl

from posim_nb.comparison.inner import all_to_be_paired
from posim_nb.comparison.named import Numbering, components, is_bare
from posim_nb.errors import InputError, check_option
from posim_nb.findings.editions import are_editions
from posim_nb.matching.crosswalk.decisions import NO_DECISIONS
from posim_nb.matching.crosswalk.reading import Renames, decisions_of
from posim_nb.matching.kinds import MATCHES, How
from posim_nb.matching.result import pair_items
from posim_nb.messages import Note, Option, caution, count, note, quote
from posim_nb.orders.arrays import Ints, distinct, places, sorted_by
from posim_nb.orders.names import TextNames, picked
from posim_nb.orders.order import Order
from posim_nb.progress import tracked

MOST_CELLS = 50_000_000  # items × orders
_MOST_PAIRINGS = 150  # past this, an order meets only its neighbours, and names join the rest
_GIVEN, _SURE, _SAME_NAME, _ALIKE = 0, 1, 100, 101  # strengths of a link, the strongest first
_BY_LIKENESS = (How.LOOSE, How.FORM, How.COUNTRY, How.CHILDREN)


class ItemTable:
    """A table of items by orders: `numbers[x, k]` is item x's number in order k, or −1.

    An item is called as in the latest edition that has it, or else as in the longest order.

    >>> orders = [Order.from_sequence(x) for x in (["Oak", "Elm", "Ash"], ["ELM", "Fir"])]
    >>> item_table = ItemTable(orders)
    >>> dict(zip(item_table.names, item_table.numbers.tolist()))
    {'Ash': [2, -1], 'Elm': [1, 0], 'Fir': [-1, 1], 'Oak': [0, -1]}
    """

    def __init__(
        self, orders: Sequence[Order], match: str = "auto", rename: Renames | None = None
    ) -> None:
        check_option("match", match, MATCHES)
        if any(order.details.unnamed is not None for order in orders):
            orders = all_to_be_paired(orders, "leaves")  # only they are the same from tree to tree
        if len({order.details.table for order in orders}) == 1 and orders[0].details.table:
            match = "exact"  # two rows of one table are two items, however alike their names
        self.orders, self._match, self._names = orders, match, Numbering(orders, match)
        self.notes: list[Note] = []
        self._decisions = NO_DECISIONS
        if rename is not None:
            every = self._names.as_order("the set of lists")
            self._decisions = decisions_of(rename, every, every, one_partner=False)
            self.notes += self._decisions.notes
        self._is_bare = all(is_bare(order, match) for order in orders)
        if self._is_bare and rename is None and self._names.lookalikes.max(initial=-1) < 0:
            self.item_of, self.names = self._names.of, self._names.distinct
        else:
            self._join()
        if len(self.names) * len(orders) > MOST_CELLS:
            raise InputError(
                f"{len(self.names):,} items in {len(orders):,} orders make a table of more than "
                f"the limit of {MOST_CELLS:,} cells. Take fewer orders, or only their tops."
            )

    item_of: list[Ints]
    """For each order, the row of each of its items."""
    names: Sequence[Hashable]

    @cached_property
    def numbers(self) -> Ints:
        return np.array([places(rows, len(self.names)) for rows in self.item_of]).T

    @cached_property
    def labels(self) -> pl.Series | None:
        """The text to show for each item, if some order has labels."""
        if all(order.details.labels is None for order in self.orders):
            return None
        labels = pl.Series(dtype=pl.String).clear(len(self.names))
        for k in reversed(self._sequence):
            if (own := self.orders[k].details.labels) is not None:
                labels.scatter(self.item_of[k][own.is_not_null().to_numpy()], own.drop_nulls())
        return labels

    def crosswalk(self, j: int, k: int) -> pl.DataFrame | None:
        """Return what the crosswalk decides for two of the orders, as `compare` takes it."""
        if self._decisions is NO_DECISIONS:
            return None
        yes, no = (self._decisions.pairs(same=same) for same in (True, False))
        in_a, in_b = self._names.of[j], self._names.of[k]
        partner = self.numbers[self.item_of[j], k]
        given = np.flatnonzero((partner >= 0) & np.isin(in_a, np.append(*yes)))
        rows = [(x, y, "yes") for x, y in zip(in_a[given], in_b[partner[given]], strict=True)]
        for x, y in (no, no[::-1]):
            here = np.isin(x, in_a) & np.isin(y, in_b)
            rows += [(*pair, "no") for pair in zip(x[here], y[here], strict=True)]
        names = self._names.distinct
        text = dict.fromkeys((str(names[x]), str(names[y]), same) for x, y, same in rows)
        return pl.DataFrame(list(text), ["a", "b", "same"], orient="row") if text else None

    @cached_property
    def _sequence(self) -> list[int]:
        """The orders' numbers: the latest edition first, or else the longest order."""
        names, numbers = [order.name or "" for order in self.orders], range(len(self.orders))
        if any(are_editions(*pair) for pair in permutations(names[:2], 2)):
            later: Any = cmp_to_key(lambda x, y: 1 if are_editions(str(x), str(y)) else -1)
            by_time = sorted(numbers, key=lambda k: later(names[k]))
            if all(are_editions(names[k], names[j]) for j, k in pairwise(by_time)):
                return by_time
        held = [np.sort(each).tolist() for each in self._names.of]
        return sorted(numbers, key=lambda k: (-len(held[k]), held[k], names[k]))

    def _join(self) -> None:
        """Work out `item_of` and `names` by joining the entries that pairs connect.

        The entries are the items of all the orders, numbered through in `_sequence`.
        """
        name = np.concatenate([self._names.of[k] for k in self._sequence])
        orders = [self.orders[k] for k in self._sequence]
        sizes = list(map(len, orders))
        holder, start = np.repeat(np.arange(len(sizes)), sizes), np.cumsum([0, *sizes])
        links = np.hstack([np.empty((3, 0), dtype=np.int64), *self._links(name, holder, start)])
        no = self._decisions.pairs(same=False)
        item, refused = _items(links, name, holder, set(zip(*no, strict=True)))
        first = np.full(item.max(initial=-1) + 1, len(item))
        np.minimum.at(first, item, np.arange(len(item)))
        first = first[first < len(item)]
        first = first[sorted_by(name[first], first)]
        row = places(item[first], len(item))[item]
        self.item_of = [row[start[k] : start[k + 1]] for k in np.argsort(self._sequence)]
        self.names = picked(self._names.distinct, name[first])
        if len(again := np.flatnonzero(np.diff(name[first]) == 0) + 1):
            holders = {x: orders[holder[first[x]]].name for x in again.tolist()}
            self.names = _told_apart(self.names, holders)

        def shown(entry: int) -> str:
            order = orders[holder[entry]]
            return f"{quote(order.label(entry - start[holder[entry]]))} in {order.name}"

        if len(other := np.flatnonzero(name != name[first[row]])):
            example = f"{shown(first[row[other[0]]])} and {shown(other[0])}"
            several = count(len(distinct(row[other])), "item")
            self.notes.append(note(f"Found {several} under several names, such as {example}."))
        for is_given in (True, False):
            if len(apart := refused[:2, (refused[2] == _GIVEN) == is_given].T):
                pairs = count(len({frozenset(pair) for pair in row[apart].tolist()}), "pair")
                kept = f"Kept apart {pairs} that ", Option("rename") if is_given else "matching"
                why = f" would join, such as {' and '.join(map(shown, apart[0]))}: one list has "
                refusal = ', or a "no" parts them' * bool(len(no.i))
                self.notes.append((caution if is_given else note)(*kept, f"{why}both{refusal}."))

    def _links(self, name: Ints, holder: Ints, start: Ints) -> Iterator[Ints]:
        """Yield arrays with a column for each link: two entries, and its strength."""

        def links(i: Ints, j: Ints, strength: Ints | int) -> Ints:
            return np.array(np.broadcast_arrays(i, j, strength))

        by_name = sorted_by(name)
        next_same = np.flatnonzero(np.diff(name[by_name]) == 0)
        namesakes = by_name[next_same], by_name[next_same + 1]
        yes = self._decisions.pairs(same=True)
        named = np.isin(name[namesakes[0]], np.append(*yes))
        yield links(namesakes[0][named], namesakes[1][named], _GIVEN)
        ends = [by_name[np.searchsorted(name[by_name], end)] for end in yes]
        yield links(ends[0], ends[1], _GIVEN)

        orders = [self.orders[k] for k in self._sequence]
        reach = 0 if self._is_bare else max(_MOST_PAIRINGS // len(orders), 1)
        asked = {(j, k) for k in range(len(orders)) for j in range(max(k - reach, 0), k)}
        if reach < len(orders) - 1:
            yield links(*namesakes, _SAME_NAME)
            asked |= _holders_of_lookalikes(self._names.lookalikes, name, holder)
        nearest_first = sorted(asked, key=lambda pair: (pair[1] - pair[0], pair))
        for j, k in tracked(nearest_first, "Pairing the items", len(asked)):
            matching = pair_items(orders[j], orders[k], match=self._match)
            how = matching.how[matching.pairs.i].astype(np.int64)
            strength = how + np.where(np.isin(how, _BY_LIKENESS), _ALIKE, _SURE)
            yield links(start[j] + matching.pairs.i, start[k] + matching.pairs.j, strength)


def _holders_of_lookalikes(lookalikes: Ints, name: Ints, holder: Ints) -> set[tuple[int, int]]:
    """Return, for each two names that a rule could pair, two orders that have one each."""
    holders: dict[int, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    for entry in np.flatnonzero(lookalikes[name] >= 0).tolist():
        holders[lookalikes[name[entry]]][name[entry]].add(int(holder[entry]))
    asked = set()
    for of_set in holders.values():
        for x, y in combinations({frozenset(each) for each in of_set.values()}, 2):
            if x - y and y - x:
                j, k = sorted([min(x - y), min(y - x)])
                asked.add((j, k))
    return asked


def _items(links: Ints, name: Ints, holder: Ints, no: set[tuple[int, int]]) -> tuple[Ints, Ints]:
    """Return a number for each entry's item, and the links that were refused for a clash.

    Only the sets that hold two entries of one order, or a name with a "no", are built link by link.
    """
    item = components(len(name), links[0], links[1])
    cells = np.sort(item << 32 | holder)
    suspect = np.append(cells[1:][np.diff(cells) == 0] >> 32, item[np.isin(name, list(no))])
    is_suspect = np.isin(item, suspect)
    doubtful = links[:, is_suspect[links[0]]]
    sets = {entry: [entry] for entry in np.flatnonzero(is_suspect).tolist()}
    refused = []
    for i, j, strength in doubtful[:, np.argsort(doubtful[2], kind="stable")].T.tolist():
        if sets[i] is sets[j]:
            continue
        both = sets[i] + sets[j]
        names = set(name[sets[i]].tolist()), set(name[sets[j]].tolist())
        is_denied = any((x, y) in no or (y, x) in no for x in names[0] for y in names[1])
        if not is_denied and len(set(holder[both].tolist())) == len(both):
            sets.update(dict.fromkeys(both, both))
        elif strength == _GIVEN or not (is_denied or strength == _SAME_NAME):
            refused.append((i, j, strength))
    item = item + len(name)
    item[list(sets)] = [members[0] for members in sets.values()]
    return np.unique(item, return_inverse=True)[1], np.array(refused, np.int64).reshape(-1, 3).T


def _told_apart(names: Sequence[Hashable], holders: dict[int, str | None]) -> Sequence[Hashable]:
    """Return the names, with its order's name after each that another item has too."""
    apart, times = list(names), Counter(names)
    for x, holder in holders.items():
        while times[apart[x]]:
            apart[x] = f"{apart[x]} ({holder})"
        times[apart[x]] += 1
    return TextNames.of(map(str, apart)) if isinstance(names, TextNames) else tuple(apart)
