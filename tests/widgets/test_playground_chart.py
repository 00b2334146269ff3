"""The Playground's chart: its numbers, its description, and how its runs come in."""

import json
import subprocess
import sys

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

import posim_nb as ps
from posim_nb.experiments.runs import Scorer
from posim_nb.orders.forest import Forest
from posim_nb.orders.order import Order
from posim_nb.widgets.playground import widget
from posim_nb.widgets.playground.live_chart import LiveChart
from posim_nb.widgets.playground.stage import Stage

DAG = ps.datasets.random_dag(14, 18)


def finished(order, mode="shuffle"):
    return LiveChart(Stage(order), mode).finished()


def points(chart, measure="ami"):
    return pl.DataFrame(chart["plots"][measure]["points"], schema_overrides={"std": pl.Float64})


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["shuffle", "rewire", "swap"])
def test_the_chart_is_the_one_that_altair_draws_of_the_experiment(mode):
    if mode == "swap":
        draw, table = ps.charts.level_swaps, ps.experiments.level_swaps(DAG)
    else:
        draw, table = ps.charts.decay, ps.experiments.decay(DAG, mode=mode)
    chart = finished(DAG, mode)
    assert list(chart["plots"]) == ["nmi", "ami", "emi", "signed_nmi", "inversions"]
    for measure, plot in chart["plots"].items():
        theirs = draw(table, measures=measure)
        assert_frame_equal(points(chart, measure), theirs.data)
        encoding = theirs.layer[-1].encoding.to_dict()
        assert encoding["x"]["title"] == plot["x"]["title"]
        assert encoding["color"]["scale"]["range"] == [each["colour"] for each in plot["series"]]
        assert encoding["shape"]["scale"]["range"] == [each["shape"] for each in plot["series"]]
        assert [tip["title"] for tip in encoding["tooltip"]] == [t["title"] for t in plot["tips"]]


def test_each_stage_of_the_chart_is_the_experiment_with_so_many_runs():
    study, seen = LiveChart(Stage(DAG), "shuffle"), {}
    while not study.chart["done"]:
        study.advance(0)
        if "plots" in study.chart:
            json.dumps(study.chart, allow_nan=False)
            seen[points(study.chart)["runs"][0]] = study.chart
    assert list(seen) == list(range(1, 21))
    assert "of 3 runs so far" in seen[3]["caption"] and "so far" not in seen[20]["caption"]
    for runs in (1, 3):
        expected = ps.experiments.decay(DAG, repeats=runs).filter(measure="ami")
        assert_frame_equal(points(seen[runs])["mean", "std"], expected["mean", "std"])


def test_an_interrupted_study_starts_again_and_is_not_taken_for_done(monkeypatch):
    study = LiveChart(Stage(DAG), "shuffle")
    study.advance(0)

    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Scorer, "placed", interrupt)
        study.advance(1)
    assert study.finished() == finished(DAG)


def test_swaps_in_a_ranking_are_charted_by_distance():
    order = ps.Order.from_ranks([1, 2, 2, 4, 5, 6, 6, 6])
    drawn = points(finished(order, "swap"), "nmi")
    assert drawn["distance"].to_list() == list(range(1, 8))
    for distance, mean in drawn.select("distance", "mean").rows():
        swapped = [ps.swap(order, k, k + distance) for k in range(8 - distance)]
        assert mean == pytest.approx(np.mean([ps.compare(order, each).nmi for each in swapped]))


def test_an_order_with_no_chart_gets_the_reason():
    chain = Order.build(range(3), Forest(np.array([-1, 0, 1])))
    assert "share a level" in finished(chain, "swap")["refusal"]
    assert "no item above" in finished(ps.Order.from_ranks([1, 1]), "swap")["refusal"]


@pytest.mark.parametrize(
    ("order", "overlap"),
    [
        *((ps.datasets.binary_tree(levels), "all") for levels in (3, 4, 5, 6)),
        *((ps.datasets.binary_tree(levels), None) for levels in (7, 8)),
        (ps.Order.from_sequence(range(100)), "ends"),
    ],
)
def test_the_chart_knows_which_curves_overlap(order, overlap):
    assert finished(order)["overlap"] == overlap


def test_runs_are_made_only_on_request_and_each_mode_keeps_its_own(monkeypatch):
    monkeypatch.setattr(widget, "_MOMENT", 0)
    playground = ps.Playground(DAG)
    playground.fraction = 0.5
    assert playground._chart == {"mode": "shuffle", "done": False}
    while not playground._chart["done"]:
        playground._answer({"ask": "runs"})
    playground.mode = "rewire"
    assert playground._chart == {"mode": "rewire", "done": False}
    playground.mode = "shuffle"
    assert playground._chart == finished(DAG)


@pytest.mark.slow
def test_the_chart_waits_for_no_altair():
    code = "import sys, posim_nb as ps; p = ps.Playground(); p._live_charts['shuffle'].finished()"
    code += "; p._repr_mimebundle_(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "posim_nb.experiments.plots" in loaded and "altair" not in loaded
