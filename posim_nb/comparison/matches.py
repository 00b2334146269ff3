"""Who is who in two orders, with no scores."""

from __future__ import annotations

import html
from pathlib import Path

import polars as pl

from posim_nb.comparison.inner import to_be_paired
from posim_nb.errors import warn
from posim_nb.matching.alignment import side_names
from posim_nb.matching.crosswalk.reading import Renames
from posim_nb.matching.result import Matching, pair_items
from posim_nb.messages import count
from posim_nb.orders.given import OrderLike
from posim_nb.saving.files import PathLike


class Reviewable:
    """What a comparison shares with `ps.match`: the means to check and mend the pairs."""

    def __init__(self, matching: Matching) -> None:
        self._matching = matching

    def matches(self) -> pl.DataFrame:
        """Return a row for every pair: `a`, `b`, `how`, `label_a` and `label_b`.

        `how` is "given", "key", "name", "path", "loose", "form", "country", "label" or "children".
        """
        return self._matching.table()

    def suggestions(self, *, candidates: int | None = None) -> pl.DataFrame:
        """Return likely pairs among the unmatched items, each with its `reason`.

        Each item comes once, the most alike first, so that `rename=` can take the rows. With
        `candidates`, an item has up to that many rows, and the items that matter most come first.
        """
        from posim_nb.matching.suggestions.table import suggest

        return suggest(self._matching, candidates)

    def save_matches(self, path: PathLike) -> Path:
        """Write a crosswalk, as .csv or .xlsx, to fill in with yes and no and pass to `rename=`.

        It has the pairs whose names differ, and then the suggestions. If the file is a crosswalk
        already, it is only added to: all that it holds is kept. Any other file is left alone.
        """
        from posim_nb.matching.crosswalk_table import save_crosswalk

        return save_crosswalk(self._matching, path)


class Matches(Reviewable):
    """What `ps.match` returns."""

    def __repr__(self) -> str:
        name_a, name_b = side_names(self._matching.a, self._matching.b)
        return f"<Matches of {name_a} and {name_b}: {count(len(self._matching.pairs.i), 'pair')}>"

    def __str__(self) -> str:
        matching = self._matching
        names = side_names(matching.a, matching.b)
        kinds = ", ".join(f"{how.word} {made:,}" for how, made in matching.counts.items())
        left = [f"{len(x):,} in {name}" for x, name in zip(matching.alone, names, strict=True)]
        return "\n".join(
            [
                f"{count(len(matching.pairs.i), 'pair')}{kinds and f' ({kinds})'}.",
                f"Unpaired: {' and '.join(left)}.",
                *map(str, matching.notes),
            ]
        )

    def _repr_html_(self) -> str:
        return "".join(f"<p>{html.escape(line)}</p>" for line in str(self).split("\n"))


def match(
    a: OrderLike, b: OrderLike, *, match: str = "auto", rename: Renames | None = None
) -> Matches:
    """Pair the items of two orders as `compare` would, however few of them pair.

    >>> match(["Oak", "The Elm"], ["elm", "Ash"]).matches().select("a", "b", "how").rows()
    [('The Elm', 'elm', 'loose')]
    """
    matching = pair_items(*to_be_paired(a, b), match=match, rename=rename)
    for caution in matching.cautions:
        warn(caution)
    return Matches(matching)


def matching_of(found: Reviewable) -> Matching:
    """Return who is who behind a result or `ps.match`, for the widgets and the command."""
    return found._matching  # noqa: SLF001
