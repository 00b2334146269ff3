"""What is sent to workers arrives whole, on each of joblib's backends."""

import copy
import io
import pickle

import joblib
import pytest
from polars.testing import assert_frame_equal

import posim_nb as ps

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")

TABLES = (
    "id,name,rank\n1a,Oak,1\n2a,Elm,2\n3a,Ash,3\n4a,Fir,4\n",
    "id,name,rank\n1a,Oak,3\n2a,Elm,1\n3a,Ash,2\n5a,Firs,4\n",
)


def read():
    return [ps.read(io.StringIO(text), item="name", rank="rank") for text in TABLES]


@pytest.mark.slow
@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_orders_results_and_errors_pickle_and_copy(clone):
    a, b = read()
    result = ps.compare(a, b)
    text, changes = str(result), result.changes()  # which fills what it keeps for later
    assert str(ps.compare(clone(a), clone(b))) == str(clone(result)) == text
    assert_frame_equal(clone(result).changes(), changes)
    assert_frame_equal(clone(ps.match(a, b)).suggestions(), result.suggestions())
    assert_frame_equal(clone(ps.baselines(a, b)), ps.baselines(a, b))
    for failing in (
        lambda: ps.compare(a, ["x", "y"]),
        lambda: ps.read(io.StringIO("a,b,c\nx,1,3\ny,2,1\nz,5,2")),
    ):
        with pytest.raises(ps.InputError) as raised:
            failing()
        assert str(clone(raised.value)) == str(raised.value)


@pytest.mark.slow
@pytest.mark.parametrize("backend", ["multiprocessing", "threading", "loky"])
def test_every_backend_gives_the_same_numbers(backend):
    a, b = read()
    orders, tree = {"a": a, "b": b, "c": a.reversed()}, ps.datasets.binary_tree(4)
    expected = ps.compare_all(orders), ps.experiments.decay(tree, repeats=3)
    with joblib.parallel_config(backend, n_jobs=2):
        assert_frame_equal(ps.compare_all(orders), expected[0])
        assert_frame_equal(ps.experiments.decay(tree, repeats=3), expected[1])
