"""What could mislead about trees: scored by their leaves, or by names that mean nothing."""

from __future__ import annotations

from posim_nb.findings.facts import Facts
from posim_nb.findings.trees.leaves import renumbered
from posim_nb.findings.trees.scored import ByLeaves
from posim_nb.messages import Note, Option, caution
from posim_nb.orders.forest import Forest


def offer_of_leaves(result: Facts) -> Note | None:
    """A warning for two named trees whose inner names hide what their leaves have in common."""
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
    return caution(
        f"{found}. To know inner nodes by their leaves, pass ", Option("inner", "leaves"), "."
    )


def no_score(result: ByLeaves) -> Note:
    """Return a warning that says why the scores are 0, or undefined."""
    stars = [x for x, tree in zip(result.pair.names, result.trees, strict=True) if not tree.clades]
    none = f"{result.noun} among the {result.n:,} leaves compared"
    if len(stars) == 2:
        return caution(f"The scores are undefined (NaN): neither tree has a {none}.")
    if stars:
        return caution(f"{stars[0]} has no {none}, so the scores are 0.")
    return caution("AMI is undefined (NaN): every placement of the leaves scores the same.")
