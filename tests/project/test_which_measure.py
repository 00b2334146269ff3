"""What the text of the which-measure notebook says is what its code gives."""

import re
from pathlib import Path

import nbformat
import polars as pl
import pytest

import posim_nb as ps

CELLS = nbformat.read(Path(__file__).parents[2] / "notebooks" / "which-measure.ipynb", 4).cells


def claims(made):
    cited, bought, titles, scores = map(made.get, ("cited", "bought", "titles", "scores"))
    shared = ps.compare(cited, bought).by_depth().filter(depth=20)["shared"].item()
    yield f"Only {shared} of the first 20"
    (_, ami, *_), (_, tau, tau_top, tau_bottom), (*_, top, bottom) = scores(
        ["ami", "tau_b", "rbo"],
        real=(cited, bought),
        top=(titles, titles[:20][::-1] + titles[20:]),
        bottom=(titles, titles[:-20] + titles[-20:][::-1]),
    ).rows()
    assert tau_top == tau_bottom
    yield f"falls to {top:.3f} for the top and stays at {bottom:.3f}"
    yield f"An AMI of {ami:.3f} beside a tau of {tau:.3f}"

    releases = ps.compare(made["old"], made["new"])
    losers = releases.by_item().filter(pl.col("loss") > 1e-12)["item"]
    assert releases.inversions == 0 and len(losers) == 10 and losers.str.starts_with("LT-").all()
    yield f"AMI is {releases.ami:.3f}"

    opposed, *_, closest = made["pairs"].sort("signed_nmi").iter_rows(named=True)
    yield "The closest pair is {a} and {b}, at {signed_nmi:.2f}".format(**closest)
    yield "The outline marks {a} and {b}".format(**opposed)
    yield f"still positive, at {opposed['ami']:.2f}"
    yield f"gives −{-opposed['signed_nmi']:.2f}"


@pytest.mark.slow
def test_every_figure_is_checked():
    made = {}
    exec("\n".join(cell.source for cell in CELLS if cell.cell_type == "code"), made)
    text = " ".join(cell.source for cell in CELLS if cell.cell_type == "markdown")
    for claim in claims(made):
        assert claim in text
        text = text.replace(claim, "", 1)
    assert not re.findall(r"\d\.\d+", text)
