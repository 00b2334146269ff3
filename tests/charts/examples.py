"""One chart of each kind, with names that try to be markup."""

import warnings
from functools import cache

import posim_nb as ps

NAMES = [
    "level_swaps",
    "decay",
    "decay_panels",
    "overlap",
    "significance",
    "loss",
    "matrix",
    "depth",
    "trajectories",
    "joined",
]


@cache
def charts():
    tree = ps.datasets.binary_tree(5)
    ranking = ps.Order.from_sequence([f"<b>{k}</b>" for k in range(30)])
    result = ps.compare(ranking, ps.shuffle(ranking, 0.5))
    decay = ps.experiments.decay(tree, repeats=4)
    orders = {"<b>x</b>": ranking, "reverse": ranking.reversed(), "apart": list("abc")}
    with warnings.catch_warnings(action="ignore", category=ps.PosimWarning):
        pairs = ps.compare_all(orders | {"near": ps.shuffle(ranking, 0.3)})
    made = [
        ps.charts.level_swaps(ps.experiments.level_swaps(tree)),
        ps.charts.decay(decay),
        ps.charts.decay(decay, measures=["nmi", "inversions"]),
        ps.charts.overlap(ps.experiments.overlap(tree, repeats=20)),
        ps.charts.significance(result.significance()),
        ps.charts.loss(result),
        ps.charts.matrix(pairs),
        ps.charts.depth(result.by_depth()),
        ps.charts.trajectories({"<b>x</b>": ranking, "later": ps.shuffle(ranking, 0.5)}),
        ps.charts.decay(decay).properties(width=200) | ps.charts.loss(result, top=3),
    ]
    return dict(zip(NAMES, made, strict=True))
