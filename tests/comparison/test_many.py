"""compare_all against single comparisons, and the same numbers on any number of workers."""

import joblib
import numpy as np
import pytest
from polars.testing import assert_frame_equal

import posim_nb as ps
from tests import brute

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")


def mixed_orders():
    rng = np.random.default_rng(0)
    kinds = [*brute.KINDS, "total", "total", "bucket"]
    orders = {f"{kind} {k}": brute.random_order(kind, 200, rng) for k, kind in enumerate(kinds)}
    orders["reverse"] = orders["total 0"].reversed()
    orders["part"] = orders["total 0"].restricted(range(80))
    orders["grades"] = ps.Order.from_ranks(np.arange(200) % 4)
    for k in range(5):
        held = rng.choice(60, 40 + k, replace=False)
        names = [f"{'TREE' if k == 3 and x % 2 else 'Tree'} {x}" for x in held]
        ranks = dict(zip(names, held // (k + 1) + rng.integers(9, size=len(held)), strict=True))
        orders[f"named {k}"] = ps.Order.from_ranks(ranks)
    return orders


@pytest.mark.slow
@pytest.mark.parametrize("policy", ["common", "bottom"])
def test_each_row_equals_the_single_comparison(policy):
    orders = mixed_orders()
    table = ps.compare_all(orders, items=policy)
    assert len(table) == len(orders) * (len(orders) - 1) // 2
    for row in table.iter_rows(named=True):
        a, b = (orders[row[side]].annotated(name=row[side]) for side in "ab")
        if row["ami"] is None:
            assert ps.match(a, b).matches().height < 2
            continue
        result = ps.compare(a, b, items=policy)
        for name in ("n", "nmi", "ami", "signed_nmi", "inversions"):
            assert row[name] == pytest.approx(getattr(result, name), abs=1e-12)
        assert [row["tau"], row["rbo"]] == pytest.approx([result.tau, result.rbo()], abs=1e-12)
        assert row["coverage_a"] == pytest.approx(1 - len(result.only_in_a) / len(a))
        assert row["coverage_b"] == pytest.approx(1 - len(result.only_in_b) / len(b))
        assert (row["note"] or "") == " ".join(result.notes)


def test_a_pair_with_too_few_items_gets_nulls_and_the_rest_go_on():
    orders = {"x": list("abc"), "lone": list("ayz"), "y": list("abc")}
    with pytest.warns(ps.PosimWarning, match="2 of 3 pairs") as caught:
        table = ps.compare_all(orders)
    assert len(caught) == 1
    assert table.select("n", "ami").rows() == [(1, None), (3, 1.0), (1, None)]
    assert "share 1 item" in table["note"][0]


@pytest.mark.parametrize(
    ("orders", "options", "message"),
    [
        ([list("ab"), list("ba")], {}, "Give a dict"),
        ({"x": list("ab")}, {}, "at least two"),
        ({1: list("ab"), "1": list("ab")}, {}, "read the same"),
        ({"x": list("ab"), "y": [1, 2]}, {}, "^y: A list of numbers"),
        ({"x": list("ab"), "y": list("ab")}, {"n_jobs": 0}, "-1 for all cores"),
        (dict.fromkeys(range(2001), ("a", "b")), {}, r"limit is 2,000 orders. ps\.consensus"),
    ],
)
def test_bad_input(orders, options, message):
    with pytest.raises(ps.InputError, match=message):
        ps.compare_all(orders, **options)


@pytest.mark.slow
def test_every_voter_and_every_graded_column_of_real_files(shared):
    scales = {"ABS": ["4*", "4", "3", "2", "1"], "ABDC": ["A*", "A", "B", "C"]}
    scales |= {name: ["1*", "1", "2", "3", "4"] for name in ("Cnrs", "Fnege")}
    table = ps.compare_all(
        ps.read_all(shared / "data/journals/harzing.csv", item="Journal", grades=scales)
    )
    assert table.filter(a="ABS", b="ABDC")["ami"].item() == pytest.approx(0.190438616, abs=1e-9)
    for file in sorted((shared / "data/preflib").iterdir()):
        voters = ps.read_all(file)
        table = ps.compare_all(voters, progress=False)
        assert len(table) == len(voters) * (len(voters) - 1) // 2
        assert table.filter(table["ami"].is_null())["note"].null_count() == 0
        assert table["ami"].is_finite().any()


def every_parallel_table(n_jobs):
    dag = ps.datasets.random_dag(60, 80)
    result = ps.compare(dag, ps.shuffle(dag, 0.3))
    tables = [
        ps.compare_all(mixed_orders(), n_jobs=n_jobs),
        ps.experiments.decay(dag, repeats=30, n_jobs=n_jobs),
        ps.experiments.decay(dag, mode="rewire", repeats=2, n_jobs=n_jobs),
        ps.experiments.level_swaps(ps.datasets.binary_tree(8), max_pairs=900, n_jobs=n_jobs),
        ps.experiments.overlap(dag, repeats=30, n_jobs=n_jobs),
    ]
    return tables, ps.experiments.equivalent_fraction(result, repeats=39, n_jobs=n_jobs)


def assert_same_as_one_worker(found):
    tables, fraction = every_parallel_table(1)
    assert found[1] == fraction
    for table, expected in zip(found[0], tables, strict=True):
        assert_frame_equal(table, expected, check_exact=True)


@pytest.mark.slow
def test_two_processes_give_the_same_numbers():
    assert_same_as_one_worker(every_parallel_table(2))


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_numbers():
    from distributed import Client, LocalCluster, get_task_stream

    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, **options) as cluster,
        Client(cluster),
        get_task_stream() as stream,
        joblib.parallel_config(backend="dask"),
    ):
        found = every_parallel_table(None)
    assert len({task["worker"] for task in stream.data}) == 2
    assert_same_as_one_worker(found)
