"""The crosswalk of a pairing: its pairs, every decision so far, and then the suggestions."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

import polars as pl

from posim_nb.errors import InputError
from posim_nb.matching.crosswalk.cells import COLUMNS
from posim_nb.matching.crosswalk.decisions import (
    ANSWERED,
    BY_PERSON,
    IN_A,
    IN_B,
    PRESENT,
    SAME_IN_WORDS,
    decided,
)
from posim_nb.matching.crosswalk.updating import updated
from posim_nb.matching.index_pairs import IndexPairs
from posim_nb.matching.kinds import How
from posim_nb.matching.result import Matching
from posim_nb.matching.suggestions.table import suggested
from posim_nb.matching.targets import crosswalk_target, has_content, refusal
from posim_nb.saving.files import PathLike, write_whole
from posim_nb.saving.tables import table_bytes
from posim_nb.saving.workbook_edits import UneditableError

_SHEET = "Matches"
_CANDIDATES = 3


def crosswalk_bytes(matching: Matching, extension: str = ".csv") -> bytes:
    """Return a crosswalk to download: the given one, added to, if it is of the same kind."""
    rows, given = crosswalk(matching), matching.decisions.content
    if given and given.startswith(b"PK") == (extension == ".xlsx"):
        with suppress(InputError):
            return updated(given, rows, matching.decisions, matching.a, matching.b)
    return _new_file(rows, extension)


def save_crosswalk(matching: Matching, path: PathLike) -> Path:
    """Write a new crosswalk, or add to the one that is there."""
    target = crosswalk_target(path, (matching.a, matching.b), matching.decisions.path)
    rows = crosswalk(matching)
    if not has_content(target):
        write_whole(target, _new_file(rows, target.suffix))
        return target
    try:
        held = target.read_bytes()
        content = updated(held, rows, matching.decisions, matching.a, matching.b)
    except OSError as error:
        raise refusal(target, f"cannot be opened ({error.strerror})") from None
    except UneditableError as error:
        raise refusal(target, str(error)) from None
    if content != held:
        write_whole(target, content)
    return target


def crosswalk(matching: Matching) -> pl.DataFrame:
    """The rows to save, with IN_A and IN_B, and with a person's own columns after the format's."""
    earlier = matching.decisions.table
    remarks = [name for name in earlier.columns if name not in (*COLUMNS, IN_A, IN_B)]
    made = matching.differing(matching.pairs)
    offered = suggested(matching, _CANDIDATES)
    rows = _stacked(
        earlier.filter(BY_PERSON),
        earlier.filter(ANSWERED),
        _rows(matching, made, True, matching.table(made)["how"]),
        _rows(matching, offered.pairs, None, offered.reasons),
    ).unique(["a", "b"], keep="first", maintain_order=True)
    if remarks:  # they stay with their pair, which has a row for each
        remarked = earlier.filter(pl.any_horizontal(pl.col(remarks).is_not_null()))
        others = remarked.join(rows, on=["a", "b"], how="anti", maintain_order="left")
        beside = remarked.select("a", "b", *remarks)
        rows = rows.drop(remarks).join(beside, on=["a", "b"], how="left", maintain_order="left")
        rows = _stacked(rows, others)
    rows = rows.sort(~ANSWERED, ~pl.col("same").fill_null(False), ~PRESENT, maintain_order=True)
    return rows.with_columns(
        pl.col("how").fill_null(How.GIVEN.word),
        label_a=pl.coalesce(_labels(matching.a.labels(), rows[IN_A]), "label_a"),
        label_b=pl.coalesce(_labels(matching.b.labels(), rows[IN_B]), "label_b"),
    ).select(*COLUMNS, *remarks, IN_A, IN_B)


def _new_file(rows: pl.DataFrame, extension: str) -> bytes:
    return table_bytes(rows.drop(IN_A, IN_B).with_columns(SAME_IN_WORDS), extension, sheet=_SHEET)


def _rows(matching: Matching, pairs: IndexPairs, same: bool | None, how: pl.Series) -> pl.DataFrame:
    return decided(matching.a, matching.b, pairs, [same] * len(how)).with_columns(how=how)


def _stacked(*tables: pl.DataFrame) -> pl.DataFrame:
    optional = pl.DataFrame(schema=dict.fromkeys(COLUMNS[3:], pl.String))
    return pl.concat([*tables, optional], how="diagonal")


def _labels(labels: pl.Series, numbers: pl.Series) -> pl.Series:
    return labels.gather(numbers.replace(-1, None))
