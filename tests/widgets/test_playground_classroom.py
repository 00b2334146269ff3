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
from posim_nb.experiments.perturb import SCHEMES

NOTEBOOK = Path(__file__).parents[2] / "notebooks" / "classroom.ipynb"
CELLS = json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"]
TEXTS = ["".join(cell["source"]) for cell in CELLS if cell["cell_type"] == "markdown"]
pytestmark = pytest.mark.filterwarnings("ignore:.*are opposed:posim_nb.PosimWarning")


def swapped(levels, x, y):
    return ps.compare(binary_tree(levels), ps.swap(binary_tree(levels), x, y))


def shuffled(order, fraction, **options):
    return ps.compare(order, ps.shuffle(order, fraction, **options))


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

    lucky = [[shuffled(binary_tree(k), 1, seed=seed).ami for seed in range(11)] for k in (3, 8)]
    yield f"AMI runs from −{-min(lucky[0]):.3f} up to {max(lucky[0]):g},"
    assert np.abs(lucky[1]).max() < 0.01
    yield "stays within 0.01 of 0"

    tree = binary_tree(8)
    top, random, bottom = (shuffled(tree, 0.1, scheme=scheme).ami for scheme in SCHEMES)
    yield f"to {top:.3f} from the top down, to {random:.3f} at random, and to {bottom:.3f} from"
    means = by_scheme(tree, 0.1)
    yield "means of 20 runs: {top-down:.2f}, {random:.2f} and {bottom-up:.2f}".format(**means)
    rewired = [ps.compare(tree, ps.rewire(tree, 0.1, scheme=scheme)) for scheme in SCHEMES]
    yield f"AMI {rewired[1].ami:.3f}, where shuffling leaves {random:.3f}"
    yield f"rewiring gives AMI {rewired[2].ami:.3f} and shuffling {bottom:.3f}"
    assert round(by_scheme(tree, 0.1, "rewire")["bottom-up"], 2) == round(means["bottom-up"], 2)
    assert by_scheme(tree, 0.1, "rewire", "inversions")["bottom-up"] == 0
    yield f"both curves stand at {means['bottom-up']:.2f}"
    levels = ps.experiments.level_swaps(binary_tree(8), wide=True)
    nmi, signed = levels["nmi"], levels["signed_nmi"]
    assert signed.is_sorted()
    yield f"Level {levels['level'][nmi.arg_min()]} does the most harm"
    yield f"NMI of {nmi.min():.3f} against {nmi[-1]:.3f} for the leaves"
    yield f"breaks the trend, at {nmi[0]:.3f}"
    yield f"It gives {signed[0]:.3f} for level 2"
    ranking = ps.Order.from_sequence(range(1, 101))
    top, random, bottom = (shuffled(ranking, 0.2, scheme=scheme).ami for scheme in SCHEMES)
    yield f"AMI {top:.3f}, and the bottom fifth {bottom:.3f}"
    yield f"A random fifth gives {random:.3f}"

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
    cited = ps.read(journals, item="title", score="citations")
    scores = [shuffled(cited, 0.52, seed=seed).ami for seed in range(5)]
    assert min(scores) < result.ami < max(scores)
    yield f"with seed 0, gives AMI {scores[0]:.3f}"


@pytest.mark.slow
def test_every_figure_is_checked():
    text = " ".join(re.sub("`.*?`", "", " ".join(TEXTS)).split())
    for claim in claims():
        assert claim in text
        text = text.replace(claim, "", 1)
    assert not re.findall(r"\d\.\d+", text)


def test_the_answers_are_folded_and_the_parts_take_45_minutes():
    """A double click shows a cell's source, so no question shares its cell with an answer."""
    sources = ["".join(cell["source"]) for cell in CELLS]
    exercises = [k for k, text in enumerate(sources) if text.startswith("**Exercise")]
    assert len(exercises) >= 8
    for k in exercises:
        assert "ps.Playground(" in sources[k + 1]
        assert sources[k + 2].startswith("<details><summary>Answer")
    assert all(text.startswith("<details>") for text in TEXTS if "<details>" in text)
    assert sum(map(int, re.findall(r"(\d+) \|$", TEXTS[0], re.MULTILINE))) == 45
