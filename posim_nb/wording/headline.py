"""The verdict. People quote it alone, so it says how much was compared."""

from __future__ import annotations

from posim_nb.findings.counts import GradeCounts, LeafCounts
from posim_nb.findings.facts import Facts, Likeness
from posim_nb.findings.rows import Kind
from posim_nb.messages import count
from posim_nb.orders.rankings import Ranking
from posim_nb.wording.kinds import naming, tally
from posim_nb.wording.links import link_sentence
from posim_nb.wording.prose import brief, listed, percent, share
from posim_nb.wording.sources import not_compared

_VERDICTS = ((0.85, "are very alike"), (0.5, "are broadly alike"), (0.2, "are partly alike"))
_NEARLY_ALL = 0.95
_MANY = 10
_ALIKE_AT_THE_TOP = 0.6  # rank-biased overlap: reversing the first ten leaves 0.51
_OUTRIGHT_OPPOSED = 0.75  # of the ordered pairs, inverted


def sentence(result: Facts) -> str:
    """Return the verdict."""
    counts, both = result.counts, " and ".join(result.pair.names)
    if not counts.shared:
        return f"{both} have no item in common."
    if counts.grades is not None and counts.grades.stayed < counts.shared:
        return _regraded(result, counts.grades)
    likeness, scope = Likeness.between(result), _scope(result)
    leaves = counts.leaves if result.changes.linked and counts.of(Kind.REGROUPED) else None
    if leaves and leaves.reparented > 1 and 2 * leaves.reparented >= leaves.shared:
        return _regrouped(result, leaves)
    if result.flat:
        return f"{both} give nothing to compare{scope}: {_evidence(result, likeness)}."
    if counts.shared < _MANY and 2 * counts.shared <= max(counts.sizes):
        few = f"{both} share only {count(counts.shared, 'item')} ({_shares(result)})"
        if result.pair.policy == "common":
            return f"{few}, too few to say how alike they are."
        return f"{few}, so the scores rest on the {counts.compared - counts.shared:,} filled in."
    if result.equal:
        return _equal(result)
    if result.opposed:
        inverted, ordered = result.inversions, result.inversions + result.pairs.agree
        verb = "run" if inverted >= _OUTRIGHT_OPPOSED * ordered else "lean"
        return (
            f"{both} {verb} in opposite directions{scope}: "
            f"{percent(inverted, ordered)} of ordered pairs are inverted."
        )
    verdict = verdict_word(likeness.strength)
    if result.changes.ranked and likeness.strength >= _VERDICTS[0][0]:
        scope = _scope(result, 1)
        if counts.shared > _MANY and (result.rbo() or 0) < _ALIKE_AT_THE_TOP:
            scope += ", though not at the top"
    return f"{both} {verdict}{scope}: {_evidence(result, likeness)}."


def verdict_word(strength: float) -> str:
    """Return "are very alike", or a weaker phrase, for a score of at most 1."""
    return next((words for least, words in _VERDICTS if strength >= least), "have little in common")


def _shares(result: Facts) -> str:
    sides = zip(brief(result.pair.names), result.counts.sizes, strict=True)
    return ", ".join(f"{share(result.counts.shared, size)} of {name}" for name, size in sides)


def _scope(result: Facts, enough: float = _NEARLY_ALL) -> str:
    """Return a phrase for how much was compared, or nothing if that is nearly all."""
    counts = result.counts
    if counts.shared >= enough * max(counts.sizes):
        return ""
    if filled := counts.compared - counts.shared:
        return f" once {count(filled, 'unshared item')} {'is' if filled == 1 else 'are'} filled in"
    return f" on the {counts.shared:,} items they share"


def _evidence(result: Facts, likeness: Likeness) -> str:
    """Return the clause that backs the verdict, such as "92% of pairs agree"."""
    sides = (result.pair.a.structure, result.pair.b.structure)
    if not (any(result.pairs[:4]) or likeness.whole):
        return "no pair is ordered on either side"
    if not likeness.whole:
        return "no pair is ordered on both sides"
    share = percent(likeness.part, likeness.whole)
    if likeness.of == "relations":
        ancestors = any(side.linked for side in result.changes.sides)
        return f"{share} of {'ancestor relations' if ancestors else 'ordered pairs'} are shared"
    total = likeness.whole + likeness.uncounted
    if likeness.uncounted < 0.1 * total:
        return f"{share} of pairs agree"
    verb = "ties" if all(isinstance(side, Ranking) for side in sides) else "leaves open"
    uncounted = percent(likeness.uncounted, total)
    return f"{share} of pairs agree, not counting the {uncounted} that either side {verb}"


def _regraded(result: Facts, grades: GradeCounts) -> str:
    counts, (name_a, name_b) = result.counts, result.pair.names
    up, down, stayed = (f"{n:,}" if n else "none" for n in (grades.up, grades.down, grades.stayed))
    items = "shared items" if any(counts.alone) else "items"
    return (
        f"From {name_a} to {name_b}, {grades.up + grades.down:,} of {counts.shared:,} {items} "
        f"changed grade, {up} up and {down} down, and {stayed} stayed."
    )


def _regrouped(result: Facts, leaves: LeafCounts) -> str:
    some = "all" if leaves.reparented == leaves.shared else f"{leaves.reparented:,} of the"
    return (
        f"{' and '.join(result.pair.names)} group their items differently: {some} "
        f"{leaves.shared:,} {'' if leaves.are_all else 'shared '}leaves are under new parents."
    )


def _equal(result: Facts) -> str:
    """Return the verdict for one order on both sides. It is "equal" only if nothing differs."""
    counts, both, scope = result.counts, " and ".join(result.pair.names), _scope(result, 1)
    differs = counts.kinds or any(counts.set_aside) or result.changes.link_edits
    if not differs and result.changes.same_values:
        return f"{both} are equal."
    if result.changes.linked and result.pair.policy == "common" and (alone := sum(counts.alone)):
        more = f"{alone:,} more {'is' if alone == 1 else 'are'}"
        return f"{both} agree{scope}, but {more} in only one of them."
    if counts.grades is not None:
        alike = "give the same grades"
    else:
        alike = "are in the same order" if result.changes.ranked else "have the same shape"
    return f"{both} {alike}{scope or (' on the items that were read' * any(counts.set_aside))}."


def besides(result: Facts) -> list[str]:
    """Return the changes that the scores cannot see, or that a high one would hide."""
    counts, (name_a, name_b) = result.counts, brief(result.pair.names)
    told = []
    if result.changes.linked and counts.kinds:
        # Where no id stays put, a new name looks like one item gone and another come.
        no_fixed_ids = result.changes.known_by_name or counts.of(Kind.RECODED) > 0
        unsure = no_fixed_ids and min(counts.alone) >= _MANY
        doubt = ", though some of those may only have new names" * unsure
        told.append(f"From {name_a} to {name_b}: {listed(tally(result))}{doubt}.")
    elif result.equal and (named := naming(result)):
        told.append(f"They have {listed(named)}.")
    for side, (own, other) in enumerate([(name_a, name_b), (name_b, name_a)]):
        alone, unranked = counts.alone[side], counts.unranked_opposite[side]
        if 2 * unranked >= max(alone, 2 * _MANY):
            told.append(
                f"{other} lists, with no rank, {unranked:,} of the {alone:,} that only {own} ranks."
            )
    if links := link_sentence(result):
        told.append(links)
    if result.equal and not counts.kinds and result.changes.same_values:
        told += not_compared(result)
    return told
