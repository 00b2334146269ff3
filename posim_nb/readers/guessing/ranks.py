"""How a table could be a ranking: by numbers, bounds or grades, or as its rows run."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from posim_nb.readers.content import vocabulary as v
from posim_nb.readers.content.table import Table
from posim_nb.readers.guessing.evidence import Candidate, E
from posim_nb.readers.request import ROW_ORDER, Request
from posim_nb.readers.tables.grades import likely_order, own_scale, recognise
from posim_nb.readers.tables.notation import has_margins
from posim_nb.readers.tables.profile import PROSE, Profile, profile, year_in

_PLACED = r"^(?i:t|tier ?|#)\d|\d(st|nd|rd|th)$|^[🥇🥈🥉]"
_SERIAL = r"(?i)n[or°º]\.?|№"
_WHICH_RANK = v.TOTAL | v.PAST | v.TIME | {"this", "by", "in", "of", "on"}
# What is left in a line of a table that was not parted, of code or markup, or of wrapped prose.
_SYNTAX = r"[{}\t|]|[=<>\\].*[=<>\\]|[;:]$|;.*;|\w ?= ?\S|^[\w-]+: |^\S+,\S+$|^\p{Ll}\S*( \S+){6}"
_LOW_QUANTILE, _HIGH_QUANTILE = r"(?<![\d.])(0?2\.?5|0?5)(?!\d)", r"97\.?5|95(?!\d)"


class _OtherColumns:
    """What the other columns say about each, found in one pass over them."""

    def __init__(self, table: Table, free: list[int]) -> None:
        every = [profile(table, column) for column in range(table.width)]
        self.is_headed = sum(map(bool, table.headers)) > max(1, table.width / 2)
        self.headings = {" ".join(v.words(header)) for header in table.headers}
        self.latest = dict(sorted(map(year_in, table.headers)))
        first = next((p for p in every if not p.is_counter), every[0])
        self.is_timeline = first.is_time and first.kinds > max(3, 0.3 * len(first.cells))
        texts = (p for p in every[:30] if p.shape == "text" and not p.is_codes)
        names = (p for p in texts if p.is_alphabetical)
        self.is_alphabetical = any(p.filled.str.head(1).n_unique() > 4 for p in names)
        own = [p for c in free if (p := every[c]).header or not self.is_headed]
        own = [p for p in own if not (self.is_alphabetical and _counts_up(p))]
        own = [p for p in own if not (self.is_spread(p) or (p.says(v.RANK) and p.says(v.PAST)))]
        measures = [p for p in own if p.is_measure]
        self.has_sorted = any((p.trend if p.is_lower_better else -p.trend) > 0.8 for p in measures)
        self.numberings = [p for p in own if _counts_up(p) and not (p.is_ids or _is_index(p))]
        self.scales = {c: _scale(table, c, self.has_sorted) for c in free}
        graded = [every[c] for c, scale in self.scales.items() if _is_graded(every[c], scale)]
        self.rivals = measures + self.numberings + graded

    def is_spread(self, p: Profile) -> bool:
        """Whether a column holds margins of error, as "score_err" does beside "score"."""
        stem = re.fullmatch(r"(.+) err(or)?", " ".join(v.words(p.header)))
        return v.is_spread(p.header) or bool(stem and stem[1] in self.headings)


def _counts_up(p: Profile) -> bool:
    return p.is_counter and p.trend > 0


def _is_index(p: Profile) -> bool:
    """Whether a program numbered the rows, and no person, who would write No."""
    is_headed = p.says(v.COUNTER) and v.COUNTER.issuperset(v.words(p.header))
    return 0 in p.known[:1] or (is_headed and not re.fullmatch(_SERIAL, p.header))


def propose(table: Table, request: Request, free: list[int]) -> Iterator[Candidate]:
    others = _OtherColumns(table, free)
    for column in free:
        if others.scales[column]:
            yield from _grades(table, column, others)
        elif profile(table, column).is_numbers:
            yield from _numbers(table, column, others)


def _about(p: Profile, others: _OtherColumns) -> dict[E, float]:
    """The evidence that holds for numbers and grades alike."""
    stem, year = year_in(p.header)
    mean = p.says(v.MEAN) * (1 if v.ends_in(p.header, v.MEAN | v.RANK | v.SCORE) else 0.25)
    is_one_of_many = len(others.rivals) > 6 and len(v.words(p.header)) > 1 and not p.says(v.RANK)
    return {
        E.ALONE: all(each is p for each in others.rivals),
        E.TOTAL: (p.says(v.TOTAL) or mean) * (0.7 if is_one_of_many else 1),
        E.PAST: p.says(v.PAST) * (1 if p.says(v.RANK) else 0.4),
        E.OLDER: year and 1 - 1 / (1 + others.latest[stem] - year),
        E.SPREAD: others.is_spread(p),
        E.NO_HEADER: others.is_headed and not p.header,
        E.GAPS: max(0, 1 - p.fullness / 0.8),
        E.TIME: p.is_time,
        E.FLAG: p.is_flag and not p.says(v.SCORE),
        E.CONSTANT: p.kinds < 2 <= len(p.filled),
    }


def _numbers(table: Table, column: int, others: _OtherColumns) -> Iterator[Candidate]:
    """A column of numbers as a score and as a rank."""
    p = profile(table, column)
    is_rank, is_bare = _is_headed_places(p), v.is_only(p.header, v.RANK | v.SCORE)
    is_score = not is_rank and p.says(v.SCORE)
    is_metric = not is_rank and not is_score and v.says_high(p.header)
    is_high = is_score or is_metric or (not is_rank and p.says(v.MERIT))
    is_amount = is_high or p.is_lower_better or p.says(v.AMOUNT | v.TOTAL)
    is_counted = p.header == "#" or (p.is_places and p.is_whole)
    is_counted = is_counted or (not p.is_plain and p.share(_PLACED) > 0.5)
    is_places = is_rank or (is_counted and not is_amount)
    is_tier = v.is_only(p.header, v.TIER) and 0 not in p.known
    is_low = p.is_lower_better or is_places or is_tier
    is_confirmed = p in others.numberings and others.has_sorted
    is_serial = bool(re.fullmatch(_SERIAL, p.header))
    is_out_of_step = p.trend <= 0 and any(each.header for each in others.numberings)
    common = _about(p, others) | {
        E.RANK: is_rank and is_bare,
        E.SOME_RANK: (is_rank and not is_bare) or (p.header == "#") * (1 - p.is_counter / 2),
        E.SCORE: is_score and is_bare,
        E.SOME_SCORE: is_score and not is_bare,
        E.METRIC: is_metric,
        E.MERIT: is_high and not is_score and not is_metric,
        E.FAULT: p.is_lower_better,
        E.PLACES: is_places,
        E.CONFIRMED: is_confirmed and not is_rank,
        E.OUT_OF_STEP: is_rank and not is_bare and is_out_of_step,
        E.FEW_VALUES: p.is_few_digits and not is_tier,
        E.STARTS_AGAIN: is_places and (p.starts_again or p.share("^1$") > max(0.02, 5 / p.rows)),
        E.TIMELINE: (others.is_timeline and abs(p.trend) < 0.4) * (4.5 if is_rank else 1),
        E.NO_LEADERS: is_rank and lacks_leaders(p),
        E.ALPHABET: _counts_up(p) and others.is_alphabetical,
        E.COUNTER: (p.is_counter and _is_index(p) and not (is_rank or is_high))
        or 0.4 * (is_serial and not is_confirmed),
        E.IDS: p.is_ids or (is_serial and not p.is_places),
        E.OPEN: not is_low and not is_high,
    }
    # Rows are always sorted by their own numbers, so that proves nothing.
    is_row_number = _counts_up(p) and not (is_confirmed or (is_rank and not others.is_alphabetical))
    rising = 0 if is_row_number else p.trend * min(1, 2 * p.fullness)
    is_signed = (p.known < 0).any() and (p.known > 0).any()
    is_timed = not v.DURATION.isdisjoint(v.words(table.sheet or "")[:1])  # by its title
    against_low = 0 if p.says(v.COST) else -0.5 if is_timed else 1.5 if is_signed else 1
    low = {
        E.UPSIDE_DOWN: is_high and not is_low,
        E.LOW_FIRST: common[E.OPEN] * against_low,
        E.ONLY_RISES: common[E.OPEN] and common[E.ALONE] and rising > 0.8 and not is_signed,
    }
    for option, way, own in (("score", -1, {E.UPSIDE_DOWN: is_low}), ("rank", 1, low)):
        runs = {E.SORTED: max(0, way * rising), E.SORTED_WORST_FIRST: max(0, -way * rising)}
        yield Candidate({option: table.reference(column)}, common | own | runs)


def _is_headed_places(p: Profile) -> bool:
    """Whether a header's word for rank is meant so. A page rank and ranking points are scores."""
    if not p.says(v.RANK) or p.says(v.NOT_A_RANK) or "%" in p.header or p.share("%") > 0.25:
        return False
    if v.is_only(p.header, v.RANK):
        return p.share(r"^0[.,]\d*[1-9]") < 0.5
    if (p.known % 0.5).any() and p.share(r"^\d+$") < 0.5:  # among whole ranks, 1.002 is 1,002
        return False
    words = v.words(p.header)
    after = words[max(at for at, word in enumerate(words) if word in v.RANK) + 1 :]
    if after and after[0] not in _WHICH_RANK - v.TOTAL:
        return p.is_counter if p.says(v.SCORE | v.MERIT) else p.is_places
    is_signed = p.share(r"^[+−-]\d") > 0.25
    return not is_signed and (not p.says(v.SCORE | v.MERIT) or bool((p.known <= p.rows).any()))


def lacks_leaders(p: Profile) -> bool:
    """Whether the first places are missing, and rows with no rank that is known may hold them."""
    if not p.says(v.RANK) or not 0 < len(p.known) < len(p.values) or p.known.min() <= 1:
        return False
    if p.trend > 0:  # blanks above the first rank are read, if they leave it the next place
        return bool(0 < np.isfinite(p.values).argmax() != p.known[0] - 1)
    return bool(p.known.max() <= p.rows == len(p.values) >= len(p.known) + p.known.min() - 1)


def _scale(table: Table, column: int, has_sorted: bool) -> list[str]:
    """The column's grades, in their likely sequence, if it could hold grades."""
    p = profile(table, column)
    if (own := own_scale(table, column)) or not 0 < p.kinds <= max(12, len(p.filled) / 4):
        return own
    is_starred = p.shape == "number" and p.kinds < 12 and p.share(r"^\d ?[*★]+$") > 0
    is_digits = p.says(v.RANK) and p.is_few_digits and 1 < p.kinds == np.ptp(p.known) + 1 <= 5
    is_digits = is_digits and not p.starts_again and not (has_sorted and p.trend > 0)
    is_lettered = p.shape == "grade" or p.share(r"^[A-F]{1,3}\d?[+*-]*$") > 0.8
    return likely_order(p.filled)[:25] if is_lettered or is_digits or is_starred else []


def _is_graded(p: Profile, scale: list[str]) -> bool:
    """Whether the header or a mark such as + shows that A, B and C are no mere groups."""
    is_headed = p.says(v.GRADE - {"position", "pos", "place"})
    return bool(scale and (is_headed or re.search(r"[*+]|Q\d", "".join(scale))))


def _grades(table: Table, column: int, others: _OtherColumns) -> Iterator[Candidate]:
    """A column of grades, each way up."""
    p, scale, is_own = profile(table, column), others.scales[column], own_scale(table, column)
    is_usual, is_graded = bool(is_own or recognise(p.filled)), bool(is_own) or _is_graded(p, scale)
    is_open = not is_graded or (p.shape == "number" and not is_usual)
    common = _about(p, others) | {
        E.SCALE: is_graded and is_usual,
        E.GRADES: is_graded and not is_usual,
        E.SOME_RANK: v.is_only(p.header, v.RANK) and is_graded and (is_usual or is_open),
        E.IDS: p.says_id,
        E.OPEN: is_open,
    }
    common[E.ALONE] *= 1 if is_graded else 0.25
    options = {"grade": table.reference(column)}
    yield Candidate(options if is_usual else options | {"grades": scale}, common)
    yield Candidate(options | {"grades": scale[::-1]}, common | {E.UPSIDE_DOWN: not is_open})


def sequence(table: Table, request: Request, free: list[int]) -> Iterator[Candidate]:
    """The rows as they run, best first."""
    filled = [p for p in (profile(table, column) for column in range(table.width)) if p.shape]
    names = next((p for p in filled if p.shape != "number" and p.variety > 0.8), None)
    if names is None or len(table) < 2 or (names.is_punctuated and names.share(PROSE) > 0.5):
        return
    is_list = len(filled) == 1 and names.share(r"\p{L}") >= 0.8
    is_list = is_list and (names.share(_SYNTAX) - 0.25) * names.kinds <= 1
    if table.width == 1:
        yield from [Candidate({}, {E.LIST: True})] * is_list
        return
    evidence = {E.LIST: is_list, E.ALPHABET: names.is_alphabetical}
    evidence[E.SORTED_IN_TURN] = _is_sorted_in_turn([p for p in filled[:12] if p.is_measure])
    yield Candidate({"rank": ROW_ORDER}, {E.SEQUENCE: True, **evidence})


def _is_sorted_in_turn(measures: list[Profile]) -> bool:
    """Whether the rows are sorted by three measures in turn, as by gold, silver and bronze."""
    for trio in zip(measures, measures[1:], measures[2:], strict=False):
        rows = list(zip(*(np.nan_to_num(p.values).tolist() for p in trio), strict=True))
        is_tied = trio[0].variety <= 0.5 and not trio[0].says(v.SCORE)
        if is_tied and len(set(rows)) > trio[0].kinds + 2 and rows == sorted(rows, reverse=True):
            return True
    return False


def bounded(table: Table, request: Request, rankings: list[Candidate]) -> list[Candidate]:
    """The ranks and scores that the bounds could be about; or else the bounds themselves."""
    ends = [table.find(column, "bounds") for column in request.bound_columns]

    def fits(column: int) -> bool:
        if ends:
            return _lies_within(table, column, *ends)
        return has_own_margins(table, column) or bool(bounds_of(table, column))

    found = [
        each.plus({E.WITHIN_BOUNDS: True})
        for each in [each for each in rankings if not each.has(E.SEQUENCE)][:40]
        if each.shape in ("rank", "score") and fits(table.find(each.column, "bounds"))
    ]
    if found or not ends:
        return found
    p = profile(table, ends[0])
    option = "rank" if p.is_lower_better or p.says(v.RANK) else "score"
    return [Candidate({option: table.reference(ends[0])}, {E.WITHIN_BOUNDS: True})]


def bounds_of(table: Table, column: int) -> list[int]:
    """Two columns that are headed as a lower and an upper end, and hold this one between them."""

    def headed(words: frozenset[str], quantile: str) -> list[int]:
        return [
            at
            for at, header in enumerate(table.headers)
            if at != column and (v.says(header, words) or re.search(quantile, header))
        ]

    lows, highs = headed(v.LOWER, _LOW_QUANTILE), headed(v.UPPER, _HIGH_QUANTILE)
    pairs = [[low, high] for low in lows for high in highs if low < high][:20]
    return next((pair for pair in pairs if _lies_within(table, column, *pair)), [])


def has_own_margins(table: Table, column: int) -> bool:
    """Whether a column's cells, or those next to them, give its margins."""
    return has_margins(table.sample(column)) or margins_of(table, column) is not None


def margins_of(table: Table, column: int) -> int | None:
    """The next column, if it holds the margins of this one, as +5/-4 or ±5."""
    if column + 1 == table.width:
        return None
    cells = table.sample(column + 1).drop_nulls()
    is_margins = 2 * cells.str.contains(r"^(±|\+/?-|[+-] ?[\d.,]+ ?/ ?[+−-])").sum() > len(cells)
    return column + 1 if is_margins else None


def _lies_within(table: Table, column: int, low: int, high: int) -> bool:
    middle, start, end = (profile(table, c).values for c in (column, low, high))
    known = ~np.isnan(middle + start + end)
    inside = (np.minimum(start, end) <= middle) & (middle <= np.maximum(start, end))
    return bool(known.any() and inside[known].mean() >= 0.9)
