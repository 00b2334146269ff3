"""What could mislead about a comparison. Each sentence is a warning as well as a note."""

from __future__ import annotations

from posim_nb.findings.cautions import Caution, Concern, find_cautions
from posim_nb.findings.scored import Scored
from posim_nb.messages import Either, Note, Option, caution, count

OPPOSED = " are opposed: "
"""The mark by which a table of `compare_all`, which has only the notes' text, shows such a pair."""


def cautions(result: Scored) -> tuple[Note, ...]:
    return tuple(_told(result, found) for found in find_cautions(result))


def _told(result: Scored, found: Caution) -> Note:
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
            return caution(
                f"{name_a} and {name_b}{OPPOSED}{count(inverted, 'inverted pair')} "
                f"against {agree:,} agreeing. NMI and AMI do not see direction, so read ",
                Either("signed_nmi", "Signed NMI", "Signed NMI"),
                ". If one side is upside down by mistake, turn it with ",
                Either("reversed()", Option("reverse", True, "b")),
                ", or check whether it holds ranks or scores and which way its links point.",
            )
        case Concern.UNDER_HALF:
            counts = result.counts
            return caution(
                f"Under half of {names[found.side]} was compared ({counts.shared:,} of "
                f"{counts.sizes[found.side]:,} items). The scores say nothing about the rest."
            )
