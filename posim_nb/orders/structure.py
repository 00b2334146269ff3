"""What every kind of order can tell about the item numbers 0 … n − 1."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from posim_nb.orders.ancestors import AncestorLists
from posim_nb.orders.arrays import Flags, Ints, Links, distinct, places
from posim_nb.orders.limits import MAX_LINKS, check_links

_BLOCK_BITS = 800_000_000  # 100 MB for the bitsets of one block


def blocks(listing: Ints, *orders: Structure) -> Iterator[Ints]:
    """Cut the items into blocks so narrow that each order's bitsets over one stay small."""
    width = max(_BLOCK_BITS // max(1, *(order.bitset_rows for order in orders)), 64)
    for start in range(0, len(listing), width):
        yield listing[start : start + width]


def count_bits(bitsets: Iterable[int]) -> Ints:
    return np.fromiter(map(int.bit_count, bitsets), np.int64)


def bit_matrix(bitsets: list[int], columns: int) -> Flags:
    """A row for each bitset, with bit j in column j."""
    width = (columns + 7) // 8
    rows = b"".join(bits.to_bytes(width, "little") for bits in bitsets)
    packed = np.frombuffer(rows, np.uint8).reshape(len(bitsets), width)
    return np.unpackbits(packed, axis=1, count=columns, bitorder="little").view(bool)


class Structure(ABC):
    """The relation of an order, without names. It trusts its input and never changes.

    A kind has to give its down sets as bitsets. Sizes and links follow from those, and are
    overridden where the kind knows a quicker way.
    """

    n: int
    is_hierarchy = False
    """Whether it was given by links: a tree, a forest, a DAG or a preorder."""
    _hasse: Links

    @property
    @abstractmethod
    def kind(self) -> str:
        """total, bucket, interval, tree, forest, dag, dominance or preorder."""

    @abstractmethod
    def bitsets(self, columns: Ints, *, upward: bool = False) -> list[int]:
        """For each item, an int whose bit j says that it precedes (or follows) columns[j]."""

    @abstractmethod
    def take(self, index: Ints) -> Structure:
        """The order among some items: the old item index[i] becomes item i."""

    @abstractmethod
    def reversed(self) -> Structure:
        """The same order upside down."""

    @abstractmethod
    def extended(self, extra: int, *, bottom: bool) -> Structure:
        """Return the order with `extra` more items, unrelated to all or else tied below all."""

    @property
    def strict(self) -> Structure:
        """The same order with the members of a cycle left unrelated."""
        return self

    @property
    def bitset_rows(self) -> int:
        """How many bitsets `bitsets` holds while it works."""
        return self.n

    @cached_property
    def ancestor_lists(self) -> AncestorLists | None:
        """Each item's ancestors, if this is a DAG or a preorder in which they beat the bitsets."""
        return None

    @cached_property
    def below(self) -> Ints:
        """The size of each item's down set."""
        if lists := self.ancestor_lists:
            return lists.below
        return self._sizes(np.arange(self.n), upward=False)

    @property
    def lacks_sizes(self) -> bool:
        """Whether `below` has yet to be counted, which in a large DAG takes seconds."""
        return "below" not in vars(self)

    def keep_sizes(self, below: Ints) -> None:
        """Keep `below` as other work has counted it."""
        self.below = below

    @cached_property
    def above(self) -> Ints:
        """How many items precede each item."""
        if lists := self.ancestor_lists:
            return lists.above
        return self._sizes(np.flatnonzero(self.below), upward=True)

    @cached_property
    def related(self) -> int:
        """How many (x, y) there are with x preceding y."""
        return int(self.below.sum())

    def precedes(self, upper: Ints, lower: Ints) -> Flags:
        """For each k, whether upper[k] precedes lower[k]."""
        if lists := self.ancestor_lists:
            return lists.precedes(upper, lower)
        holds = np.zeros(len(upper), dtype=bool)
        for columns in blocks(distinct(lower), self):
            down, bit = self.bitsets(columns), places(columns, self.n)[lower]
            asked = np.flatnonzero(bit >= 0)
            pairs = zip(upper[asked].tolist(), bit[asked].tolist(), strict=True)
            holds[asked] = [down[x] >> j & 1 for x, j in pairs]
        return holds

    def matrix(self) -> Flags:
        """The n × n table of whether x precedes y. Only for orders known to be small."""
        return bit_matrix(self.bitsets(np.arange(self.n)), self.n)

    def down_set(self, x: int) -> Ints:
        return np.flatnonzero(self.bitsets(np.array([x]), upward=True))

    def up_set(self, x: int) -> Ints:
        return np.flatnonzero(self.bitsets(np.array([x])))

    def links(self) -> Links:
        """The Hasse diagram."""
        check_links(self.count_links(MAX_LINKS))
        return self._hasse

    def written_links(self) -> Links:
        """The links as the input gave them, each once; or the Hasse diagram, if it gave none."""
        return self.links()

    @property
    def link_count(self) -> int:
        return len(self.links()[0])

    def count_links(self, most: int) -> int:
        """The number of links; or, so as not to build too many, some count above `most`."""
        if "_hasse" not in vars(self):
            found = self._find_links(most)
            if found is None:
                return most + 1
            self._hasse = found
        return len(self._hasse[0])

    @property
    @abstractmethod
    def levels(self) -> Ints:
        """1 for a root, else one more than the level of the deepest parent."""

    def _sizes(self, among: Ints, *, upward: bool) -> Ints:
        size = np.zeros(self.n, dtype=np.int64)
        for columns in blocks(among, self):
            size += count_bits(self.bitsets(columns, upward=upward))
        return size

    def _find_links(self, most: int) -> Links | None:
        # An item has a larger down set than anything below it. So going by size, the first
        # item of a down set that no child found so far precedes is the next child.
        children: list[list[int]] = [[] for _ in range(self.n)]
        found = 0
        for block in blocks(np.argsort(-self.below, kind="stable"), self):
            columns = block[::-1]
            item_at, down = columns.tolist(), self.bitsets(columns)
            for left, known in zip(down, children, strict=True):
                if not left:
                    continue
                for child in known:
                    left ^= left & down[child]
                while left:
                    top = left.bit_length() - 1
                    known.append(item_at[top])
                    left ^= left & down[item_at[top]] | 1 << top
                    found += 1
                if found > most:
                    return None
        upper = np.repeat(np.arange(self.n), [len(known) for known in children])
        return upper, np.array([y for known in children for y in known], dtype=np.int64)
