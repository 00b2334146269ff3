"""The levelled mean: the least-squares fit of  position(x, l) + offset(l) ≈ score(x).

The offsets keep a selective list from punishing its members. They are fixed by
Σ length(l) × offset(l) = 0. With complete lists they are 0, and this is Borda's count.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from posim_nb.measures.consensus.votes import Votes
from posim_nb.measures.overlaps import overlap
from posim_nb.orders.arrays import Flags, Floats
from posim_nb.orders.rankings import Ranking

_PLACES = 9  # scores are rounded, so that equal ones tie


class Levelled(NamedTuple):
    score: Floats
    offset: Floats


def levelled_mean(held: Flags, positions: Floats) -> Levelled | None:
    """Return the fit, or None if the lists fall into sets that share no item.

    Both arrays have a row for each list. The linear system has an equation for each list, or
    for each item if those are fewer.

    >>> levelled_mean(np.ones((2, 2), bool), np.array([[0.25, 0.75], [0.5, 0.5]])).score
    array([0.375, 0.625])
    """
    lists, n = held.shape
    if held.all():
        return Levelled(positions.mean(axis=0).round(_PLACES), np.zeros(lists))
    lengths = held.sum(axis=1)
    if lists <= n:
        offset = _solved(*_equations(held, -positions))
    elif (score := _solved(*_equations(held.T, positions.T))) is not None:
        offset = (held @ score - positions.sum(axis=1)) / lengths
    else:
        offset = None
    if offset is None:
        return None
    offset -= lengths @ offset / lengths.sum()
    score = (positions.sum(axis=0) + offset @ held) / held.sum(axis=0)
    return Levelled(score.round(_PLACES), offset.round(_PLACES) + 0.0)


def _equations(held: Flags, values: Floats) -> tuple[Floats, Floats]:
    """Return the normal equations for r in  values[i, j] ≈ r[i] + c[j],  with c eliminated."""
    shares = held / held.sum(axis=0)
    matrix = np.diag(held.sum(axis=1)) - shares @ held.T
    return matrix, values.sum(axis=1) - shares @ values.sum(axis=0)


def _solved(matrix: Floats, right: Floats) -> Floats | None:
    """Return the solution that sums to 0. It is unique just if the lists are connected."""
    matrix = matrix + 1 / len(matrix)
    try:
        is_regular = np.linalg.cholesky(matrix).diagonal().min() > 1e-5
    except np.linalg.LinAlgError:
        return None
    return np.linalg.solve(matrix, right).astype(np.float64) if is_regular else None


def extremes(votes: Votes, fit: Levelled) -> tuple[Floats, Floats, Floats]:
    """Return each item's least and greatest levelled position, and √(Σ residual² / (lists − 1))."""
    levelled, held = votes.positions + fit.offset[:, None], votes.held
    squares = np.square(levelled - fit.score).sum(axis=0, where=held)
    others = held.sum(axis=0) - 1
    return (
        levelled.min(axis=0, where=held, initial=np.inf),
        levelled.max(axis=0, where=held, initial=-np.inf),
        np.sqrt(squares / np.where(others, others, np.nan)),
    )


def agreements(votes: Votes) -> Iterator[float]:
    """Yield for each list the share of its ordered pairs that the others' mean has the same way.

    A tie counts ½. The pairs are among the items that it really has and another list has too.
    It is NaN if there is no such pair, or if the other lists have no consensus.
    """
    shared = votes.listed.sum(axis=0) > 1
    is_tall = len(votes.items) > votes.n
    equations = _equations(votes.held.T, votes.positions.T) if is_tall else None
    known: dict[tuple[bytes, bytes], float] = {}  # many ballots are the same
    for k, (items, ranking) in enumerate(zip(votes.items, votes.rankings, strict=True)):
        key = votes.listed[k].tobytes(), votes.positions[k].tobytes()
        if key not in known or ranking.kind == "interval":
            kept, known[key] = np.flatnonzero(shared[items]), np.nan
            own = ranking.take(kept)
            if own.related:
                if equations and len(kept) == len(items):
                    score = _downdated(votes, k, *equations)
                else:
                    score = _refitted(votes, k)
                if score is not None:
                    pairs = overlap(own, Ranking.from_values(score[items[kept]])).pairs
                    known[key] = (pairs.agree + pairs.only_a / 2) / own.related
        yield known[key]


def _refitted(votes: Votes, k: int) -> Floats | None:
    """Return the scores that all the lists but k give."""
    others = np.arange(len(votes.items)) != k
    kept = votes.listed[others].any(axis=0)
    held, positions = votes.held[others][:, kept], votes.positions[others][:, kept]
    if (fills := votes.fills[others]).any() and not kept.all():
        # Each lost item shortens the tie at the bottom of a list that is filled.
        lowered = ~votes.listed[others][fills][:, kept] * (~kept).sum() / 2
        positions[fills] = (positions[fills] * votes.n - lowered) / kept.sum()
    if (fit := levelled_mean(held, positions)) is None:
        return None
    score = np.full(votes.n, np.nan)
    score[kept] = fit.score
    return score


def _downdated(votes: Votes, k: int, matrix: Floats, right: Floats) -> Floats | None:
    """Return `_refitted`, up to a constant, by taking list k out of the items' equations."""
    held, positions = votes.held[k], votes.positions[k]
    own_matrix, own_right = _equations(held[:, None], positions[:, None])
    score = _solved(matrix - own_matrix, right - own_right)
    return None if score is None else (score + np.pi).round(_PLACES)  # no tie on a rounding edge
