"""TREC runs and relevance judgements: the documents of each query are an order of their own.

As for trec_eval, any word may stand in the fields that it ignores, a line may be a comment, and
whatever follows the name of the run does not count.
"""

from __future__ import annotations

import re
from collections import Counter

import polars as pl

from posim_nb.errors import InputError
from posim_nb.messages import quote
from posim_nb.readers.content.parts import Content
from posim_nb.readers.content.table import Preset, from_columns
from posim_nb.readers.request import Request
from posim_nb.readers.sources.source import Source

_SCORE = r"(?i:[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?|nan))"
_RUN = re.compile(rf"[^\s,;]++\s++\S++\s++\S++\s++\S++\s++{_SCORE}\s++\S.*")
_JUDGED = re.compile(r"[^\s,;]++\s++\S++\s++\S++\s++[-+]?\d{1,3}(?:\.0)?")
_RUN_COLUMNS = ["query", "iteration", "document", "rank", "score", "run"]
_JUDGED_COLUMNS = ["query", "iteration", "document", "relevance"]
_NAMED = re.compile(r"(?i)qrel|\.(?:run|trec)\b")


def is_trec(source: Source) -> bool:
    """Whether most lines are TREC's. A few may be damaged, so that the error can name them."""
    lines = [line.strip() for line in source.lines[:200]]
    lines = [line for line in lines if line and line[0] != "#"][:50]
    form = next((form for form in (_RUN, _JUDGED) if lines and form.fullmatch(lines[0])), None)
    rows = [line.split() for line in lines if form and form.fullmatch(line)]
    if not rows or 3 * len(rows) < 2 * len(lines):
        return False
    iterations = Counter(row[1].upper() for row in rows)
    if set(iterations) == {"Q0"} or _NAMED.search(source.origin.file_name or ""):
        return True
    # Other columns of small numbers are weaker evidence, so there the queries must repeat.
    is_constant = len(iterations) == 1 and (
        "0" in iterations or (form is _RUN and len({tuple(row[5:]) for row in rows}) == 1)
    )
    is_ranked = form is _JUDGED or all(row[3].isdecimal() for row in rows)
    return is_constant and is_ranked and 2 * len({row[0] for row in rows}) <= len(rows)


def parse_trec(source: Source, request: Request) -> Content:
    """Return a TREC run or its judgements as a table, preset to be read query by query."""
    lines = pl.Series([source.text]).str.split("\n").explode().str.strip_chars()
    used = ((lines != "") & ~lines.str.starts_with("#")).arg_true()
    if used.is_empty():
        raise InputError("The file is empty: it holds only comments. Download it again.")
    cells = lines.gather(used).str.extract_all(r"\S+")
    is_judged = len(cells[0]) == len(_JUDGED_COLUMNS)
    headers, lengths = _JUDGED_COLUMNS if is_judged else _RUN_COLUMNS, cells.list.len()
    if len(odd := (lengths != len(headers) if is_judged else lengths < len(headers)).arg_true()):
        row = used[odd[0]]
        raise InputError(
            f"Line {row + 1:,}, {quote(lines[row])}, does not have the {len(headers)} fields of a "
            "TREC file. If it is the last, the file is truncated. Download it again, or mend it."
        )
    table = from_columns(headers, [cells.list.get(at) for at in range(len(headers))])
    table.rows = used + 1
    # trec_eval goes by the scores too, and ignores the ranks.
    table.preset = Preset(item="document", score="relevance" if is_judged else "score", by="query")
    return Content([table])
