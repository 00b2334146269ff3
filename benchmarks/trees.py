"""From two Newick texts to AMI, beside DendroPy's Robinson–Foulds distance."""

from __future__ import annotations

import io
import random
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import dendropy
from dendropy.calculate import treecompare

import posim_nb as ps
from benchmarks.harness import Row, at_most, best_time, cold, in_turn


def random_tree(n: int, seed: int) -> str:
    """Random pairs of clades are joined, as in a coalescent."""
    chance, clades = random.Random(seed), [f"t{leaf}" for leaf in range(n)]
    while len(clades) > 1:
        for last in (-1, -2):
            k = chance.randrange(len(clades) + last + 1)
            clades[k], clades[last] = clades[last], clades[k]
        clades.append(f"({clades.pop()}:{chance.random():.4f},{clades.pop()}:0.1)")
    return clades[0] + ";"


def ours(*texts: str) -> float:
    a, b = (ps.read(io.StringIO(text)) for text in texts)
    return ps.compare(a, b).ami


def peer(*texts: str) -> int:
    options = {"taxon_namespace": dendropy.TaxonNamespace(), "rooting": "force-rooted"}
    a, b = (dendropy.Tree.get(data=text, schema="newick", **options) for text in texts)
    return treecompare.symmetric_difference(a, b)


def refuse(ladder: ps.Order) -> None:
    with suppress(ps.InputError):
        ps.compare(ladder, ladder)
        raise AssertionError("The ladder was scored.")


def run() -> Iterator[Row]:
    texts = {n: (random_tree(n, 0), random_tree(n, 1)) for n in (1_000, 10_000, 100_000)}
    ours(*texts[1_000])
    for n, repeats in ((1_000, 7), (10_000, 3)):
        time, theirs = in_turn(cold(partial(ours, *texts[n])), partial(peer, *texts[n]), repeats)
        yield at_most(f"Two Newick texts to AMI, {n:,} leaves", time, "DendroPy", theirs, 1)
    large = best_time(cold(partial(ours, *texts[100_000])), 2)
    yield at_most("Two Newick texts to AMI, 100,000 leaves", large, "10,000 leaves", time, 15)

    text = "(" * 99_999 + "t" + "".join(f",t{leaf})" for leaf in range(99_999)) + ";"
    ladder = ps.read(io.StringIO(text))
    reading = best_time(lambda: ps.read(io.StringIO(text)), 2)
    refusal = best_time(partial(refuse, ladder), 2)
    yield at_most("Refusing two ladders of 100,000 leaves", refusal, "reading both", 2 * reading, 1)
