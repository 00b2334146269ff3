"""The classical distances between two orders. Each is exact, or an error that gives its bounds.

Kendall's distance and the footrule of two rankings have closed forms. Other orders are split into
groups that can be solved apart, each by an integer program of up to 64 items. A Hausdorff distance
needs a total order on one side for that (for Kendall, any ranking). Otherwise every extension is
tried, which reaches 12 to 14 items in a bushy tree.

`structural` is a maximum matching for a total order and one that is no larger. Otherwise it tries
bounds, which meet for two forests of one shape, and then an integer program of up to 64 items and
5,000 pairs of links.

A larger problem is still solved if the quick bounds meet. Dominance orders of over 3,000 items get
only those, as do diagrams of over 1,000,000 links in `structural`, rankings aside.

`time_limit` covers building the model and solving it. Single passes over the input are never cut
short, so very large orders can overrun it by a few times what `compare` takes.

>>> import posim_nb as ps
>>> ps.distances.kendall(["a", "b", "c"], ["c", "a", "b"])
2
"""

from __future__ import annotations

from posim_nb.errors import InputError, check_option, warn
from posim_nb.matching.alignment import Alignment, align, side_names
from posim_nb.matching.crosswalk.reading import Renames
from posim_nb.matching.kinds import MATCHES
from posim_nb.measures.classical import distance as _exact
from posim_nb.measures.classical.bounds import Deadline, check_time_limit
from posim_nb.orders.given import OrderLike, as_order
from posim_nb.orders.order import Order

__all__ = ["footrule", "kendall", "structural"]


def __dir__() -> list[str]:
    return __all__


def kendall(
    a: OrderLike,
    b: OrderLike,
    *,
    kind: str = "nearest",
    items: str = "common",
    match: str = "auto",
    rename: Renames | None = None,
    time_limit: float = 10,
) -> int:
    """Kendall's distance: the number of pairs that two total orders put in opposite ways.

    Other orders are compared through their extensions, the total orders that keep all their
    relations. `kind="nearest"` is the least distance between an extension of each.
    `kind="hausdorff"` is the greatest from an extension of either to the closest of the other.

    Rankings, tied or not, take O(n log n). Other orders may need a search: if it is too large,
    or outlasts `time_limit` seconds, an InputError gives the bounds that were proved.
    `items`, `match` and `rename` are as in `compare`.

    >>> tied, ranked = [{"a", "b", "c"}, "d"], ["a", "b", "d", "c"]
    >>> kendall(tied, ranked), kendall(tied, ranked, kind="hausdorff")
    (1, 4)
    """
    check_option("kind", kind, _exact.KINDS)
    pair = _aligned(a, b, items, match, rename)
    return _solve(f"kendall_{kind}", pair.a, pair.b, time_limit)


def footrule(
    a: OrderLike,
    b: OrderLike,
    *,
    kind: str = "nearest",
    items: str = "common",
    match: str = "auto",
    rename: Renames | None = None,
    time_limit: float = 10,
) -> int:
    """Spearman's footrule: the sum over the items of the difference in position.

    The options and the limits are those of `kendall`. The nearest footrule of a total order
    against an interval order takes O(n log n) too.

    >>> footrule(["a", "b", "c"], ["c", "a", "b"])
    4
    """
    check_option("kind", kind, _exact.KINDS)
    pair = _aligned(a, b, items, match, rename)
    return _solve(f"footrule_{kind}", pair.a, pair.b, time_limit)


def structural(
    a: OrderLike,
    b: OrderLike,
    *,
    items: str | None = None,
    match: str = "auto",
    rename: Renames | None = None,
    time_limit: float = 10,
) -> int:
    """The fewest links to add and remove so that the two Hasse diagrams have the same shape.

    Names play no part: both orders are taken whole, and the smaller is padded with unrelated
    items. Pass `items="common"`, or another choice of `compare`, to match the items first.
    A search that is too large, or outlasts `time_limit` seconds, ends in an InputError that
    gives the bounds that were proved.

    >>> structural(["a", "b", "c"], ["x", {"y", "z"}])
    2
    """
    if items is not None:
        pair = _aligned(a, b, items, match, rename)
        return _solve("structural", pair.a, pair.b, time_limit)
    check_option("match", match, MATCHES)
    if rename is not None:
        raise InputError(
            'Names play no part in structural(), so rename= does nothing. Add items="common" '
            "to compare the shapes of the shared items."
        )
    return _solve("structural", as_order(a, "a"), as_order(b, "b"), time_limit)


def _aligned(
    a: OrderLike, b: OrderLike, items: str, match: str, rename: Renames | None
) -> Alignment:
    pair = align(a, b, items=items, match=match, rename=rename)
    for caution in pair.matching.cautions:
        warn(caution)
    return pair


def _solve(measure: str, a: Order, b: Order, time_limit: float) -> int:
    seconds = check_time_limit(time_limit)
    if refusal := _exact.refusal(measure, a.structure, b.structure, side_names(a, b)):
        raise InputError(f"{refusal} Remove a link of each cycle, or use ps.compare.")
    bounds = _exact.search(measure, a.structure, b.structure, Deadline(seconds))
    if bounds.exact:
        return bounds.low
    remedy = "Compare a part with restricted()" if bounds.obstacle else "Allow more time"
    raise InputError(
        f"The {_exact.TITLES[measure]} was not found exactly. {bounds.explanation(seconds)} "
        f"{remedy}, or use ps.compare, which needs no search."
    )
