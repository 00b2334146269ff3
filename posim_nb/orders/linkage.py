"""A dendrogram from scipy's linkage matrix, or from a fitted scikit-learn clustering."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from posim_nb.errors import InputError
from posim_nb.messages import Note, caution, count, note, some
from posim_nb.orders.arrays import Floats
from posim_nb.orders.details import Details
from posim_nb.orders.forest import Forest
from posim_nb.orders.inputs import Parts, as_list, count_items
from posim_nb.orders.limits import check_items
from posim_nb.orders.unnamed import tree_parts

_SAME_HEIGHT = 1e-12  # relative: equal distances differ by this much after rounding
_REMEDY = "Pass what scipy's linkage() returns, or a fitted AgglomerativeClustering."


def is_linkage(given: Any) -> bool:
    """Whether it is a fitted clustering, or an array that is a sound linkage matrix."""
    if isinstance(given, np.ndarray) and given.dtype.kind in "fiu" and given.shape[1:] == (4,):
        return len(given) > 0 and fault_in(given.astype(np.float64)) is None
    return hasattr(given, "children_")


def fault_in(matrix: Floats) -> str | None:
    """Why four columns are no linkage matrix, or None if they are one."""
    n = len(matrix) + 1
    if fault := _fault_in_merges(matrix[:, :2], n):
        return fault
    sizes = np.append(np.ones(n), matrix[:, 3])[matrix[:, :2].astype(np.int64)].sum(axis=1)
    for row in np.flatnonzero(sizes != matrix[:, 3])[:1]:
        return f"row {row} counts {matrix[row, 3]:g} leaves, but joins {sizes[row]:g}"
    for row in np.flatnonzero(np.isnan(matrix[:, 2]))[:1]:
        return f"row {row} has no height"
    return None


def _fault_in_merges(merges: Floats, n: int) -> str | None:
    made = n + np.arange(len(merges))[:, None]
    exists = (merges >= 0) & (merges < made) & (merges == np.floor(merges))
    for row, column in np.argwhere(~exists)[:1]:
        return f"row {row} joins {merges[row, column]:g}, which is no leaf and no earlier cluster"
    for cluster in np.flatnonzero(np.bincount(merges.astype(np.int64).ravel()) > 1)[:1]:
        return f"cluster {cluster} is joined twice"
    return None


def refuse_merges(edges: object) -> None:
    """Refuse a linkage that was given as a list of links: its rows hold pairs of siblings."""
    rows = edges if isinstance(edges, np.ndarray) else None
    if isinstance(edges, list) and edges and isinstance(edges[0], list) and len(edges[0]) == 4:
        rows = np.array([row for row in edges if isinstance(row, list) and len(row) == 4], object)
    if rows is None or rows.ndim != 2 or rows.shape[1] not in (2, 4) or rows.size < 4:
        return
    try:
        merges = rows[:, :2].astype(float)
    except (TypeError, ValueError):
        return
    if rows.dtype.kind not in "US" and not _fault_in_merges(merges, len(merges) + 1):
        is_pairs = rows.shape[1] == 2
        what = "scikit-learn's children_" if is_pairs else "a scipy linkage matrix"
        raise InputError(
            f"This looks like {what}, not a list of links: each row holds the two clusters that "
            "were merged. Pass the matrix, or the fitted clustering, to Order.from_linkage."
            + (" If the rows are links after all, pass them as a list." if is_pairs else "")
        )


def linkage_parts(linkage: Any, labels: Iterable[Hashable] | None) -> Parts:
    """A dendrogram's parts. The rows are its leaves. A merge at its parent's height is no clade."""
    merges, heights, n = _merges(linkage)
    check_items(2 * n)
    parent = np.full(n + len(merges), -1)
    parent[merges.astype(np.int64)] = n + np.arange(len(merges))[:, None]
    forest, notes = Forest(parent), list[Note]()
    if heights is None:
        remedy = "Fit with compute_distances=True to have tied merges taken as one."
        notes.append(note(f"The clustering kept no heights, so each merge is a clade. {remedy}"))
    else:
        upper = parent[n:] - n
        level = (upper >= 0) & _same(heights, heights[np.maximum(upper, 0)])
        forest = forest.take(np.append(np.arange(n), n + np.flatnonzero(~level)))
        notes += _on_ties(heights, int(level.sum()), getattr(linkage, "linkage", None) == "single")
    details = Details(notes=tuple(notes), read_as="a dendrogram")
    return tree_parts(forest, dict(enumerate(_leaf_names(labels, n))), np.arange(n), details)


def _merges(linkage: Any) -> tuple[Floats, Floats | None, int]:
    """The two clusters that each step joins, the steps' heights, and the number of leaves."""
    if hasattr(linkage, "children_"):
        merges = np.asarray(linkage.children_, dtype=np.float64).reshape(-1, 2)
        heights, n = getattr(linkage, "distances_", None), getattr(linkage, "n_leaves_", None)
        n = len(merges) + 1 if n is None else int(n)
        fault = _fault_in_merges(merges, n)
    elif hasattr(linkage, "fit"):
        raise InputError(f"This {type(linkage).__name__} holds no tree: is it fitted? {_REMEDY}")
    else:
        try:
            matrix = np.asarray(linkage, dtype=np.float64)
        except (TypeError, ValueError):
            kind = type(linkage).__name__
            raise InputError(f"This {kind} is no matrix of numbers. {_REMEDY}") from None
        if matrix.shape[1:] != (4,) or not len(matrix):
            shape = f"A linkage matrix has the shape (n − 1, 4), and this has {matrix.shape}."
            raise InputError(f"{shape} {_REMEDY}")
        merges, heights, n, fault = matrix[:, :2], matrix[:, 2], len(matrix) + 1, fault_in(matrix)
    if fault:
        raise InputError(f"This is no linkage: {fault}. {_REMEDY}")
    return merges, heights, n


def _same(x: Floats, y: Floats) -> Any:
    return np.isclose(x, y, rtol=_SAME_HEIGHT, atol=0)


def _on_ties(heights: Floats, level: int, is_single: bool) -> list[Note]:
    """A warning if merges tie in height, since the tree may then depend on the rows' sequence.

    Equal rows tie at height 0, where every sequence gives the same tree.
    """
    notes = []
    if level:
        notes.append(note(f"Made no clade of {count(level, 'merge')} at the parent's own height."))
    rising = np.sort(heights[heights != 0])
    if (tied := int(_same(rising[1:], rising[:-1]).sum())) and not is_single:
        notes.append(
            caution(
                f"{tied:,} of {count(len(heights), 'merge')} tie in height with an earlier one. "
                "Unless the linkage is single, the same rows in another sequence may give "
                "another tree."
            )
        )
    return notes


def _leaf_names(labels: Iterable[Hashable] | None, n: int) -> list[Hashable]:
    """Return the labels, checked to be n and distinct, or else the numbers from 0."""
    if labels is None:
        return list(range(n))
    names = as_list(labels, "a list of labels", ordered=True)
    if len(names) != n:
        raise InputError(
            f"There are {count(len(names), 'label')} for {n:,} leaves. Give one for each row that "
            "was clustered."
        )
    if count_items(names) < n:
        repeated = [name for name, times in Counter(names).items() if times > 1]
        raise InputError(
            f"Each leaf needs a label of its own, but these repeat: {some(repeated)}. If they are "
            "classes, leave labels= out, and compare with "
            'Order.from_edges((f"class {c}", row) for row, c in enumerate(classes)).'
        )
    return names
