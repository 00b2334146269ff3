"""`--fail-on`: which changes make the command exit with 1."""

from __future__ import annotations

from collections.abc import Sequence

from posim_nb.errors import check_option
from posim_nb.findings.facts import Facts
from posim_nb.findings.rows import SHIFTS, Kind
from posim_nb.messages import Message, Option, count, say

_OTHER_NAMES = {"removed": Kind.ONLY_IN_A.change, "added": Kind.ONLY_IN_B.change}
KINDS = (*dict.fromkeys(kind.change for kind in Kind), *_OTHER_NAMES, "any", "warning")


def kinds_of(values: Sequence[str] | None) -> list[str]:
    """Return the kinds that the flag names, with commas or by being repeated."""
    kinds = [kind.strip() for value in values or () for kind in value.split(",")]
    for kind in kinds:
        check_option("fail_on", kind, KINDS)
    return list(dict.fromkeys(kinds))


def failures(result: Facts, kinds: Sequence[str], warnings: int) -> list[str]:
    """Return a count of each of the kinds that occurred."""
    found = []
    for kind in kinds:
        if kind == "warning":
            found += [count(warnings, "warning")] * bool(warnings)
        elif kind != "any":
            n = result.counts.by_change.get(_OTHER_NAMES.get(kind, kind))
            found += [f"{n:,} {kind}"] if n else []
        elif n := sum(result.counts.by_change.values()):
            found.append(count(n, "change"))
        elif edits := result.changes.link_edits:
            found.append(count(edits.total, "changed link"))
        elif not result.equal:
            found.append("a difference in the order")
    return found


def unreachable(result: Facts, kinds: Sequence[str]) -> list[Message]:
    """Return a warning if items moved, and the gate knew it by a name that cannot occur."""
    shifts = [kind.change for kind in SHIFTS]
    wrong, right = (["moved"], shifts) if result.changes.ranked else (shifts, ["moved"])
    if set(wrong).isdisjoint(kinds) or not {"any", *right}.isdisjoint(kinds):
        return []
    if set(right).isdisjoint(result.counts.by_change):
        return []
    named = ",".join(kind for kind in kinds if kind in wrong)
    where = "between rankings" if result.changes.ranked else "in a hierarchy"
    remedy = "Pass ", Option("fail_on", ",".join(right)), " for items that changed their place."
    return [say(Option("fail_on", named), f" cannot occur {where}. ", *remedy)]
