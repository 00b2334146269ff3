"""The definitions, written out with Python sets, and random orders of every kind to try them on."""

import json
import math
from pathlib import Path

import networkx as nx
import numpy as np
from scipy.stats import hypergeom

from posim_nb import Order
from posim_nb.orders.dominance import Dominance

KINDS = ("total", "bucket", "interval", "tree", "forest", "dag", "dominance", "preorder")
CASES = json.loads((Path(__file__).parent / "cases.json").read_text())


def case_orders(case):
    def build(side):
        if "ranks" in side:
            return Order.from_ranks(side["ranks"])
        if "intervals" in side:
            return Order.from_intervals(side["intervals"])
        cycles = side.get("cycles", "error")
        return Order.from_edges(side["edges"], items=case["items"], cycles=cycles)

    return build(case["a"]), build(case["b"])


def random_order(kind, n, rng):
    """An order on the items 0 … n − 1. By chance it may be of a simpler kind."""
    return random_order_and_sets(kind, n, rng)[0]


def random_order_and_sets(kind, n, rng):
    """The same, with its down sets worked out from the raw input and not by the package."""
    items = rng.permutation(n).tolist()

    def sets(precedes):
        return {x: {y for y in items if y != x and precedes(x, y)} for x in items}

    if kind in ("total", "bucket"):
        buckets = int(rng.integers(2, n + 1))
        ranks = rng.permutation(n) if kind == "total" else rng.integers(buckets, size=n)
        rank = dict(zip(items, ranks.tolist(), strict=True))
        return Order.from_ranks(rank), sets(lambda x, y: rank[x] < rank[y])
    if kind == "interval":
        span = {x: (k := int(rng.integers(n)), k + int(rng.integers(n // 2 + 1))) for x in items}
        return Order.from_intervals(span), sets(lambda x, y: span[x][1] < span[y][0])
    if kind == "dominance":
        table = rng.integers(n // 2 + 2, size=(n, int(rng.integers(2, 4))))
        row = dict(zip(items, table, strict=True))
        down = sets(lambda x, y: (row[x] <= row[y]).all() and (row[x] < row[y]).any())
        return Order.build(tuple(items), Dominance.from_criteria(table)), down

    reach = int(rng.choice([2, n]))  # deep or shallow
    parents = {"tree": [1], "forest": [0, 1, 1, 1]}.get(kind, [0, 1, 2, 3])
    edges = [
        (items[rng.integers(max(k - reach, 0), k)], items[k])
        for k in range(1, n)
        for _ in range(rng.choice(parents))
    ]
    if kind == "preorder":
        edges += [(y, x) for x, y in edges if rng.random() < 0.15]
    graph = nx.DiGraph(edges)
    graph.add_nodes_from(items)
    order = Order.from_edges(edges, items=rng.permutation(n), cycles="keep")
    return order, {x: nx.descendants(graph, x) for x in items}


def down_sets(order):
    return {x: set(order.down_set(x)) for x in order.items}


def up_sets(down):
    return {y: {x for x in down if y in down[x]} for y in down}


def table_information(a, b, c, n):
    cells = [(c, a, b), (a - c, a, n - b), (b - c, n - a, b), (n - a - b + c, n - a, n - b)]
    return sum(k / n * math.log(k * n / (row * column)) for k, row, column in cells if k)


def information(down_a, down_b):
    n = len(down_a)
    return sum(
        table_information(len(down_a[x]), len(down_b[x]), len(down_a[x] & down_b[x]), n)
        for x in down_a
    )


def signed_information(down_a, down_b):
    n, total = len(down_a), 0.0
    for x in down_a:
        a, b, c = len(down_a[x]), len(down_b[x]), len(down_a[x] & down_b[x])
        total += np.sign(c * n - a * b) * table_information(a, b, c, n)
    return total


def mean_information(a, b, n):
    overlaps = range(max(0, a + b - n + 1), min(a, b) + 1)
    chances = hypergeom.pmf(overlaps, n - 1, a, b)
    return sum(p * table_information(a, b, c, n) for c, p in zip(overlaps, chances, strict=True))


def pair_counts(down_a, down_b):
    def way(down, x, y):
        return (y in down[x]) - (x in down[y])

    counts = dict.fromkeys(["agree", "inverted", "only_a", "only_b", "neither"], 0)
    items = list(down_a)
    for k, x in enumerate(items):
        for y in items[:k]:
            in_a, in_b = way(down_a, x, y), way(down_b, x, y)
            if in_a and in_b:
                counts["agree" if in_a == in_b else "inverted"] += 1
            else:
                counts["only_a" if in_a else "only_b" if in_b else "neither"] += 1
    return counts
