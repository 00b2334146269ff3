"""Results that stand for one number can be written as that number."""

import posim_nb as ps


def test_emi_and_the_equivalent_fraction_take_a_number_format():
    tree = ps.datasets.binary_tree(4)
    result = ps.compare(tree, ps.swap(tree, 4, 6))
    for found in (result.emi(), ps.experiments.equivalent_fraction(result, repeats=39)):
        assert f"{found:.3f}" == f"{found.value:.3f}"
        assert float(found) == found.value
        assert f"{found}" == str(found)
