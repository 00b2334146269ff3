"""Near misses among the items that found no partner. They are offered, never applied."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np
import polars as pl
from rapidfuzz import fuzz, process

from posim_nb.errors import InputError, check_whole
from posim_nb.matching.paired import Paired
from posim_nb.matching.pairs import Pairs
from posim_nb.matching.text.loose import loose_key
from posim_nb.orders.arrays import Floats, Ints
from posim_nb.orders.order import Order

_MOST_PAIRS = 2_000_000_000
_BLOCK = 20_000_000  # scores held at once
_CUTOFF = 80
_SAME_MAIN_TITLE = 90.0
_SUBTITLE = re.compile(r"\s*\(.*?\)|(:| [-–—] ).*")


class Suggested(NamedTuple):
    pairs: Pairs
    similarity: Floats
    reasons: pl.Series


def suggest(paired: Paired, candidates: int | None = None) -> pl.DataFrame:
    """The columns a, b, similarity (0 to 1), label_a, label_b and reason."""
    (i, j), similarity, reasons = suggested(paired, candidates)
    return pl.DataFrame(
        {
            "a": pl.Series(paired.a.named(i), dtype=pl.String),
            "b": pl.Series(paired.b.named(j), dtype=pl.String),
            "similarity": similarity,
            "label_a": paired.a.labels().gather(i),
            "label_b": paired.b.labels().gather(j),
            "reason": reasons,
        }
    )


def suggested(paired: Paired, candidates: int | None = None) -> Suggested:
    most = 1 if candidates is None else check_whole("candidates", candidates, 1)
    found_a, found_b = paired.unranked_opposite
    in_a = _labels(paired.a, paired.alone[0], found_a)
    in_b = _labels(paired.b, paired.alone[1], found_b)
    if len(in_a) * len(in_b) > _MOST_PAIRS:
        raise InputError(
            f"{len(in_a):,} and {len(in_b):,} unmatched names are too many to search: the limit is "
            f"{_MOST_PAIRS:,} pairs. Check that both sides use the same kind of name."
        )
    items_a, items_b = list(in_a), list(in_b)
    refused = set(zip(*paired.decisions.pairs(same=False), strict=True))
    rows: dict[tuple[int, int], float] = {}
    taken_a, taken_b = Counter[int](), Counter[int]()
    found = _candidates(list(in_a.values()), list(in_b.values()))
    for score, i, j in sorted(found, key=lambda found: (-found[0], found[1:])):
        pair = paired.a.number(items_a[i]), paired.b.number(items_b[j])
        if taken_a[i] < most and taken_b[j] < most and pair not in rows and pair not in refused:
            taken_a[i] += 1
            taken_b[j] += 1
            rows[pair] = round(score / 100, 3)
    reasons = pl.Series(["similar spelling"] * len(rows), dtype=pl.String)
    return Suggested(Pairs.of(rows), np.array([*rows.values()], dtype=np.float64), reasons)


def _labels(order: Order, alone: Ints, found: frozenset[Hashable]) -> dict[str, str]:
    """The text of each unmatched item. Ids that look alike have nothing to do with each other."""
    labels = {order.names[i]: order.label(i) for i in alone.tolist()}
    return {
        item: label
        for item, label in labels.items()
        if isinstance(item, str) and item not in found and re.search(r"[^\W\d_]", label)
    }


def _words(text: str) -> list[str]:
    plain = re.sub("[\u0300-\u036f'’]", "", unicodedata.normalize("NFKD", text)).casefold()
    return [word for word in re.findall(r"[^\W_]+", plain) if word not in ("the", "and")]


def _candidates(a: list[str], b: list[str]) -> Iterator[tuple[float, int, int]]:
    if not a or not b:
        return
    words_a, words_b = list(map(_words, a)), list(map(_words, b))
    # "Journal of" makes any two titles look alike, so the rarer words must be close as well.
    times = Counter(word for words in words_a + words_b for word in set(words))
    common = {word for word, seen in times.items() if seen > max(10, (len(a) + len(b)) / 50)}

    def rare(words: list[str]) -> str:
        return " ".join(word for word in words if word not in common) or " ".join(words)

    def digits(words: list[str]) -> list[str]:
        return re.findall(r"\d+", " ".join(words))

    for arrange in (list, sorted):  # as written, and with the words in any order
        texts_a, texts_b = ([" ".join(arrange(w)) for w in side] for side in (words_a, words_b))
        step = max(1, _BLOCK // len(b))
        for start in range(0, len(a), step):
            block = texts_a[start : start + step]
            scores = process.cdist(block, texts_b, score_cutoff=_CUTOFF, dtype=np.float32)
            for row in np.flatnonzero(scores.any(axis=1)).tolist():
                near = np.flatnonzero(scores[row])
                for j in near[np.argsort(-scores[row, near], kind="stable")[:10]].tolist():
                    x, y = words_a[start + row], words_b[j]
                    score = min(scores[row, j], fuzz.ratio(rare(arrange(x)), rare(arrange(y))))
                    # Series 1 is not Series 2, however many letters they share.
                    if score >= _CUTOFF and not (
                        digits(x) and digits(y) and digits(x) != digits(y)
                    ):
                        yield float(score) * (1 if arrange is list else 0.95), start + row, j
    yield from _same_main_title(a, b)


def _same_main_title(a: list[str], b: list[str]) -> Iterator[tuple[float, int, int]]:
    """One publisher adds a subtitle or an acronym that the other leaves out."""
    holders: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, labels in enumerate((a, b)):
        for i, label in enumerate(labels):
            holders[loose_key(_SUBTITLE.sub("", label) or label)][side].append(i)
    for in_a, in_b in holders.values():
        if len(in_a) == len(in_b) == 1 and not all(map(_SUBTITLE.search, (a[in_a[0]], b[in_b[0]]))):
            yield _SAME_MAIN_TITLE, in_a[0], in_b[0]
