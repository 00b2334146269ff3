import pytest

import posim_nb as ps
from tests.brute import CASES, case_orders

DISTANCES = {
    "kendall_nearest": ps.distances.kendall,
    "kendall_hausdorff": lambda a, b: ps.distances.kendall(a, b, kind="hausdorff"),
    "footrule_nearest": ps.distances.footrule,
    "footrule_hausdorff": lambda a, b: ps.distances.footrule(a, b, kind="hausdorff"),
    "structural": ps.distances.structural,
}


@pytest.mark.parametrize(
    ("case", "measure"),
    [
        pytest.param(case, measure, id=f"{case['name']}-{measure}")
        for case in CASES
        for measure in DISTANCES
        if measure in case["expected"]
    ],
)
def test_each_distance_is_reproduced_both_ways(case, measure):
    a, b = case_orders(case)
    found = DISTANCES[measure](a, b)
    assert type(found) is int
    assert found == DISTANCES[measure](b, a) == case["expected"][measure]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_baselines_hold_every_reference_value(case):
    value = dict(ps.baselines(*case_orders(case)).select("measure", "value").rows())
    for measure in value.keys() & case["expected"].keys():
        assert value[measure] == pytest.approx(case["expected"][measure], abs=1e-9), measure
    assert (value["overlap_nmi"] is None) == ("overlap_nmi" not in case["expected"])
