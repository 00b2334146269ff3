"""Where no header settles what ranks: the other file, the rows' sequence, or being alone."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from posim_nb.errors import InputError
from posim_nb.messages import Note, Option, caution, note, quote, say
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import DOUBTFUL, Basis, Candidate
from posim_nb.readers.guessing.plan import Plan
from posim_nb.readers.guessing.rankings.candidates import is_open
from posim_nb.readers.guessing.rankings.places import counts_the_rows, is_few_digits, sampled
from posim_nb.readers.request import Request
from posim_nb.readers.tables.grades import read_grades
from posim_nb.readers.tables.numbers import read_numbers

_RANKINGS = ("rank", "score", "grade")
_SORTED = "The rows are sorted by it."


class Pick(NamedTuple):
    options: dict[str, Any]
    basis: Basis = Basis.PLAIN
    reason: str = ""
    notes: Sequence[Note] = ()


def settle(
    table: Table, request: Request, found: list[Candidate], other: Plan | None
) -> Pick | None:
    rankings = [c for c in found if c.shape in _RANKINGS]
    rivals = [c for c in found if c.shape not in _RANKINGS and not _is_mere_nesting(c)]
    if table.from_lists or not rankings:
        return None
    followed = _like_the_other(table, rankings, other) if other else None
    if any(rival.strength <= rankings[0].strength for rival in rivals):
        return followed
    own = _sorted_by(table, request, rankings) or _alone(table, rankings)
    if own and followed:
        # That a column stands alone says nothing of its direction, and the sequence does.
        is_same = [*own.options.values()] == [*followed.options.values()]
        is_firmer = is_same and other is not None and own.basis < other.basis
        return own if is_firmer or own.options == followed.options else followed
    return own or followed


def sorted_otherwise(
    table: Table, request: Request, plain: Candidate, found: list[Candidate]
) -> Pick | None:
    """A "Critics' score" may be a side column of a table that is sorted by its "Rating"."""
    if plain.shape != "score" or table.from_lists:
        return None
    header = table.headers[_column(table, plain)]
    ratings = [
        c
        for c in found
        if c.shape == "score" and "rating" in vocabulary.words(table.headers[_column(table, c)])
    ]
    if not ratings or (vocabulary.SCORE | vocabulary.OVERALL).issuperset(vocabulary.words(header)):
        return None
    sample = sampled(table)
    leading = [c for c in (plain, *ratings) if _run(sample, request, c, 5) > 0]
    if not leading or leading[0] is plain:
        return None
    return Pick(leading[0].options, Basis.SORTED, _SORTED)


def as_the_rows_run(table: Table, request: Request, candidate: Candidate) -> Candidate:
    """Of a table that is listed best first: a measure that rises down the rows is better low."""
    if candidate.shape == "score" and _run(sampled(table), request, candidate, 5) < 0:
        return candidate._replace(options={"rank": candidate.options["score"]})
    return candidate


def _is_mere_nesting(candidate: Candidate) -> bool:
    """Countries lie in continents in many a table that ranks them."""
    return candidate.strength == DOUBTFUL and len(candidate.options.get("levels", ())) == 2


def _column(table: Table, candidate: Candidate) -> int:
    return table.find(candidate.options[candidate.shape], candidate.shape)


def _like_the_other(table: Table, rankings: list[Candidate], other: Plan) -> Pick | None:
    """The one column that is headed as the other file's is, apart from the year."""

    def stem(header: str) -> str:
        return re.sub(r"(19|20)\d\d([-–/]\d\d(\d\d)?)?|[\W_]", "", header.casefold())

    shape = other.request.shape
    if shape not in _RANKINGS or not (header := other.header(shape)):
        return None
    alike = [c for c in rankings if stem(table.headers[_column(table, c)]) == stem(header)]
    if len(alike) != 1:
        return None
    options = {shape: table.reference(_column(table, alike[0]))}
    if shape == "grade" and other.request.grades:
        options["grades"] = other.request.grades  # type: ignore[assignment]
    return Pick(options, Basis.OTHER_FILE, f"The other file is read by {quote(header)}.")


def _sorted_by(table: Table, request: Request, rankings: list[Candidate]) -> Pick | None:
    sample = sampled(table)
    # Four rows are sorted by accident one time in 24, which only a header can make up for.
    headed = [c for c in rankings if _is_headed_rank(table, c)]
    runs = [
        (c, _run(sample, request, c, 4 if len(headed) > 1 and c in headed else 5)) for c in rankings
    ]
    leading = [c for c, run in runs if run > 0 or (run < 0 and c in headed)]
    if any(c in headed or not _is_numbering(table, c) for c in leading):
        is_alone = len(rankings) == 1
        notes = _direction(table, leading[0]) if is_alone else ()
        return Pick(leading[0].options, Basis.SORTED, _SORTED, notes)
    (only, run), *others = runs
    if run < 0 and only.shape == "score" and not others and is_open(table, only):
        reference = only.options["score"]
        doubt = caution(
            f"Low comes first in {table.title(_column(table, only))}, as it does in the rows. ",
            say("If high is better, pass ", Option("score", reference), "."),
        )
        return Pick({"rank": reference}, Basis.SORTED, notes=[doubt])
    return None


def _run(sample: Table, request: Request, candidate: Candidate, least: int) -> int:
    """1 if the rows run from best to worst by this candidate, −1 if the other way, else 0."""
    column = _column(sample, candidate)
    if "grades" in candidate.options:
        return 0
    try:
        if candidate.shape == "grade":
            values = read_grades(sample, column, request.grades).low
        else:
            values = read_numbers(
                sample, column, request.decimal, ranks=candidate.shape == "rank"
            ).low
    except InputError:
        return 0
    known = values[~np.isnan(values)]
    if 2 * len(known) < len(values):
        return 0
    up, down = np.count_nonzero(known[1:] > known[:-1]), np.count_nonzero(known[1:] < known[:-1])
    if max(up, down) < least - 1 or min(up, down) > max(up, down) // 50:
        return 0
    return 1 if (up > down) != (candidate.shape == "score") else -1


def _alone(table: Table, rankings: list[Candidate]) -> Pick | None:
    only = rankings[0]
    header = table.headers[_column(table, only)]
    # A rank that holds no places, last year's rank and a price each leave a doubt of their own.
    is_doubtful = vocabulary.says(header, vocabulary.RANK | vocabulary.PAST | vocabulary.COST)
    if len(rankings) > 1 or only.shape == "grade" or is_doubtful:
        return None
    if only.shape == "score" and is_few_digits(table.sample(_column(table, only))):
        return None
    return Pick(only.options, Basis.ALONE, notes=_direction(table, only))


def _direction(table: Table, candidate: Candidate) -> list[Note]:
    if not is_open(table, candidate):
        return []
    first, other = ("High", "low") if candidate.shape == "score" else ("Low", "high")
    turned = Option("rank" if other == "low" else "score", candidate.options[candidate.shape])
    title = table.title(_column(table, candidate))
    return [note(f"{first} comes first in {title}. If {other} is better, pass ", turned, ".")]


def _is_headed_rank(table: Table, candidate: Candidate) -> bool:
    header = table.headers[_column(table, candidate)]
    is_rank = candidate.shape == "rank" and vocabulary.says(header, vocabulary.RANK)
    return is_rank and not vocabulary.says(header, vocabulary.PAST)


def _is_numbering(table: Table, candidate: Candidate) -> bool:
    """Rows are always sorted by their own numbers, so that proves nothing."""
    cells = table.sample(_column(table, candidate))
    return counts_the_rows(cells, len(table)) and cells.n_unique() == len(cells)
