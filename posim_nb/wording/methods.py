"""A comparison as a paragraph for the methods of a paper."""

from __future__ import annotations

from posim_nb.findings.facts import Facts
from posim_nb.measures.rank_agreement import PERSISTENCE
from posim_nb.messages import count
from posim_nb.messages.phrases import inert
from posim_nb.version import __version__
from posim_nb.wording.pairing import are_ids, pairing_line
from posim_nb.wording.scores import score
from posim_nb.wording.sources import left_out, read_as
from posim_nb.wording.summary import Summary

CITATION = (
    "G. Tibély, P. Pollner and G. Palla, Partial order similarity based on mutual information, "
    "2016, arXiv:1601.05922"
)
_FATES = {
    "common": "were left out",
    "union": "were taken as unrelated to all items of the side that lacks them",
    "bottom": "were placed at the bottom of the side that lacks them",
}


def methods(result: Facts, summary: Summary) -> str:
    """Return what was read, how it was paired, the scores, the version and the citation."""
    shown = {x.key: x.text for x in summary.scores}
    parts = [
        f"We compared {_side(result, 0)} with {_side(result, 1)}, using posim_nb {__version__}.",
        _pairs(result),
        f"On {count(result.n, 'item')}, the adjusted mutual information (AMI) of the two orders "
        f"was {shown['ami']} and the normalised mutual information (NMI) {shown['nmi']} "
        f"({CITATION}).",
    ]
    if "tau" in shown:
        parts.append(
            f"Kendall's tau-b was {shown['tau']}, and the rank-biased overlap of the whole lists "
            f"(p = {PERSISTENCE}) was {shown['rbo']}."
        )
    if result.opposed:
        signed = score("signed_nmi", result.signed_nmi).text
        parts.append(f"The orders are opposed, which AMI does not show: signed NMI was {signed}.")
    return inert(" ".join(parts))


def _side(result: Facts, side: int) -> str:
    order = result.changes.sides[side].source
    details = order.details
    chosen = [f"sheet {details.options['sheet']}"] if "sheet" in details.options else []
    chosen += [_filter(*pair) for pair in (details.options.get("where") or {}).items()]
    how = ", with ".join(filter(None, [read_as(order), left_out(result, side)]))
    facts = [", ".join(filter(None, [details.file, *chosen])), f"read as {how}"]
    size = count(result.counts.sizes[side], "item")
    return f"{result.pair.names[side]} ({'; '.join(filter(None, [*facts, size]))})"


def _filter(column: object, value: object) -> str:
    if isinstance(value, dict) and "not" in value:
        return f"rows where {column} is not {value['not']}"
    return f"rows where {column} is {value}"


def _pairs(result: Facts) -> str:
    counts, (a, b) = result.counts, result.pair.names
    evidence = pairing_line(counts.by_evidence, by_id=are_ids(result)).removeprefix("Paired ")
    told = f"Of their items, we paired {evidence}."
    if not any(counts.alone):
        return told
    return (
        f"{told} The items that only one side has ({counts.alone[0]:,} in {a} and "
        f"{counts.alone[1]:,} in {b}) {_FATES[result.pair.policy]}."
    )
