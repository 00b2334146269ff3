"""Which end of a column of measures is the better one."""

from __future__ import annotations

import re

from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.tables.durations import is_durations

_HIGH = re.compile(
    r"[↑⬆]|(higher|more|larger) (is )?better|win.?rate|pass.?(rate|@)"
    r"|(?<![a-z])(accuracy|acc|f1|auc|precision|recall|bleu|rouge|ndcg|mrr)(?![a-z])",
    re.IGNORECASE,
)


def is_lower_better(table: Table, column: int) -> bool:
    """Whether a column holds a measure, and no places, of which less is better."""
    header = table.headers[column]
    if vocabulary.says(header, vocabulary.RANK):
        return False
    if header.lower() == "p":  # a p-value, unless it is points or games played
        return table.sample(column).drop_nulls().str.contains(r"^<?0?[.,]|[eE]-|^[01]$").all()
    return vocabulary.says_low(header) or is_durations(table, column)


def is_higher_better(header: str) -> bool:
    return bool(_HIGH.search(header))
