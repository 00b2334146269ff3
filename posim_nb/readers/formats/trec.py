"""TREC runs and relevance judgements: the documents of each query are an order of their own."""

from __future__ import annotations

import re

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import quote
from posim_nb.readers.content.parts import Content
from posim_nb.readers.content.table import Preset, from_columns
from posim_nb.readers.formats.format import Format
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_RUN = re.compile(r"[^\s,;]+\s+(?:[Qq]0|0)\s+\S+\s+\d+\s+-?[\d.]+(?:[Ee][+-]?\d+)?\s+\S+\s*")
_JUDGED = re.compile(r"[^\s,;]+\s+(?:Q0|0)\s+\S+\s+-?\d\s*")
_RUN_COLUMNS = ["query", "iteration", "document", "rank", "score", "run"]
_JUDGED_COLUMNS = ["query", "iteration", "document", "relevance"]


def _recognises(source: Source) -> bool:
    """A column of zeros is weaker evidence than Q0, so there the queries must repeat."""
    lines = [line.strip() for line in source.head.split("\n")[:-1][:50] if line.strip()]
    if not lines or not any(all(map(form.fullmatch, lines)) for form in (_RUN, _JUDGED)):
        return False
    rows = [line.split() for line in lines]
    return rows[0][1] != "0" or 2 * len({row[0] for row in rows}) <= len(rows)


def _parse(source: Source, request: Request) -> Content:
    lines = pl.Series([source.text]).str.split("\n").explode().str.strip_chars()
    used = (lines != "").arg_true()
    cells = lines.gather(used).str.extract_all(r"\S+")
    headers = _JUDGED_COLUMNS if len(cells[0]) == len(_JUDGED_COLUMNS) else _RUN_COLUMNS
    if len(odd := (cells.list.len() != len(headers)).arg_true()):
        row = used[odd[0]]
        raise InputError(
            f"Line {row + 1:,}, {quote(lines[row])}, does not have the {len(headers)} fields of a "
            "TREC file. If it is the last, the file is truncated. Download it again, or mend it."
        )
    table = from_columns(headers, [cells.list.get(at) for at in range(len(headers))])
    table.rows = used + 1
    # trec_eval goes by the scores too, and ignores the ranks.
    score = "score" if "score" in headers else "relevance"
    table.preset = Preset(item="document", score=score, by="query")
    return Content([table])


FORMAT = Format("trec", _recognises, _parse, ("run", "qrels"), trusts_extension=False)
