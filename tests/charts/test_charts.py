"""Charts as Altair objects and as files."""

import base64
import copy
import json
import pickle

import altair as alt
import numpy as np
import pytest

import posim_nb as ps
from posim_nb import palette
from posim_nb.charts.heat_maps import similar_together
from tests.charts.examples import NAMES, charts

LAB = "application/vnd.vegalite.v5+json"


def settings():
    return (
        alt.renderers.active,
        alt.data_transformers.active,
        alt.data_transformers.options,
        alt.theme.active,
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_a_chart_shows_saves_and_changes_no_setting(name, tmp_path):
    before, chart = settings(), charts()[name]
    assert isinstance(chart, alt.TopLevelMixin)
    bundle, _ = chart.configure_axis(labelColor="red")._repr_mimebundle_()
    assert bundle[LAB]["config"]["axis"] == {"labelColor": "red"}
    assert "tooltip" in json.dumps(bundle[LAB], allow_nan=False)
    assert base64.b64decode(bundle["image/png"]).startswith(b"\x89PNG")
    for suffix, start in [("svg", b"<svg"), ("png", b"\x89PNG"), ("pdf", b"%PDF")]:
        chart.save(tmp_path / f"chart.{suffix}")
        assert (tmp_path / f"chart.{suffix}").read_bytes().startswith(start)
    drawing = (tmp_path / "chart.svg").read_text()
    assert all(part in drawing for part in ("role-axis-title", "role-legend"))
    assert "<b>" not in drawing
    assert settings() == before == ("default", "default", {}, "default")


@pytest.mark.slow
def test_charts_stay_offline_when_combined():
    decay = charts()["decay"]
    rule = alt.Chart().mark_rule().encode(y=alt.datum(0.5))
    for combined in (
        decay + rule,
        decay & decay,
        decay.interactive(),
        ps.charts.offline(rule + decay),
    ):
        assert LAB in combined._repr_mimebundle_()[0]


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda chart: pickle.loads(pickle.dumps(chart))]
)
def test_a_chart_pickles_and_copies(name, duplicate):
    chart = charts()[name]
    twin = duplicate(chart)
    assert type(twin) is type(chart)
    assert twin.to_dict(validate=False) == chart.to_dict(validate=False)
    twin.title = "Another title"
    assert chart.title != twin.title


def test_single_runs_draw_as_their_summary():
    tree = ps.datasets.binary_tree(4)
    summary, runs = (
        ps.experiments.decay(tree, repeats=3, single_runs=each) for each in (False, True)
    )
    assert ps.charts.decay(runs).data["mean"].to_list() == pytest.approx(
        ps.charts.decay(summary).data["mean"].to_list()
    )


@pytest.mark.parametrize(
    ("mode", "title"), [("shuffle", "Items shuffled, f"), ("rewire", "Links rewired, g")]
)
def test_the_decay_axis_says_what_changed(mode, title):
    table = ps.experiments.decay(ps.datasets.binary_tree(3), mode=mode, repeats=2)
    for kept in (table, table.filter(scheme="random"), pickle.loads(pickle.dumps(table))):
        assert ps.charts.decay(kept).to_dict()["layer"][0]["encoding"]["x"]["title"] == title
    assert "shuffled or rewired" in ps.charts.decay(table.sort("mean")).to_json()


def test_swaps_that_change_nothing_are_drawn_from_0_to_1():
    table = ps.experiments.level_swaps(ps.Order.from_ranks([1, 1, 2, 2, 3, 3]))
    scale = ps.charts.level_swaps(table).to_dict()["layer"][0]["encoding"]["y"]["scale"]
    assert scale["domain"] == pytest.approx([0, 1])


def test_the_depth_chart_says_why_chance_is_below_zero():
    table = ps.compare(list("abcdefghijklmnop"), list("bacdefghijklmnop")).by_depth()
    assert "Chance is below 0" in ps.charts.depth(table).to_json()
    assert "Chance is below 0" not in ps.charts.depth(table.tail(1)).to_json()


def two_camps(size):
    rng = np.random.default_rng(0)
    x = rng.normal(size=50)
    camps = [x, np.abs(x) + 0.5 * x]
    noisy = (camps[k % 2] + rng.normal(0, 0.02, 50) for k in range(size))
    return ps.compare_all({str(k): ps.Order.from_scores(each) for k, each in enumerate(noisy)})


@pytest.mark.parametrize("measure", ["ami", "inversions"])
def test_similar_orders_stand_together(measure):
    camps = [int(name) % 2 for name in similar_together(two_camps(8), measure)]
    assert np.count_nonzero(np.diff(camps)) == 1


@pytest.mark.slow
def test_a_matrix_may_have_more_cells_than_altair_allows_rows():
    (rows,) = ps.charts.matrix(two_camps(75)).to_dict()["datasets"].values()
    assert len(rows) == 75 * 74


@pytest.mark.slow
def test_a_large_matrix_fits_the_page_and_negative_scores_have_a_colour():
    assert ps.charts.matrix(two_camps(120)).width == pytest.approx(620)
    with pytest.warns(ps.PosimWarning):
        table = ps.compare_all({"x": list("ab"), "y": list("ba")})
    scale = ps.charts.matrix(table).to_dict()["layer"][0]["encoding"]["color"]["scale"]
    assert (scale["domain"][0], scale["range"][0]) == (-1, palette.VERMILION)


def test_the_wrong_table_gets_the_right_call():
    table = ps.experiments.level_swaps(ps.datasets.binary_tree(4))
    with pytest.raises(ps.InputError, match=r'lacks "scheme".*experiments.decay'):
        ps.charts.decay(table)
    with pytest.raises(ps.InputError, match='Use one of "nmi", "ami"'):
        ps.charts.level_swaps(table, measures="tau")
