"""The ways in which a table could be a ranking, judged by its headers and cells."""

from __future__ import annotations

import re

import polars as pl

from posim_nb.messages import Option, say
from posim_nb.readers.content import vocabulary
from posim_nb.readers.content.cells import is_missing, shape
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.candidate import DOUBTFUL, FAIR, LIKELY, PLAIN, Candidate
from posim_nb.readers.guessing.rankings.bystanders import is_bystander
from posim_nb.readers.guessing.rankings.direction import is_higher_better, is_lower_better
from posim_nb.readers.guessing.rankings.places import (
    agree,
    counts_the_rows,
    is_count,
    is_few_digits,
    is_places,
)
from posim_nb.readers.request import Request
from posim_nb.readers.tables.durations import is_durations
from posim_nb.readers.tables.grades import gradelike, likely_order, own_scale, recognise

_NOT_IDS = vocabulary.RANK | vocabulary.FAULT
_PLACED = r"^(?i:t|tier ?|#)\d|\d(st|nd|rd|th)$|^[🥇🥈🥉]"


def ranking_candidates(table: Table, free: list[int]) -> list[Candidate]:
    found, qualified, past, numeric = [], [], [], {}
    for column in free:
        header, reference = table.headers[column], table.reference(column)
        cells = table.sample(column)
        cells = cells.filter(~is_missing(cells))
        shapes = [shape(cell) for cell in cells.gather_every(len(cells) // 300 + 1)]
        is_numeric = 2 * shapes.count("number") > len(shapes) or is_durations(table, column)
        is_time = vocabulary.is_only(header, vocabulary.TIME)
        is_id = vocabulary.is_id(header) and not vocabulary.says(header, _NOT_IDS)
        if cells.is_empty() or is_time or is_id:
            continue
        if own_scale(table, column) and not recognise(cells):
            found.append(Candidate(FAIR, {"grade": reference}))
            continue
        if is_numeric and is_bystander(table, column, cells):
            continue
        grades = gradelike(cells) if cells.n_unique() <= max(12, len(cells) / 4) else set()
        is_graded = 2 * shapes.count("grade") > len(shapes) or (
            is_numeric
            and len(grades) < 12
            and any(re.fullmatch(r"\d\*+", grade) for grade in grades)
        )
        says_rank = header == "#" or vocabulary.says(header, vocabulary.RANK)
        if is_graded and recognise(cells):
            is_telling = vocabulary.says(header, vocabulary.GRADE) or not grades <= set("ABC")
            strength = PLAIN if vocabulary.is_only(header, vocabulary.RANK) else FAIR
            found.append(Candidate(strength if is_telling else DOUBTFUL, {"grade": reference}))
        elif is_graded or (says_rank and is_numeric and is_few_digits(cells)):
            options = {"grade": reference, "grades": likely_order(cells)[:25]}
            found.append(Candidate(DOUBTFUL, options, "best first: check the order"))
        elif is_numeric and says_rank and is_places(header, cells, len(table)):
            if header == "#" or vocabulary.is_only(header, vocabulary.RANK):
                found.append(Candidate(FAIR if header == "#" else PLAIN, {"rank": reference}))
            elif vocabulary.says(header, vocabulary.PAST):
                past.append(Candidate(DOUBTFUL, {"rank": reference}))
            else:
                qualified.append(column)
        elif (
            is_numeric
            and (header or not any(table.headers))
            and (cells.n_unique() > 1 or vocabulary.says(header, vocabulary.SCORE))
        ):
            numeric[column] = cells
    plain = [cells for cells in numeric.values() if not cells.str.contains("[:/]").any()]
    measures = [_numbers(table, c, cells, alone=len(plain) < 2) for c, cells in numeric.items()]
    found += sorted(measures, key=lambda candidate: is_open(table, candidate))
    return (_with_qualified(table, qualified, found) if qualified else found) + past


def is_open(table: Table, candidate: Candidate) -> bool:
    """Whether nothing in the header says which end is the better one, as with a size or an age."""
    header = table.headers[table.find(candidate.options[candidate.shape], candidate.shape)]
    return bool(candidate.remark) and not vocabulary.says(header, vocabulary.MERIT)


def _numbers(table: Table, column: int, cells: pl.Series, *, alone: bool) -> Candidate:
    """A column of numbers that is not headed as places."""
    header, reference = table.headers[column], table.reference(column)
    counts = is_count(cells, len(table))
    if vocabulary.says(header, vocabulary.RANK):  # "rank_points" may be the rank by points
        words = vocabulary.words(header)
        is_score = words[-1] in vocabulary.SCORE and "ranking" in words and not counts
    else:
        is_merit = alone and vocabulary.says(header, vocabulary.MERIT) and not is_few_digits(cells)
        is_score = is_merit or vocabulary.says(header, vocabulary.SCORE)
    is_low = is_lower_better(table, column)
    if is_score:
        return Candidate(FAIR, {"rank" if is_low else "score": reference})
    is_tier = vocabulary.is_only(header, vocabulary.TIER) and not cells.str.contains("^0").any()
    if is_low or is_tier or 2 * cells.str.contains(_PLACED).sum() > len(cells):
        return Candidate(DOUBTFUL, {"rank": reference})
    if is_higher_better(header) and not vocabulary.says(header, vocabulary.RANK):
        return Candidate(DOUBTFUL, {"score": reference})
    is_cost = vocabulary.says(header, vocabulary.COST)
    if is_cost or (counts and not vocabulary.says(header, vocabulary.MERIT)):
        return Candidate(
            DOUBTFUL, {"rank": reference}, say("or ", Option("score"), ", if high is better")
        )
    return Candidate(
        DOUBTFUL, {"score": reference}, say("or ", Option("rank"), ", if low is better")
    )


def _with_qualified(table: Table, columns: list[int], others: list[Candidate]) -> list[Candidate]:
    """A "Home rank" may be a side column, so it wins only where the table bears it out."""

    def agrees(candidate: Candidate, option: str) -> bool:
        return agree(table, columns[0], table.find(candidate.options[option], option), option)

    def numbers_otherwise(candidate: Candidate) -> bool:
        if candidate.strength == PLAIN or "rank" not in candidate.options:
            return False
        column = table.find(candidate.options["rank"], "rank")
        header = table.headers[column]
        counts = bool(header and candidate.remark) and counts_the_rows(
            table.sample(column), len(table)
        )
        return (header == "#" or counts) and not agrees(candidate, "rank")

    scores = [r for r in others if r.strength == FAIR and "score" in r.options]
    is_main = (
        not scores
        or vocabulary.says(table.headers[columns[0]], vocabulary.OVERALL)
        or any(agrees(candidate, "score") for candidate in scores)
    )
    strength = LIKELY if is_main or len(columns) > 1 else FAIR
    others = [r._replace(strength=strength) if numbers_otherwise(r) else r for r in others]
    return [Candidate(strength, {"rank": table.reference(column)}) for column in columns] + others


def with_grades(table: Table, request: Request, free: list[int]) -> list[Candidate]:
    scale = [str(grade).upper() for grade in request.grades or ()]
    return [
        Candidate(PLAIN, {"grade": table.reference(column)})
        for column in free
        if 2 * (cells := table.sample(column).drop_nulls()).str.to_uppercase().is_in(scale).sum()
        > len(cells)
    ]
