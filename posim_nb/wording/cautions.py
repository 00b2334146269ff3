"""What could mislead about a comparison. Each sentence is a warning as well as a note."""

from __future__ import annotations

import math

from posim_nb.findings.scored import Scored
from posim_nb.messages import Either, Note, Option, Part, caution, count, say


def cautions(result: Scored) -> tuple[Note, ...]:
    pair, totals, pairs = result.pair, result.totals, result.pairs
    name_a, name_b = pair.names
    found: list[Part] = []
    if not totals.entropy:
        found.append(
            f"The scores are undefined (NaN): neither {name_a} nor {name_b} puts any compared "
            "item above another."
        )
    elif math.isnan(result.ami):
        found.append(
            "AMI is undefined (NaN): every placement of the items would score the same, as when "
            "all of them lie on one cycle."
        )
    elif not totals.entropy_a or not totals.entropy_b:
        silent = name_b if totals.entropy_a else name_a
        found.append(f"{silent} puts no compared item above another, so the scores are 0.")
    if result.opposed:
        found.append(
            say(
                f"{name_a} and {name_b} are opposed: {count(pairs.inverted, 'inverted pair')} "
                f"against {pairs.agree:,} agreeing. NMI and AMI do not see direction, so read ",
                Either("signed_nmi", "Signed NMI", "Signed NMI"),
                ". If one side is upside down by mistake, turn it with ",
                Either("reversed()", Option("reverse", True, "b")),
                ", or check whether it holds ranks or scores and which way its links point.",
            )
        )
    for name, source in zip(pair.names, (pair.source_a, pair.source_b), strict=True):
        if 2 * pair.shared < len(source) and pair.policy == "common":
            found.append(
                f"Under half of {name} was compared ({pair.shared:,} of {len(source):,} items). "
                "The scores say nothing about the rest."
            )
    return tuple(map(caution, found))
