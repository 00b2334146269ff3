"""The parts of the summary and the report that are their own for trees scored by leaves."""

from __future__ import annotations

from itertools import islice

import numpy as np

from posim_nb.errors import InputError
from posim_nb.findings.rows import Kind
from posim_nb.findings.trees.leaf_facts import ByLeaves
from posim_nb.messages import Option, count
from posim_nb.wording import headline
from posim_nb.wording.blocks import Block, Bullets, Paragraph, Score, Table, Verdict
from posim_nb.wording.clades import Nodes, events, leaf_count, of_leaves
from posim_nb.wording.prose import brief, cut, listed, percent
from posim_nb.wording.scores import score
from posim_nb.wording.sources import sides_table

_ROWS, _LEAST_HELD, _REPORTED, _LABEL = 5, 3, 100, 60
_FEW_LEAVES, _NO_MORE_THAN_CHANCE, _MUCH_BY_CHANCE = 10, 0.02, 0.2


def opening(result: ByLeaves) -> tuple[Verdict, Table, list[Score], list[str], Block]:
    """Return the verdict, the sides, the scores, the clades held least, and the changes."""
    nodes = Nodes(result)
    verdict = Verdict(_sentence(result), [_basis(result), *_tally(result)])
    are_moves_told = result.counts.of(Kind.MOVED) and not result.moves_tell_little
    changes = (_moves if are_moves_told else _unpaired)(result, nodes, _ROWS)
    return verdict, _sides(result), _scores(result), _least_held(result, nodes), changes


def refuse_top(top: int | None) -> None:
    if top is not None:
        raise InputError(Option("top"), " is for rankings, and a tree has no first places.")


def coverage(result: ByLeaves) -> str:
    shared = f", {result.pair.shared:,} of them shared" * (result.pair.shared < result.n)
    return f"{leaf_count(result.n)} compared{shared}"


def method(result: ByLeaves) -> str:
    """Return what the methods of a paper must add about scoring by leaves."""
    how = "rooted" if result.rooted else "unrooted"
    told = (
        "The inner nodes were known only by their leaves, so the items were the leaves, and each "
        f"{result.noun} of either {how} tree counted its mutual information with its best match in "
        "the other. That is posim_nb's extension, and no part of the cited method. The chance "
        "level came from permuting the leaves. The Robinson–Foulds distance was "
        f"{result.robinson_foulds:,}."
    )
    if (side := result.coarse) is None:
        return told
    names, held = result.pair.names, score("nmi", result.held(side)).text
    return f"{told} {names[1 - side]} held {held} of the information in {names[side]}."


def report(result: ByLeaves) -> list[Block]:
    """Return the report's blocks about the changes."""
    nodes = Nodes(result)
    return [
        Paragraph.of(_least_held(result, nodes, _REPORTED)),
        *([_moves(result, nodes, _REPORTED)] if result.counts.of(Kind.MOVED) else []),
        _unpaired(result, nodes, _REPORTED // 5),
    ]


def _sentence(result: ByLeaves) -> str:
    """Return the opening sentence, which says how alike two trees are."""
    counts, names, coarse = result.counts, result.pair.names, result.coarse
    both, leaves = " and ".join(names), leaf_count(counts.shared)
    scope = f" on the {leaves} they share" * (any(counts.alone) and counts.shared == result.n)
    if result.flat:
        return f"{both} give nothing to compare{scope}."
    if counts.shared < _FEW_LEAVES and 4 * counts.shared < min(counts.sizes):
        return f"{both} share only {leaves}, too few to say how alike they are."
    if result.equal:
        return f"{both} are the same tree{scope}." if counts.kinds else f"{both} are equal."
    share = percent(round(result.agreement, 12), 1)
    if coarse is not None:
        clades = count(result.trees[coarse].clades, result.noun)
        doubt = ", about what chance gives" * (result.ami < _NO_MORE_THAN_CHANCE)
        return (
            f"{names[1 - coarse]} holds {share} of the information in the {clades} of "
            f"{names[coarse]}{scope}{doubt}."
        )
    chance = result.expected_information / result.totals.entropy
    beside = f", where chance gives {percent(chance, 1)}" * (chance >= _MUCH_BY_CHANCE)
    verdict = headline.verdict_word(result.ami)
    return f"{both} {verdict}{scope}: {share} of their information is shared{beside}."


def _basis(result: ByLeaves) -> str:
    """Return a line that says how the trees were scored, and what that leaves out."""
    names = brief(result.pair.names)
    rootless = [name for name, x in zip(names, result.sides, strict=True) if not x.details.rooted]
    why = f", since {rootless[0]} has no root" if len(rootless) == 1 else ""
    told = f"Scored by leaves, as {'rooted' if result.rooted else 'unrooted'} trees{why}."
    if result.coarse is not None:
        finer = names[1 - result.coarse]
        return f"{told} AMI and NMI count the finer {result.noun}s of {finer} against it."
    return told + " Only the branching was compared." * (result.equal and not result.flat)


def _tally(result: ByLeaves) -> list[str]:
    """Return the line that counts the shared clades and the changes, if there is any to count."""
    names, moved = brief(result.pair.names), result.clade_changes.moves[0]
    leaves = int((moved < result.n).sum())
    movers = [leaf_count(leaves)] * bool(leaves)
    movers += [count(len(moved) - leaves, "clade")] * (len(moved) > leaves)
    parts = [f"{listed(movers)} moved"] * bool(movers)
    if result.moves_tell_little and not result.flat:
        parts = ["too few are alike to tell which leaves moved"]
    for kind, number in result.counts.kinds.items():
        if kind not in (Kind.MOVED, Kind.REGROUPED):
            parts.append(of_leaves(kind, number, names))
    if not (result.equal or result.flat):
        sides = zip(names, result.trees, strict=True)
        refined = (f", all that {x} has" for x, t in sides if t.clades == result.shared_clades)
        parts.insert(0, f"{count(result.shared_clades, result.noun)} in both{''.join(refined)}")
    return ["; ".join(parts) + "."] * bool(parts)


def _sides(result: ByLeaves) -> Table:
    table = sides_table(result)
    heads = ["Leaves" if head == "Items" else head for head in table.heads]
    rows = [[*row, f"{tree.clades:,}"] for row, tree in zip(table.rows, result.trees, strict=True)]
    return Table([*heads, f"{result.noun.title()}s"], rows, range(2, len(heads) + 1))


def _scores(result: ByLeaves) -> list[Score]:
    ours = [score("ami", result.ami), score("nmi", result.nmi)]
    if (side := result.coarse) is None:
        meaning = f"The {result.noun}s that only one of the trees has."
        distance = f"{result.robinson_foulds:,}"
        return [*ours, Score("robinson_foulds", "Robinson–Foulds", distance, meaning)]
    names = brief(result.pair.names)
    label = f"{cut(names[side], 24)} in {cut(names[1 - side], 24)}"
    meaning = "The share of the coarser tree's information that the finer holds, chance included."
    text = score("nmi", result.held(side)).text
    return [Score(("a_in_b", "b_in_a")[side], label, text, meaning), *ours]


def _least_held(result: ByLeaves, nodes: Nodes, most: int = _LEAST_HELD) -> list[str]:
    """Return a title and a line for each of the coarser side's worst matched clades."""
    if (side := result.coarse) is None:
        return []
    tree, other, best = result.trees[side], result.trees[1 - side], result.best[side]
    inexact = np.flatnonzero(tree.found_in(other, rooted=result.rooted) < 0)
    worst = inexact[np.argsort(best.information[inexact] / tree.entropies[inexact])[:most]]
    labels, lines = nodes.scored_labels(side, tree, worst), []
    for label, k in zip(labels, worst.tolist(), strict=True):
        shared, size = best.shared[k], other.size[best.match[k]]
        if shared * tree.n < size * tree.size[k]:  # it is the split's other side that matches
            shared, size = tree.size[k] - shared, tree.n - size
        found = f"its best match has {shared:,} of its {tree.size[k]:,} leaves"
        found += f", and {count(size - shared, 'other')}" * bool(size > shared)
        lines.append(f"{cut(label, _LABEL)}: {found if best.match[k] else 'nothing matches it'}")
    title = f"Held least: {listed([cut(label, _LABEL) for label in labels[:_LEAST_HELD]])}."
    return [title, *lines] if lines else []


def _moves(result: ByLeaves, nodes: Nodes, most: int) -> Table:
    largest = islice(events(result, nodes), most)
    rows = [list(map(cut, (it.label, it.before, it.after))) for it in largest]
    return Table(["Biggest moves", *(f"In {name}" for name in nodes.names)], rows)


def _unpaired(result: ByLeaves, nodes: Nodes, most: int) -> Bullets:
    """List the largest clades that only one tree has: of the coarser, if one is far coarser."""
    sides = (0, 1) if result.coarse is None else (result.coarse,)
    found = [(k, x) for k in sides for x in result.clade_changes.unpaired[k][:most].tolist()]
    found.sort(key=lambda it: -nodes.sides[it[0]].size[it[1]])
    lines = [f"{cut(nodes.label(k, x))}: in {nodes.names[k]}" for k, x in found[:most]]
    return Bullets(f"Largest {result.noun}s that only one tree has", lines)
