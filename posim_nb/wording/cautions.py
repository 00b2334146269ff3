"""What could mislead about a comparison. Each sentence is a warning as well as a note."""

from __future__ import annotations

from collections.abc import Sequence

from posim_nb.findings.facts import Caution, Concern, Facts, find_cautions
from posim_nb.findings.trees.leaf_facts import ByLeaves
from posim_nb.findings.trees.leaves import renumbered
from posim_nb.messages import Either, Note, Option, caution, count, say
from posim_nb.orders.forest import Forest

OPPOSED = " are opposed: "
"""The mark by which a table of `compare_all`, which has only the notes' text, shows such a pair."""
_HALF, _THE_REST = "Under half of ", "The scores say nothing about the rest."


def cautions(result: Facts) -> tuple[Note, ...]:
    """Return the warnings about a comparison."""
    return tuple(_told(result, found) for found in find_cautions(result))


def offer_of_leaves(result: Facts) -> Note | None:
    """Return a warning for two trees whose inner names hide what their leaves have in common."""
    pair = result.pair
    sides = pair.source_a.structure, pair.source_b.structure
    if not all(isinstance(side, Forest) and side.related for side in sides):
        return None
    if pair.source_a.names is pair.source_b.names:  # a shuffle moves the inner names on purpose
        return None
    if not result.totals.entropy:
        found = "The two trees share no inner name"
    elif not result.equal and (others := renumbered(pair)):
        found = (
            f"The inner names look like serial numbers, and {others:,} clades have the same leaves "
            "under another number"
        )
    else:
        return None
    advice = Option("inner", "leaves")
    return caution(f"{found}. To know inner nodes by their leaves, pass ", advice, ".")


def each_once(warnings: Sequence[str]) -> list[str]:
    """Return the warnings, with one for both sides if under half of each was compared."""
    halves = [text for text in warnings if text.startswith(_HALF)]
    if len(halves) < 2:
        return list(warnings)
    both = f"{_HALF}each side was compared. {_THE_REST}"
    return list(dict.fromkeys(both if text in halves else text for text in warnings))


def _told(result: Facts, found: Caution) -> Note:
    """Return a caution in words."""
    if isinstance(result, ByLeaves) and found.concern is not Concern.UNDER_HALF:
        return _no_score(result)
    name_a, name_b = names = result.pair.names
    match found.concern:
        case Concern.BOTH_FLAT:
            return caution(
                f"The scores are undefined (NaN): neither {name_a} nor {name_b} puts any compared "
                "item above another."
            )
        case Concern.NO_ROOM_FOR_CHANCE:
            return caution(
                "AMI is undefined (NaN): every placement of the items would score the same, as "
                "when all of them lie on one cycle."
            )
        case Concern.ONE_FLAT:
            return caution(
                f"{names[found.side]} puts no compared item above another, so the scores are 0."
            )
        case Concern.OPPOSED:
            inverted, agree = result.pairs.inverted, result.pairs.agree
            either_side = say(Option("reverse", True, "a"), " or ", Option("reverse", True, "b"))
            return caution(
                f"{name_a} and {name_b}{OPPOSED}{count(inverted, 'inverted pair')} "
                f"against {agree:,} agreeing. NMI and AMI do not see direction, so read ",
                Either("signed_nmi", "Signed NMI", "Signed NMI"),
                ". If one side is upside down by mistake, turn it with ",
                Either("reversed()", either_side, either_side),
                ", or check whether it holds ranks or scores and which way its links point.",
            )
        case Concern.UNDER_HALF:
            counts = result.counts
            return caution(
                f"{_HALF}{names[found.side]} was compared ({counts.shared:,} of "
                f"{counts.sizes[found.side]:,} items). {_THE_REST}"
            )


def _no_score(result: ByLeaves) -> Note:
    """Return a warning that says why the scores are 0, or undefined."""
    stars = [x for x, tree in zip(result.pair.names, result.trees, strict=True) if not tree.clades]
    none = f"{result.noun} among the {result.n:,} leaves compared"
    if len(stars) == 2:
        return caution(f"The scores are undefined (NaN): neither tree has a {none}.")
    if stars:
        return caution(f"{stars[0]} has no {none}, so the scores are 0.")
    return caution("AMI is undefined (NaN): every placement of the leaves scores the same.")
