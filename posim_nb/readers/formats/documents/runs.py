"""Search runs and judgements keyed by query and then by document, as pytrec_eval takes them."""

from __future__ import annotations

import re
from typing import Any

import polars as pl

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Preset, Table, from_columns

COLUMNS = ["query", "document", "score"]
_QUERY = re.compile(r"(?i)(?:q|qid|query|topic)[-_ ]?\d+")
_ID = re.compile(r"\S*\d\S*")


def as_run(data: dict[str, Any]) -> Table | None:
    """A row for each query and document. Records, unlike queries, share most of their keys."""
    if not all(isinstance(scores, dict) for scores in data.values()):
        return None
    cells = [score for scores in data.values() for score in scores.values()]
    if not cells or not all(isinstance(score, str) for score in cells):
        return None
    documents = [document for scores in data.values() for document in scores]
    distinct = set(documents)
    if any(map(vocabulary.is_familiar, documents[:50])) and len(distinct) < 50:
        return None
    filled = len(cells) / (len(data) * len(distinct))
    are_ids = all(map(_ID.fullmatch, data)) and 2 * len(distinct) > len(data)
    is_sparse = filled < 0.3 or (filled < 0.8 and are_ids)
    if not is_sparse and not all(map(_QUERY.fullmatch, data)):
        return None
    scores = pl.Series(cells)
    if scores.cast(pl.Float64, strict=False).has_nulls():
        return None
    queries = [query for query, held in data.items() for _ in held]
    table = from_columns(COLUMNS, [pl.Series(queries), pl.Series(documents), scores], 1)
    table.preset = Preset(item="document", score="score", by="query")
    return table
