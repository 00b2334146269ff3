"""Which item of one order is which item of the other."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from itertools import repeat

import numpy as np

from posim_nb.errors import InputError
from posim_nb.messages import Either, Note, Option, Part, count, loss, note, quote, say, some
from posim_nb.orders.arrays import Ints
from posim_nb.orders.inputs import naming
from posim_nb.orders.names import TextNames
from posim_nb.orders.order import Order

_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"} | dict.fromkeys("ʻʼ", "'")
)
_ACCENTS = re.compile("[\u0300-\u036f]")
_SIGN = re.compile(r"(?:^|(?<=\s))-(?=\d)")
_ARTICLE = re.compile(r"^the\s+")
_GAP_IN_CODE = re.compile(r"(?<=\d)\s+(?=\d)")
_MEANINGFUL = "#*%"  # punctuation to Unicode, but C# is not C, and A* is not A


def loose_key(name: Hashable) -> Hashable:
    """A name without case, accents, punctuation or a leading "The". Codes stay apart.

    >>> loose_key("The R&D Journal (Zürich)"), loose_key("1.11"), loose_key("11.1")
    ('randdjournalzurich', '1.11', '11.1')
    """
    if not isinstance(name, str):
        return name
    text = _ACCENTS.sub("", unicodedata.normalize("NFKD", name)).casefold()
    text = _SIGN.sub("−", text.translate(_PLAIN_LETTERS).replace("&", " and "))
    text = "".join(
        " " if unicodedata.category(sign)[0] == "P" and sign not in _MEANINGFUL else sign
        for sign in text
    )
    text = _GAP_IN_CODE.sub(".", _ARTICLE.sub("", text.strip()))
    return "".join(text.split()) or name


def _alias_keys(order: Order, i: int) -> set[str]:
    aliases = order.details.aliases
    found = () if aliases is None else aliases[i] or ()
    return {re.sub(r"[-‐-―\s]", "", alias).casefold() for alias in found} - {""}


def _path(order: Order, i: int) -> tuple[Hashable, ...]:
    paths = order.details.paths
    return (order.names[i],) if paths is None else paths[i]


def _ancestors(order: Order, i: int) -> tuple[Hashable, ...]:
    if order.details.paths is None:
        return order.named(order.structure.up_set(i))
    return _path(order, i)[:-1]


def namesakes(a: Order, b: Order) -> Ints:
    """For each item of a, the number of b's item with the very same name, or −1."""
    is_column = isinstance(a.names, TextNames) or isinstance(b.names, TextNames)
    if not is_column or a.text is None or b.text is None:
        return np.fromiter(map(b.numbers.get, a.names, repeat(-1)), np.int64, len(a))
    left, right = (text.to_frame("name").with_row_index() for text in (a.text, b.text))
    both = left.join(right, on="name")
    found = np.full(len(a), -1, dtype=np.int64)
    found[both["index"].to_numpy()] = both["index_right"].to_numpy()
    return found


class Matching:
    """Pairs the items in stages, surest first. `partner[i]` is b's number for a's item i, or −1."""

    def __init__(
        self, a: Order, b: Order, *, loose: bool, rename: Mapping[Hashable, Hashable]
    ) -> None:
        self.a, self.b = a, b
        self.partner: Ints = np.full(len(a), -1, dtype=np.int64)
        self.notes: list[Note] = []
        self._taken = np.zeros(len(b), dtype=bool)

        self._by_request(rename)
        if a.details.aliases is not None and b.details.aliases is not None:
            self._note(self._by_keys(_alias_keys), "by an alias")
        if a.details.paths is None and b.details.paths is None:
            self._by_name()
            if loose:
                self._note(self._by_keys(self._loose_keys()), "loosely")
        else:
            self._by_path(lambda name: name)
            if a.details.paths is None or b.details.paths is None:
                self._by_name()  # the other side may spell out a qualified name
            if loose:
                self._note(self._by_path(loose_key), "loosely")
            self._note_namesakes()

    def _free(self) -> tuple[list[int], list[int]]:
        return np.flatnonzero(self.partner < 0).tolist(), np.flatnonzero(~self._taken).tolist()

    def _join(self, pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
        for i, j in pairs:
            self.partner[i], self._taken[j] = j, True
        return pairs

    def _note(self, pairs: list[tuple[int, int]], how: Part) -> None:
        named = [(self.a.names[i], self.b.names[j]) for i, j in pairs]
        if differing := [(x, y) for x, y in named if x != y]:
            shown = "; ".join(f"{quote(x)} with {quote(y)}" for x, y in differing[:2])
            such_as = ", such as" if len(differing) > 2 else ":"
            self.notes.append(
                note(f"Matched {count(len(differing), 'name')} ", how, f"{such_as} {shown}.")
            )

    def _by_request(self, rename: Mapping[Hashable, Hashable]) -> None:
        with naming("rename= maps an item of a to an item of b"):
            pairs = [(self.a.number(x), self.b.number(y)) for x, y in rename.items()]
        for y, times in Counter(rename.values()).most_common(1):
            if times > 1:
                raise InputError(f"rename= maps {times} items to {quote(y)}. Keep one of them.")
        self._note(self._join(pairs), say("by ", Option("rename")))

    def _by_name(self) -> None:
        found = namesakes(self.a, self.b)
        free = np.flatnonzero((found >= 0) & (self.partner < 0))
        free = free[~self._taken[found[free]]]
        self.partner[free], self._taken[found[free]] = found[free], True

    def _loose_keys(self) -> Callable[[Order, int], list[Hashable]]:
        # An item that the other side lists without a rank has been found already.
        unranked = {*self.a.details.unranked, *self.b.details.unranked}
        listed = {name for name in unranked if (name in self.a) != (name in self.b)}
        return lambda order, i: [] if order.names[i] in listed else [loose_key(order.names[i])]

    def _by_keys(self, keys: Callable[[Order, int], Iterable[Hashable]]) -> list[tuple[int, int]]:
        """Pair the free items that share a key with each other and with no third."""
        free_a, free_b = self._free()
        if not free_a or not free_b:
            return []
        holders: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for side, (order, free) in enumerate([(self.a, free_a), (self.b, free_b)]):
            for i in free:
                for key in keys(order, i):
                    holders[key][side].append(i)
        pairs = dict.fromkeys(
            (in_a[0], in_b[0]) for in_a, in_b in holders.values() if len(in_a) == len(in_b) == 1
        )
        rivals_a, rivals_b = Counter(i for i, _ in pairs), Counter(j for _, j in pairs)
        return self._join([(i, j) for i, j in pairs if rivals_a[i] == rivals_b[j] == 1])

    def _by_path(self, key: Callable[[Hashable], Hashable]) -> list[tuple[int, int]]:
        """A name that each side has once is matched as it is; one that repeats, by its path."""
        names = {
            order: [key(_path(order, i)[-1]) for i in range(len(order))]
            for order in (self.a, self.b)
        }
        repeated = {name for side in names.values() for name, k in Counter(side).items() if k > 1}
        pairs = self._by_keys(lambda order, i: {names[order][i]} - repeated)
        pairs += self._by_keys(lambda order, i: [tuple(map(key, _path(order, i)))])
        if repeated:
            pairs += self._by_parent(names)
            pairs += self._by_ancestors(names, key)
        return pairs

    def _by_parent(self, names: dict[Order, list[Hashable]]) -> list[tuple[int, int]]:
        """Namesakes whose parents are paired, as in a branch that moved or was renamed."""
        families: list[dict[tuple[int, Hashable], list[int]]] = []
        for order, free in zip((self.a, self.b), self._free(), strict=True):
            number = {_path(order, i): i for i in range(len(order))}
            families.append(defaultdict(list))
            for i in sorted(free, key=lambda i: len(_path(order, i))):  # parents first
                if (parent := number.get(_path(order, i)[:-1])) is not None:
                    families[-1][parent, names[order][i]].append(i)
        pairs = []
        for (parent, name), in_a in families[0].items():
            in_b = families[1].get((int(self.partner[parent]), name), [])
            if len(in_a) == len(in_b) == 1:
                pairs += self._join([(in_a[0], in_b[0])])
        return pairs

    def _by_ancestors(
        self, names: dict[Order, list[Hashable]], key: Callable[[Hashable], Hashable]
    ) -> list[tuple[int, int]]:
        """A name that one side has once takes the namesake with the most ancestors in common."""
        pairs = []
        for side, (own, other) in enumerate([(self.a, self.b), (self.b, self.a)]):
            free, times = self._free(), Counter(names[own])
            namesakes = defaultdict(list)
            for j in free[1 - side]:
                namesakes[names[other][j]].append(j)
            for i in free[side]:
                if times[name := names[own][i]] > 1 or len(namesakes[name]) < 2:
                    continue
                above = set(map(key, _ancestors(own, i)))
                shared = {
                    j: len(above & set(map(key, _ancestors(other, j)))) for j in namesakes[name]
                }
                (j, most), (_, second) = Counter(shared).most_common(2)
                if most > second:
                    pairs += self._join([(j, i) if side else (i, j)])
        return pairs

    def _note_namesakes(self) -> None:
        in_a, in_b = (
            dict.fromkeys(_path(order, i)[-1] for i in free)
            for order, free in zip((self.a, self.b), self._free(), strict=True)
        )
        if left := [name for name in in_a if name in in_b]:
            self.notes.append(
                loss(
                    f"Could not pair {count(len(left), 'repeated name')} "
                    f"by the path: {some(left)}.",
                    Either(" rename= can say which is which.", ""),
                )
            )
