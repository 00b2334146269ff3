"""Two sets of orders in short: the means over the groups, and the groups that differ most."""

from __future__ import annotations

import polars as pl

from posim_nb.messages import count, some
from posim_nb.wording.blocks import Block, Bullets, Hints, Table, Verdict
from posim_nb.wording.prose import percent
from posim_nb.wording.scores import LABELS, figure

_SHOWN = 5
_HANDFUL = 10  # items: on fewer, a group's AMI is mostly chance


def short_form(
    names: tuple[str, str],
    table: pl.DataFrame,
    means: pl.DataFrame,
    where: str = "Every group is a row of .table, and [group] gives its comparison.",
    top: int | None = None,
) -> list[Block]:
    """Return the answer. `where` tells how to see every group."""
    both = table.filter(pl.col("coverage_a").is_not_null())
    opening = f"{names[0]} and {names[1]}, compared in {count(both.height, 'group')}"
    if both.is_empty():
        nothing = Verdict(f"{names[0]} and {names[1]} have no group in common.")
        return [nothing, *_gaps(names, table)]
    shares = [float(both[f"coverage_{side}"].to_numpy().mean()) for side in "ab"]
    sharing = (
        f"On average they share {percent(shares[0], 1)} of {names[0]}'s items and "
        f"{percent(shares[1], 1)} of {names[1]}'s. AMI and tau are of the compared items alone."
    )
    means = means.filter(pl.col("groups") > 0)
    rows = [
        [LABELS[key], figure(mean), "–" if k < 2 else f"{figure(low)} to {figure(high)}", f"{k:,}"]
        for key, mean, low, high, k in means.rows()
    ]
    # Where the lists hold mostly different items, that is how they differ, and only RBO sees it.
    by = "rbo" if min(shares) < 0.5 and both["rbo"].count() else "ami"
    scored, besides = both.filter(pl.col(by).is_not_nan()), [sharing] * (min(shares) < 1)
    large, among = scored.filter(pl.col("n") >= _HANDFUL), ""
    if few := both.filter(pl.col("ami").is_not_nan(), pl.col("n") < _HANDFUL).height:
        besides.append(
            f"In {count(few, 'group')}, AMI and tau rest on under {_HANDFUL} items. Each group "
            "counts the same in the means."
        )
    if by == "ami" and 1 < large.height < scored.height:
        scored, among = large, f" in those of {_HANDFUL} items or more"
    if scored.height > 1:
        low, high = map(figure, scored[by].sort()[[0, -1]])
        span = f"is always {low}" if low == high else f"runs from {low} to {high}"
        opening += f": {by.upper()} {span}{among}"
    if top is not None and top >= table.height:
        scored = both  # every group was asked for
    return [
        Verdict(f"{opening}.", besides),
        Table(["Over the groups", "Mean", "95% interval", "Groups"], rows, numeric=(1, 2, 3)),
        _least_alike(scored, by, list(means["measure"]), top or _SHOWN),
        *_gaps(names, table),
        Hints([where]),
    ]


def _least_alike(rows: pl.DataFrame, by: str, keys: list[str], most: int) -> Table:
    """Return the table of the groups that differ most.

    AMI does not see direction, so a group whose tau is negative comes first.
    """
    key, title = pl.col(by), f"Least alike, by {by.upper()}"
    if by == "ami":
        key = pl.when(pl.col("tau") < 0).then(-key.abs()).otherwise(key)
    first = rows.sort(key, nulls_last=True, maintain_order=True).head(most).rows(named=True)
    heads = [title, "Items compared", *({"tau": "Tau"}.get(key, key.upper()) for key in keys)]
    cells = [[row["group"], f"{row['n']:,}", *(figure(row[k]) for k in keys)] for row in first]
    return Table(heads, cells, numeric=range(1, len(heads)))


def _gaps(names: tuple[str, str], table: pl.DataFrame) -> list[Block]:
    """Return a line for each kind of group that has no AMI."""
    is_alone, ami = pl.col("coverage_a").is_null(), pl.col("ami")
    kinds = {
        f"only in {name}": is_alone & (pl.col("note") == only(name))
        for name in dict.fromkeys(names)
    }
    kinds["with too little in common"] = ~is_alone & ami.is_null()
    kinds["where it is undefined, as when all is tied"] = ami.is_nan()
    found = {words: table.filter(test)["group"] for words, test in kinds.items()}
    lines = [
        f"{count(len(g), 'group')} {words}: {some(g)}." for words, g in found.items() if len(g)
    ]
    return [Bullets("With no AMI", lines)]


def only(name: str) -> str:
    return f"Only {name} has this group."
