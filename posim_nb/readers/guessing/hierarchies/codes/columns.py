"""Which column holds the codes of a classification, and not ranks, scores or plain ids."""

from __future__ import annotations

import re

import polars as pl

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import DOUBTFUL, FAIR, Candidate
from posim_nb.readers.guessing.hierarchies.codes.tree import code_tree

_ROWS = 3000
_PART = r"(?:\p{L}{1,4}|\d{1,12})"
_CODE = rf"^[(']?(?:\p{{L}}{{0,4}}(?:\d+\p{{L}}{{0,4}})*)(?:[-–._ ]{_PART}+)*[.*]*[)']?$"
_TITLED = r"^(\p{Lu}{1,4}|\S*\d\S*?)[.:)]?\s+(?:[-–—:]\s+)?(.*\p{L}.*)$"
_NUMBER = re.compile(r"(0|[1-9]\d*)(\.\d+)?")
_MEASURES = vocabulary.RANK | vocabulary.SCORE | vocabulary.MERIT | vocabulary.TIME


def are_codes(cells: pl.Series) -> bool:
    """Whether nearly all are short runs of digits and letters, and no words."""
    cells = cells.drop_nulls()
    is_code = cells.str.contains(_CODE) & ~cells.str.contains(r"\p{L}{5}| \p{Ll}")
    is_word = cells.str.contains(r"^\D*\p{Ll}\D*$")
    return is_code.sum() > 0.9 * len(cells) and is_word.sum() < len(cells) / 2


def split_titles(cells: pl.Series) -> tuple[pl.Series, pl.Series | None]:
    """The codes, and the titles if the cells hold both, as "01.1 Crops" does."""
    head = cells.head(_ROWS).drop_nulls()
    if are_codes(head) or head.str.contains(_TITLED).sum() <= 0.9 * len(head):
        return cells, None
    return cells.str.extract(_TITLED, 1).fill_null(cells), cells.str.extract(_TITLED, 2)


def code_candidates(table: Table, free: list[int]) -> list[Candidate]:
    """The columns in which most codes lie under others, but for those that link fewer."""
    found: list[tuple[int, int, int]] = []
    for column in free:
        header = table.headers[column]
        codes = split_titles(table.head(column, _ROWS))[0]
        is_varied = 2 * codes.drop_nulls().n_unique() > len(codes)
        if vocabulary.says(header, _MEASURES) and not vocabulary.is_id(header):
            continue
        if not is_varied or not are_codes(codes):
            continue
        if any(table.text(column).equals(table.text(other)) for *_, other in found):
            continue
        judged = _judged(codes, header)
        if judged is None and len(table) > _ROWS and not _are_numbers(codes.drop_nulls().to_list()):
            # The rows may be sorted by name, so that the first ones hold few of their parents.
            judged = _judged(split_titles(table.text(column).bottom_k(_ROWS))[0].shuffle(0), header)
        if judged is not None:
            found.append((*judged, column))
    most = max((links for _, links, _ in found), default=0)
    return [
        Candidate(strength, {"code": table.reference(column)})
        for strength, links, column in found
        if links >= 0.9 * most
    ]


def _judged(cells: pl.Series, header: str) -> tuple[int, int] | None:
    """The strength of the evidence and the number of links, if these could be such codes."""
    codes = cells.drop_nulls().unique(maintain_order=True).to_list()
    parents, by_sequence, _ = code_tree(codes)
    links = len(parents) - parents.count(-1)
    is_headed = "code" in vocabulary.words(header)
    if 2 * links < len(codes) or links - len(by_sequence) < 2 - is_headed:
        return None
    is_listed_so = _in_sequence(parents) >= 0.9 * links
    is_full = links >= 0.8 * len(codes)
    # Measured numbers begin one another by chance, but seldom count from 1 under each.
    if _are_numbers(codes):
        signs = is_headed + is_listed_so + (links > 2 and _count_from_one(codes, parents))
        is_plain = signs >= 2 and (is_listed_so or is_full)
    else:
        is_plain = is_listed_so or is_headed or (is_full and any(map(str.isdigit, "".join(codes))))
    if len(set(map(len, codes))) == 1 and all(parents[up] < 0 for up in parents if up >= 0):
        is_plain = False  # 1100 may as well be the first beside 1101 as the one above it
    return (FAIR, links) if is_plain else (DOUBTFUL, links) if is_headed else None


def _are_numbers(codes: list[str]) -> bool:
    return sum(bool(_NUMBER.fullmatch(code)) for code in codes) > 0.95 * len(codes)


def _in_sequence(parents: list[int]) -> int:
    """How many rows come in their parent's block, as in a table of contents."""
    stack: list[int] = []
    found = 0
    for at, parent in enumerate(parents):
        while stack and stack[-1] != parent:
            stack.pop()
        found += bool(stack)
        stack.append(at)
    return found


def _count_from_one(codes: list[str], parents: list[int]) -> bool:
    """Whether the first child of most codes adds only a 0 or a 1."""
    first: dict[int, str] = {}
    for code, parent in sorted(zip(codes, parents, strict=True), reverse=True):
        if parent >= 0:
            first[parent] = code[len(codes[parent].rstrip("0")) :].strip(".0")
    return sum(added in ("", "1") for added in first.values()) > 0.6 * len(first)
