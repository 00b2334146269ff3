"""The table of `evaluate` for people: in a terminal, in Markdown and in LaTeX."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

import polars as pl

from posim_nb.messages import Cost, Note, Voice, count, routine
from posim_nb.messages.phrases import inert
from posim_nb.orders.order import Order
from posim_nb.wording import blocks as b
from posim_nb.wording.markdown import as_markdown
from posim_nb.wording.prose import listed
from posim_nb.wording.scores import figure

_RETRIEVAL = {"precision": "Precision", "recall": "Recall", "f1": "F1"}
_LINKS = {f"link_{key}": head for key, head in _RETRIEVAL.items()}
_ANCESTORS = {f"ancestor_{key}": head for key, head in _RETRIEVAL.items()}
_SIZE, _ERRORS = {"items": "Items", "coverage": "Coverage"}, {"reversed": "Reversed", "shd": "SHD"}
_EVERY = _SIZE | _LINKS | _ANCESTORS | _ERRORS | {"ami": "AMI"}
_SHORT = {"precision": "P", "recall": "R", "f1": "F1"}
_RANKED_BY = {"link_f1": "link F1", "ancestor_f1": "ancestor F1", "ami": "AMI"}
_LEGEND = "SHD counts the pairs of items whose links differ. AMI is on the union of the items."
_LATEX = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*"}  # after \\, they would be its options
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)


def answer(
    reference: Order, table: pl.DataFrame, notes: Sequence[Note], voice: Voice
) -> list[b.Block]:
    """Return the verdict, the scores in two halves that fit 80 columns, and the notes."""
    return [
        b.Verdict(verdict(reference, table)),
        _table(table, "Links", _LINKS | _ERRORS),
        _table(table, "Ancestors", _ANCESTORS | {"ami": "AMI"} | _SIZE),
        b.Hints([_LEGEND]),
        b.Warnings([note.spoken(voice) for note in notes if note.warns]),
        b.Bullets("Notes", [note.spoken(voice) for note in notes if not note.warns]),
    ]


def remarks(
    reference: Order, orders: Mapping[str, Order], found: Mapping[str, Sequence[Note]]
) -> list[Note]:
    """Return the notes of reading and of scoring, the costliest first, and each once."""
    holders: dict[Note, list[str]] = defaultdict(list)
    every = [(str(reference.name), reference, ()), *((n, orders[n], found[n]) for n in orders)]
    for name, order, scored in every:
        of_reading = [note for note in order.details.notes if note.cost <= Cost.LOSS]
        read_as = [routine(f"Read as {order.details.read_as}.")] * bool(order.details.read_as)
        for note in dict.fromkeys([*scored, *of_reading, *read_as]):
            holders[note].append(name)
    told = (
        note.about("All" if len(names) == len(every) else ", ".join(names))
        for note, names in holders.items()
    )
    return sorted(told, key=lambda note: note.cost)


def verdict(reference: Order, table: pl.DataFrame) -> str:
    """Return which method leads by which score, or how many links a single method found."""
    links = len(reference.structure.written_links()[0])
    against = f"Against {reference.name} ({count(len(reference), 'item')}, {count(links, 'link')})"
    if not table["coverage"].sum():
        return f"{against}, there is nothing to score: no item is shared."
    if len(table) == 1:
        own = table.row(0, named=True)
        found = round(own["link_recall"] * links)
        return f"{against}, {own['order']} has {found:,} of the links."
    leads = defaultdict(list)
    for key, score in _RANKED_BY.items():
        best = table.filter(pl.col(key) == pl.col(key).max(), pl.col(key) > 0)["order"]
        if len(best):
            leads[tuple(best)].append(score)
    parts = [
        f"{listed(list(names))} {'leads' if len(names) == 1 else 'lead'} by {listed(scores)}"
        for names, scores in leads.items()
    ]
    return f"{against}, {'; '.join(parts) or 'no method has a link or an ancestor right'}."


def markdown(reference: Order, table: pl.DataFrame, notes: Sequence[str]) -> str:
    legend = b.Paragraph(f"P is precision and R is recall. {_LEGEND}")
    short = {
        f"{of}_{k}": f"{of.title()} {_SHORT[k]}" for of in ("link", "ancestor") for k in _SHORT
    }
    scores = _table(table, "Method", _EVERY | short)
    return as_markdown(
        [b.Verdict(verdict(reference, table)), scores, legend, b.Bullets("Notes", notes)]
    )


def latex(table: pl.DataFrame, notes: Sequence[str]) -> str:
    """Return a `tabular` that needs no package, with the notes as comments."""
    groups = r" & & & \multicolumn{3}{c}{Links} & \multicolumn{3}{c}{Ancestors} & & & \\"
    scores = _table(table, "Method", _EVERY)
    heads, *rows = (
        " & ".join(inert(cell).translate(_LATEX) for cell in row).replace("–", "--") + r" \\"
        for row in (scores.heads, *scores.rows)
    )
    lines = [f"% {inert(note)}" for note in (_LEGEND, *notes)]
    lines += [rf"\begin{{tabular}}{{l{'r' * len(_EVERY)}}}", r"\hline", groups, heads, r"\hline"]
    return "\n".join([*lines, *rows, r"\hline", r"\end{tabular}", ""])


def _table(table: pl.DataFrame, title: str, heads: Mapping[str, str]) -> b.Table:
    rows = [[name, *map(_cell, rest)] for name, *rest in table["order", *heads].rows()]
    return b.Table([title, *heads.values()], rows, range(1, len(heads) + 1))


def _cell(value: float) -> str:
    return f"{value:,}" if isinstance(value, int) else figure(value)
