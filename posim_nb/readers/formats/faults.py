"""Refusals that read alike in every format."""

from __future__ import annotations

from posim_nb.errors import InputError
from posim_nb.readers import limits


def damaged(format: str, cause: object) -> InputError:
    said = " ".join(str(cause)[:200].split()).encode(errors="replace").decode()
    return InputError(
        f"The file is truncated or is not valid {format} ({said}). Download or export it again."
    )


def check_depth(depth: int, most: int = limits.NESTING) -> None:
    if depth > most:
        raise too_deep(most)


def too_deep(most: int = limits.NESTING) -> InputError:
    return InputError(
        f"The file is nested more than {most} levels deep, which is the limit. "
        "Give a deeper hierarchy as a flat list of items, each with its parent."
    )


def check_table(rows: int, columns: int) -> None:
    if columns > limits.COLUMNS or rows * columns > limits.CELLS:
        raise InputError(
            f"The table has {rows:,} rows and up to {columns:,} columns. The limits are "
            f"{limits.COLUMNS:,} columns and {limits.CELLS:,} cells. Save only what you need."
        )


def undirected(remedy: str) -> InputError:
    return InputError(
        "The graph is undirected, so no link says which end is on top. "
        f"If each link runs from upper to lower, {remedy}."
    )
