"""Who is who in two orders, however few items that pairs."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import polars as pl

from posim_nb.errors import check_option
from posim_nb.matching.columns.evidence import NO_EVIDENCE, ColumnEvidence
from posim_nb.matching.crosswalk.decisions import NO_DECISIONS, Decisions, NamedPair
from posim_nb.matching.crosswalk.reading import Renames, decisions_of
from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.kinds import MATCHES, How, Hows
from posim_nb.matching.matcher import Doubt, Matcher
from posim_nb.matching.sequence import RULES
from posim_nb.matching.targets import free_target
from posim_nb.matching.text.loose import loose_key
from posim_nb.messages import Either, Note, Option, Part, count, note, quote, say
from posim_nb.orders.arrays import Ints, places
from posim_nb.orders.given import OrderLike, as_order
from posim_nb.orders.names import picked
from posim_nb.orders.order import Order
from posim_nb.orders.unnamed import with_names
from posim_nb.orders.values import item_column
from posim_nb.saving.files import PathLike

_BY_RENAME = say("by ", Option("rename"))
_MEANS: dict[How, Part] = {
    How.GIVEN: Either(_BY_RENAME, _BY_RENAME, "by your decisions"),
    How.KEY: "by a key",
    How.LOOSE: "loosely",
    How.FORM: "by form",
    How.COUNTRY: "as names of one country",
    How.LABEL: "by label",
    How.CHILDREN: "by parents and children",
}


@dataclass(frozen=True, eq=False)
class Matching:
    """The pairs that the rules and a person's decisions made, with what they remarked."""

    a: Order
    b: Order
    partner: Ints
    """For each item of a, the number of its partner in b, or −1."""
    how: Hows
    match: str = "auto"
    decisions: Decisions = NO_DECISIONS
    rule_notes: tuple[Note, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    evidence: ColumnEvidence = NO_EVIDENCE

    @staticmethod
    def identical(a: Order, b: Order, match: str = "auto") -> Matching:
        """Return the matching of two orders that are on one numbering already."""
        each = np.arange(len(a))
        matching = Matching(a, b, each, np.full(len(a), How.NAME, dtype=np.int8), match)
        # Known without looking, which tells among thousands of comparisons.
        vars(matching).update(pairs=IndexPairs(each, each), alone=(each[:0], each[:0]), notes=())
        return matching

    @cached_property
    def pairs(self) -> IndexPairs:
        """The pairs, in the sequence of a."""
        i = np.flatnonzero(self.partner >= 0)
        return IndexPairs(i, self.partner[i])

    @cached_property
    def alone(self) -> tuple[Ints, Ints]:
        """The items of a, and of b, that have no partner."""
        back = places(self.pairs.j, len(self.b))
        return np.flatnonzero(self.partner < 0), np.flatnonzero(back < 0)

    @cached_property
    def counts(self) -> dict[How, int]:
        """How many pairs each kind of evidence made, for the kinds that made any."""
        made = np.bincount(self.how + 1, minlength=len(How) + 1)[1:].tolist()
        return {how: made[how] for how in How if made[how]}

    @cached_property
    def unranked_opposite(self) -> tuple[frozenset[Hashable], frozenset[Hashable]]:
        """Of the items alone in a and in b, those that the other side lists but does not rank."""

        def listed(own: Order, alone: Ints, other: Order) -> frozenset[Hashable]:
            key = (lambda name: name) if self.match == "exact" else loose_key
            unranked = set(map(key, other.details.unranked)) if len(alone) else set()
            return frozenset(
                x for x in (own.named(alone) if unranked else ()) if key(x) in unranked
            )

        return listed(self.a, self.alone[0], self.b), listed(self.b, self.alone[1], self.a)

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """What became of the decisions, a few pairs of each kind, and what the rules remarked."""
        means = dict(_MEANS)
        if keys := dict.fromkeys(key.name for key in self.evidence.keys + self.evidence.codes):
            means[How.KEY] = f"by {' or '.join(keys)}"
        examples = [self._example(how, means[how]) for how in self.counts if how in means]
        return (*self.decisions.notes, *filter(None, examples), *self.rule_notes)

    @property
    def cautions(self) -> tuple[Note, ...]:
        """The notes that are warnings too."""
        return tuple(note for note in self.decisions.notes + self.rule_notes if note.warns)

    def _example(self, how: How, means: Part) -> Note | None:
        pairs = self.differing(self.pairs.where(self.how[self.pairs.i] == how))
        if not len(pairs.i):
            return None
        first = zip(pairs.i[:2].tolist(), pairs.j[:2].tolist(), strict=True)
        shown = "; ".join(f"{_shown(self.a, i)} with {_shown(self.b, j)}" for i, j in first)
        such_as = ", such as" if len(pairs.i) > 2 else ":"
        return note(f"Matched {count(len(pairs.i), 'name')} ", means, f"{such_as} {shown}.")

    def differing(self, pairs: IndexPairs) -> IndexPairs:
        """Return the pairs whose two names are not the same."""
        if self.a.text is not None and self.b.text is not None:
            differ = self.a.text.gather(pairs.i) != self.b.text.gather(pairs.j)
            return pairs.where(differ.to_numpy())
        names = zip(self.a.named(pairs.i), self.b.named(pairs.j), strict=True)
        return pairs.where(np.array([x != y for x, y in names], dtype=bool))

    def table(self, pairs: IndexPairs | None = None) -> pl.DataFrame:
        """The columns a, b, how, label_a and label_b, for some of the pairs or for all."""
        i, j = self.pairs if pairs is None else pairs
        return pl.DataFrame(
            {
                "a": _items(self.a, i),
                "b": _items(self.b, j),
                "how": pl.Series([how.word for how in How]).gather(self.how[i]),
                "label_a": self.a.labels().gather(i),
                "label_b": self.b.labels().gather(j),
            }
        )

    def revised(self, *, yes: Iterable[NamedPair] = (), no: Iterable[NamedPair] = ()) -> Matching:
        """Return the orders paired anew with further decisions, which overrule earlier ones."""
        return self.under(self.decisions.revised(self.a, self.b, yes=yes, no=no))

    def under(self, decisions: Decisions) -> Matching:
        """Return the same orders paired anew with other decisions."""
        return _by_rules(self.a, self.b, self.match, decisions)

    def target(self, path: PathLike, extensions: Collection[str]) -> Path:
        """The path to save to, refused if it is either order's file or a crosswalk."""
        return free_target(path, extensions, (self.a, self.b), self.decisions.path)


def pair_items(
    a: OrderLike, b: OrderLike, *, match: str = "auto", rename: Renames | None = None
) -> Matching:
    """Return who is who in two orders, by `rename` and then by the rules that `match` names."""
    check_option("match", match, MATCHES)
    a, b = with_names(as_order(a, "a"), "a"), with_names(as_order(b, "b"), "b")
    return _by_rules(a, b, match, decisions_of(rename, a, b))


def _by_rules(a: Order, b: Order, match: str, decisions: Decisions) -> Matching:
    if decisions is NO_DECISIONS and _plainly_the_same_items(a, b, match):
        return Matching.identical(a, b, match)
    # The rules run as they did when the crosswalk was saved, so that the same result comes back.
    matcher = _after_rules(a, b, match, decisions, decisions.pairs(same=True, by_person=True))
    saved, hows = decisions.rule_pairs()
    if (matcher.partner[saved.i] != saved.j).any():
        matcher = _after_rules(a, b, match, decisions, decisions.pairs(same=True))
    matcher.how[saved.i] = hows
    found = tuple(matcher.notes), tuple(matcher.doubts), matcher.evidence
    return Matching(a, b, matcher.partner, matcher.how, match, decisions, *found)


def _after_rules(
    a: Order, b: Order, match: str, decisions: Decisions, given: IndexPairs
) -> Matcher:
    matcher = Matcher(a, b, refused=decisions.pairs(same=False))
    matcher.join(given, How.GIVEN)
    for rule in RULES[match]:
        rule.run(matcher)
    return matcher


def _plainly_the_same_items(a: Order, b: Order, match: str) -> bool:
    """Return whether both have the same names in sequence, and nothing could overrule them."""
    if a.names is b.names:  # one was made from the other
        return True
    if evidence_beside_names(a, match) & evidence_beside_names(b, match):
        return False
    return a.names == b.names


def evidence_beside_names(order: Order, match: str) -> set[str]:
    """Return the parts of an order that could overrule a name, if the other has them too."""
    usable = ["aliases", "labels", "columns"] if match == "auto" else ["aliases"]
    return {part for part in usable if getattr(order.details, part) is not None}


def _shown(order: Order, i: int) -> str:
    name, label = order.names[i], order.label(i)
    return quote(name) if label == str(name) else f"{quote(name)} ({label})"


def _items(order: Order, index: Ints) -> pl.Series:
    return item_column(picked(order.names, index)) if order.text is None else order.text[index]
