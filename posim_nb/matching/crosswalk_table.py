"""The crosswalk of a pairing: its pairs, every decision so far, and then the suggestions."""

from __future__ import annotations

from pathlib import Path

import polars as pl

from posim_nb.errors import InputError
from posim_nb.matching.crosswalk.cells import COLUMNS
from posim_nb.matching.crosswalk.decisions import IN_A, IN_B, PRESENT, contradicted, decided
from posim_nb.matching.crosswalk.reading import decisions_of, verdict
from posim_nb.matching.kinds import How
from posim_nb.matching.paired import Paired
from posim_nb.matching.pairs import Pairs
from posim_nb.matching.suggestions.table import suggested
from posim_nb.messages import quote
from posim_nb.saving.files import PathLike, check_path
from posim_nb.saving.tables import EXTENSIONS, save_table, table_bytes

_SHEET = "Matches"
_CANDIDATES = 3
_RULES = [how.word for how in How if how is not How.GIVEN]
_ANSWERED = pl.col("same").is_not_null()


def crosswalk_bytes(paired: Paired, extension: str = ".csv") -> bytes:
    """For a download."""
    return table_bytes(crosswalk(paired), extension, sheet=_SHEET)


def save_crosswalk(paired: Paired, path: PathLike) -> Path:
    target = check_path(path, EXTENSIONS)
    held = _held(paired, target) if target.exists() and target.stat().st_size else None
    return save_table(crosswalk(paired, held), target, sheet=_SHEET)


def crosswalk(paired: Paired, held: pl.DataFrame | None = None) -> pl.DataFrame:
    """The table to save. `held` has the rows of the file that it will replace."""
    earlier = _stacked(*([] if held is None else [held]), paired.decisions.table)
    answered = earlier.filter(_ANSWERED)
    made = paired.differing(paired.pairs)
    by_rule = _rows(paired, made, True, paired.table(made)["how"])
    # A rule's pair that the file speaks against is for a person to settle.
    by_rule = by_rule.with_columns(same=pl.when(~contradicted(by_rule, answered)).then(True))
    offered = suggested(paired, _CANDIDATES)
    doubtful = _rows(paired, offered.pairs, None, offered.reasons)
    rows = _stacked(answered, by_rule, doubtful).unique(
        ["a", "b"], keep="first", maintain_order=True
    )

    remarks = [name for name in earlier.columns if name not in (*COLUMNS, IN_A, IN_B, *_FIGURES)]
    if remarks:  # a person's own columns stay with their rows
        remarked = earlier.filter(pl.any_horizontal(pl.col(remarks).is_not_null()))
        remarked = remarked.unique(["a", "b"], keep="first", maintain_order=True)
        rows = _stacked(rows, remarked.join(rows, on=["a", "b"], how="anti")).drop(remarks)
        beside = remarked.select("a", "b", *remarks)
        rows = rows.join(beside, on=["a", "b"], how="left", maintain_order="left")
    rows = rows.sort(~_ANSWERED, ~pl.col("same").fill_null(False), ~PRESENT, maintain_order=True)
    return rows.with_columns(
        pl.col("same").replace_strict({True: "yes", False: "no"}, default=None),
        pl.col("how").fill_null(How.GIVEN.word),
        label_a=pl.coalesce(_labels(paired.a.labels(), rows[IN_A]), "label_a"),
        label_b=pl.coalesce(_labels(paired.b.labels(), rows[IN_B]), "label_b"),
    ).select(*COLUMNS, *remarks)


_FIGURES = ("similarity", "reason")  # of rows of suggestions(), and nobody's own


def _held(paired: Paired, target: Path) -> pl.DataFrame:
    """The file's rows, without those that a later decision rightly replaces."""
    try:
        held = _stacked(decisions_of(target, paired.a, paired.b).table)
    except InputError as error:
        raise InputError(
            "Nothing was saved, as the file that is there could not be read as a crosswalk, and "
            "what it holds would be lost. Mend it, or save under another name. ",
            error.message,
        ) from None
    own = paired.decisions
    clashes = contradicted(held, own.table)
    for row in held.filter(clashes).rows(named=True):
        by_rule = row["same"] and row["how"] in _RULES
        if not by_rule and (row["a"], row["b"]) not in own.overruled:
            raise InputError(
                f"Nothing was saved: {quote(target.name)} says {verdict(row)}, and this comparison "
                "was told otherwise. Change that row, or save under another name."
            )
    return held.filter(~clashes)


def _rows(paired: Paired, pairs: Pairs, same: bool | None, how: pl.Series) -> pl.DataFrame:
    return decided(paired.a, paired.b, pairs, [same] * len(how)).with_columns(how=how)


def _stacked(*tables: pl.DataFrame) -> pl.DataFrame:
    optional = pl.DataFrame(schema=dict.fromkeys(COLUMNS[3:], pl.String))
    return pl.concat([*tables, optional], how="diagonal")


def _labels(labels: pl.Series, numbers: pl.Series) -> pl.Series:
    return labels.gather(numbers.replace(-1, None))
