"""Every piece of evidence about a reading, with its weight. A reading weighs their sum."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Any

from posim_nb.readers.request import SHAPES

ENOUGH = 3
"""A reading is picked if it weighs this much,"""
MARGIN = 2
"""and leads by this much every reading that gives another order."""
PLAIN = 10
"""From this weight on, a pick needs no reason, and the other file has no say."""


class E(Enum):
    """A weight, and the reason in words."""

    GIVEN = 30, "it was asked for"
    OTHER_FILE = 7, "the other file is read in that way"
    OTHER_WAY_UP = -5, "the other file is read the other way up"
    IN_A_HIERARCHY = -8, "it spells out a hierarchy"
    UNLIKELY_SHAPE = -3, "it leaves most items unrelated"
    LESSER_NAMES = -1, "another column is likelier to name the items"  # times the difference
    NO_NAMES = -3, "no column names the items"
    REMEDY = -0.25, "it is a later remedy"

    # The header of a column that could rank.
    RANK = 13, "it is headed as the rank"
    SOME_RANK = 9, "it is headed as a rank"
    SCORE = 10, "it is headed as the score"
    SOME_SCORE = 4, "it is headed as a score"
    METRIC = 3.5, "it is headed as a measure of success"
    TOTAL = 3, "it is headed as the total"
    MERIT = 2, "it is headed as a merit"
    FAULT = 1, "it is headed as a fault or a time"
    PAST = -12, "it is an earlier state"
    OLDER = -1, "a later year has a column too"
    SPREAD = -12, "it holds margins of error"
    NO_HEADER = -10, "it alone has no header"

    # Its cells.
    SORTED = 6, "the rows are sorted by it"
    SORTED_WORST_FIRST = 3.5, "the rows are sorted by it, from the other end"
    ALONE = 4, "no other column can rank"
    PLACES = 2, "it holds places"
    CONFIRMED = 8, "a sorted measure bears it out"
    WITHIN_BOUNDS = 20, "it lies within the bounds"
    GAPS = -4, "many rows have no value"
    FEW_VALUES = -1.5, "it has few different values"
    STARTS_AGAIN = -3, "it starts again from 1"
    OUT_OF_STEP = -11, "the rows are numbered in another sequence"
    TIMELINE = -4, "the rows are dates or years"
    NO_LEADERS = -12, "the first rows have no rank"
    ALPHABET = -13, "it follows the alphabet"
    COUNTER = -10, "it numbers the rows"
    TIME = -14, "it holds years or dates"
    IDS = -14, "it holds ids or coordinates"
    FLAG = -12, "it holds only 0 and 1"
    CONSTANT = -8, "it is the same in every row"

    # Which end is better.
    OPEN = 0, "nothing says which end is better"
    LOW_FIRST = -2, "high is usually better"
    ONLY_RISES = 2, "the only measure rises down the rows"
    UPSIDE_DOWN = -18, "the other end is usually better"

    # Grades, and the rows' own sequence.
    SCALE = 6, "its grades are on a usual scale"
    GRADES = 4.5, "it holds grades"
    LIST = 5, "the table is a list of names"
    SORTED_IN_TURN = 9, "the rows are sorted by several columns in turn"
    SEQUENCE = -0.5, "the rows may be listed best first"

    # A column that could name the items.
    NAMES = 4, "it is headed as names"
    TEAMS = 2.5, "it is headed as teams"
    INDEX = 2, "it is a frame's index"
    FIRST = 2, "it is the first of its kind"
    SOME_NAMES = 1.5, "it is headed as names of something"
    SORTED_NAMES = 0.5, "the rows are in its alphabetical order"
    PLACE_NAMES = 0.5, "it is headed as places"
    OTHER_FILES_ITEMS = 6, "it holds the other file's items"
    OTHER_FILES_HEADER = 3, "it is headed as the other file's items are"
    CODES = -2.5, "it holds codes"
    NUMBERS = -7, "it holds numbers"
    REPEATS = -9, "its values repeat"
    ASIDE = -7, "it holds remarks, addresses or dates"

    # Parents and other links.
    REFERS = 11, "its values are another column's"
    ENDS = 6, "the headers name the ends of links"
    PARENT = 2.5, "it is headed as parents"
    CHILD = 3, "the items are headed as children"
    HINT = 1, "it is headed as a reference"
    ONE_PARENT = 2, "each item has one parent"
    PAIRS = 2, "the table holds little but pairs"
    MATRIX = 12, "the table is a matrix of links"
    WIDE_TOP = -4, "more items are at the top than at the bottom"
    FEW_LINKS = -8, "it leaves many rows without a parent"
    LESSER_LINKS = -5, "other columns give more links, or are likelier ids"
    CYCLES = -12, "its links lie on cycles"
    ONLY_ROOTS = -11, "it names only roots, as a column of groups does"
    SMALL_NUMBERS = -15, "small numbers are among the ids by chance"

    # Paths, levels and codes.
    PATHS = 13, "it holds paths"
    NUMBERED_LEVELS = 13, "the headers number the levels"
    STAIRS = 13, "each row has one name, in the column of its level"
    ID_PATHS = 11, "it holds paths of the ids"
    CODE_TREE = 11, "its codes begin one another"
    CODE_LEVELS = 9, "each column's codes begin the next one's"
    LINEAGES = 11, "it holds lineages"
    DEPTHS = 8, "it says how deep each row lies"
    NESTED = 2, "each value lies under one value of the column before"
    DEEP = 4, "several levels nest"
    GROUPS = 2.5, "a level is headed as a group"
    DOUBTFUL = -9, "the pattern may be an accident"
    SCORED = -5, "the table has measures too"

    def __init__(self, weight: float, reason: str) -> None:
        self.weight, self.reason = weight, reason


@dataclass(frozen=True, repr=False)
class Candidate:
    """Options for `read`, and how far each piece of evidence applies: mostly 0 or 1."""

    options: dict[str, Any]
    evidence: Mapping[E, float]

    @cached_property
    def weight(self) -> float:
        return round(sum(each.weight * float(how) for each, how in self.evidence.items()), 6)

    @property
    def shape(self) -> str | None:
        return next((shape for shape in SHAPES if shape in self.options), None)

    @property
    def column(self) -> Any:
        """The column or columns that order the items."""
        return self.options.get(str(self.shape))

    def has(self, evidence: E) -> bool:
        return bool(self.evidence.get(evidence))

    def reason(self) -> str:
        """The weightiest reason for it."""
        weights = {each: each.weight * float(how) for each, how in self.evidence.items()}
        found = (each for each in weights if weights[each] > 0 and each is not E.GIVEN)
        best = max(found, key=weights.__getitem__, default=None)
        return best.reason if best else ""

    def plus(self, evidence: Mapping[E, float], **options: Any) -> Candidate:
        return Candidate(self.options | options, {**self.evidence, **evidence})


def likeliest_first(found: list[Candidate]) -> list[Candidate]:
    return sorted(found, key=lambda candidate: -candidate.weight)
