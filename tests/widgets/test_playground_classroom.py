"""Every figure in the text of the classroom notebook is what the code gives."""

import json
import re
from itertools import permutations
from pathlib import Path

import numpy as np
import polars as pl
import pytest

import posim_nb as ps
from posim_nb.comparison.result import findings
from posim_nb.datasets import binary_tree

NOTEBOOK = Path(__file__).parents[2] / "notebooks" / "classroom.ipynb"
CELLS = json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"]
TEXTS = ["".join(cell["source"]) for cell in CELLS if cell["cell_type"] == "markdown"]
pytestmark = pytest.mark.filterwarnings("ignore:.*are opposed:posim_nb.PosimWarning")


def swapped(levels, x, y):
    return ps.compare(binary_tree(levels), ps.swap(binary_tree(levels), x, y))


def by_scheme(order, fraction, mode="shuffle", measure="ami"):
    table = ps.experiments.decay(order, mode=mode, fractions=[fraction]).filter(measure=measure)
    return dict(table.select("scheme", "mean").rows())


def luck(levels):
    result = swapped(levels, 1, 1)
    return result.expected_information / result.entropy_a


def claims():
    small = binary_tree(3)
    yield f"Item 1 has {set(small.down_set(1))}, item 3 has {set(small.down_set(3))}"
    yield f"was {set(small.down_set(2))}, and has become {set(ps.swap(small, 4, 6).down_set(2))}"

    result = swapped(3, 4, 6)
    information, entropy, _ = findings(result).by_item
    yield rf"\tfrac57 = {entropy[1]:.3f}"
    yield f"Only {information[1]:.3f} is left of {entropy[1]:.3f}"
    yield f"information equals its entropy, {information[0]:.3f}"
    yield f"*I* = {result.information:.3f}, *H* = {result.entropy_a:.3f} and NMI = {result.nmi:.3f}"
    (x, loss), (y, same) = result.by_item().filter(pl.col("loss") > 0).select("item", "loss").rows()
    assert loss == pytest.approx(same)
    yield f"Items {x} and {y} carry all of the loss, {loss:.3f} each"

    cousins, top = swapped(4, 4, 6), swapped(4, 1, 2)
    assert swapped(4, 8, 9).nmi == 1
    yield f"NMI falls to {cousins.nmi:.3f}, yet there are {cousins.inversions} inversions"
    yield f"makes {top.inversions} inversion and gives NMI {top.nmi:.3f}"

    guesses = [ps.compare(list("abcde"), list(other)).nmi for other in permutations("abcde")]
    yield f"against all {len(guesses)} ways"
    yield f"earns an NMI of {np.mean(guesses):.3f}"
    yield f"luck alone gives NMI {np.mean(guesses):.3f}"
    yield f"{luck(3):.3f} for the tree of 7 items, and {luck(8):.3f} for that of 255"

    means = by_scheme(binary_tree(8), 0.1)
    yield "to {top-down:.2f} from the top down, to {random:.2f} at random".format(**means)
    yield f"to {means['bottom-up']:.2f} from the bottom up"
    rewired = by_scheme(binary_tree(8), 0.1, "rewire")
    yield f"AMI of {rewired['random']:.2f}, where shuffling leaves {means['random']:.2f}"
    assert round(rewired["bottom-up"], 2) == round(means["bottom-up"], 2)
    assert by_scheme(binary_tree(8), 0.1, "rewire", "inversions")["bottom-up"] == 0
    yield f"rewiring gives a mean AMI of {rewired['bottom-up']:.2f}, just as"
    levels = ps.experiments.level_swaps(binary_tree(8), wide=True)
    nmi, signed = levels["nmi"], levels["signed_nmi"]
    assert signed.is_sorted()
    yield f"Level {levels['level'][nmi.arg_min()]} does the most harm"
    yield f"NMI of {nmi.min():.3f} against {nmi[-1]:.3f} for the leaves"
    yield f"breaks the trend, at {nmi[0]:.3f}"
    yield f"It gives {signed[0]:.3f} for level 2"
    means = by_scheme(ps.Order.from_sequence(range(1, 101)), 0.2)
    yield "AMI of {top-down:.2f}, and the bottom fifth {bottom-up:.2f}".format(**means)
    yield f"A random fifth gives {means['random']:.2f}"

    judge = ps.Order.from_sequence(range(300))
    result = ps.compare(judge, judge.reversed())
    yield f"AMI is {result.ami:.3f}"
    yield f"Here it is −{-result.signed_nmi:.3f}"

    journals = ps.datasets.journals()
    result = ps.compare(
        *(ps.read(journals, item="title", score=by) for by in ("citations", "subscriptions"))
    )
    pairs = dict(result.pairs().rows())
    yield f"agree on {pairs['agree'] / (pairs['agree'] + pairs['inverted']):.0%} of the pairs"
    yield f"AMI is {result.ami:.3f}. A coin"
    yield f"none of {(result.significance().null < result.ami).sum()} random orders"
    yield f"shuffling {ps.experiments.equivalent_fraction(result).value:.0%} of the journals"


@pytest.mark.slow
def test_every_figure_is_checked():
    text = " ".join(re.sub("`.*?`", "", " ".join(TEXTS)).split())
    for claim in claims():
        assert claim in text
        text = text.replace(claim, "", 1)
    assert not re.findall(r"\d\.\d+", text)


def test_the_answers_are_folded_and_the_parts_take_45_minutes():
    exercises = [text for text in TEXTS if text.startswith("**Exercise")]
    assert len(exercises) >= 8
    assert all("<details><summary>Answer" in text for text in exercises)
    assert sum(map(int, re.findall(r"(\d+) \|$", TEXTS[0], re.MULTILINE))) == 45
