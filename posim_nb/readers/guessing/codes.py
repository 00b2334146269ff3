"""Which column holds the codes of a classification, and not ranks, scores or plain ids."""

from __future__ import annotations

import re
from collections.abc import Iterator

import polars as pl

from posim_nb.readers.content import vocabulary as v
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.code_trees import code_tree
from posim_nb.readers.guessing.evidence import Candidate, E
from posim_nb.readers.request import Request
from posim_nb.readers.tables.identifiers import is_issns
from posim_nb.readers.tables.profile import profile

_ROWS, _MOST_COLUMNS = 3000, 30
_PART = r"(?:\p{L}{1,4}|\d{1,12})"
_CODE = rf"^[(']?(?:\p{{L}}{{0,4}}(?:\d+\p{{L}}{{0,4}})*)(?:[-–._ ]{_PART}+)*[.*]*[)']?$"
_TITLED = r"^(\p{Lu}{1,4}|\S*\d\S*?)[.:)]?\s+(?:[-–—:]\s+)?(.*\p{L}.*)$"
_NUMBER = re.compile(r"(0|[1-9]\d*)(\.\d+)?")
_MEASURES = v.RANK | v.SCORE | v.MERIT | v.TIME


def are_codes(cells: pl.Series) -> bool:
    """Whether nearly all are short runs of digits and letters, and no words."""
    cells = cells.drop_nulls()
    short = cells.filter(~cells.str.contains(r"\p{L}{5}| \p{Ll}|^-"))
    is_coded = len(short) > 0.9 * len(cells) and short.str.contains(_CODE).sum() > 0.9 * len(cells)
    return is_coded and cells.str.contains(r"^\D*\p{Ll}\D*$").sum() < len(cells) / 2


def split_titles(cells: pl.Series) -> tuple[pl.Series, pl.Series | None]:
    """The codes, and the titles if the cells hold both, as "01.1 Crops" does."""
    head = cells.head(_ROWS).drop_nulls()
    if are_codes(head) or head.str.contains(_TITLED).sum() <= 0.9 * len(head):
        return cells, None
    return cells.str.extract(_TITLED, 1).fill_null(cells), cells.str.extract(_TITLED, 2)


def propose(table: Table, request: Request, free: list[int]) -> Iterator[Candidate]:
    """Yield a reading for each column whose codes nest, as 1.2 does under 1."""
    found = {}
    own = [table.find(column, "item") for column in request.item_columns]
    for column in sorted([*free, *own], key=lambda c: -profile(table, c).kinds)[:_MOST_COLUMNS]:
        p = profile(table, column)
        if (p.says(_MEASURES) and not p.says_id) or 2 * p.kinds <= len(p.cells):
            continue
        codes = split_titles(table.head(column, _ROWS))[0]
        if not are_codes(codes) or is_issns(codes):
            continue
        links, is_sure = _judged(codes, p.header)
        if not links and len(table) > _ROWS and not _are_numbers(codes.drop_nulls().to_list()):
            # The rows may be sorted by name, so that the first ones hold few of their parents.
            codes = split_titles(table.text(column).bottom_k(_ROWS))[0].shuffle(0)
            links, is_sure = _judged(codes, p.header)
        if links:
            found[column] = links, is_sure
    for column, (links, is_sure) in found.items():
        is_lesser = links < 0.9 * max(found.values())[0]
        evidence = {E.CODE_TREE: True, E.DOUBTFUL: not is_sure, E.LESSER_LINKS: is_lesser}
        yield Candidate({"code": table.reference(column)}, evidence)


def _judged(cells: pl.Series, header: str) -> tuple[int, bool]:
    """How many links the codes spell, if they could be such codes, and whether that is sure."""
    codes = cells.drop_nulls().unique(maintain_order=True).to_list()
    parents, by_sequence, _ = code_tree(codes)
    links = len(parents) - parents.count(-1)
    is_headed = v.says(header, v.CODE)
    if 2 * links < len(codes) or links - len(by_sequence) < 2 - is_headed:
        return 0, False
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
    return links * (is_plain or is_headed), is_plain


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
