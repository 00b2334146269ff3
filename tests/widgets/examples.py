"""Small pairs of orders with known differences, for the tests of SideBySide."""

import numpy as np
import polars as pl

import posim_nb as ps

NASTY = ["<b>x</b>", "</script><script>window.broken=1</script>", "$a$ & <!--", "漢字" * 100]

_SHOP = {
    "Shop": ["Garden", "Kitchen", "Toys", "Books"],
    "Garden": ["Tools", "Seeds"],
    "Tools": ["Spades", "Rakes"],
    "Kitchen": ["Pans", "Knives"],
    "Toys": ["Dolls", "Kites", "Puzzles"],
    "Books": ["Crème recipes", "Atlases"],
}


def shops():
    """Tools moves with its two items, Rugs comes, Kites goes, and Books stays as it is."""
    links = [(upper, lower) for upper, children in _SHOP.items() for lower in children]
    moved = [("Kitchen" if y == "Tools" else x, y) for x, y in links if y != "Kites"]
    # The second lists its links backwards, which must make no difference to the picture.
    after = [*moved, ("Kitchen", "Rugs")][::-1]
    return ps.Order.from_edges(links, name="old"), ps.Order.from_edges(after, name="new")


def revised():
    """Two editions with every kind of change that labels and links can have."""

    def edition(name, rows):
        frame = pl.DataFrame(rows, schema=["id", "parent", "label"], orient="row")
        return ps.read(frame, item="id", parent="parent", label="label", name=name)

    kept = [("r", None, "All"), ("p", "r", "Plants"), ("a", "r", "Animals"), ("c", "a", "Cats")]
    old = [("f", "p", "Fungus"), ("d", "a", "Dogs"), ("o", "p", "Oak"), ("m", "r", "Minerals")]
    old += [("q", "m", "Quartz"), ("j", "m", "Jade"), ("k", "j", "Nephrite")]
    new = [("f", "r", "Fungi"), ("d", "a", "Hounds"), ("t", "p", "Trees"), ("o", "t", "Oak")]
    return edition("life-2020", kept + old), edition("life-2024", kept + new)


def jump(n=300):
    """Item 200 rises to 10, and nothing else moves."""
    names = [f"Item {i}" for i in range(1, n + 1)]
    after = [*names[:9], names[199], *names[9:199], *names[200:]]
    return ps.Order.from_sequence(names), ps.Order.from_sequence(after)


def podium():
    """Of 120, Item 30 rises to 2 and Item 110 to 60, and Item 5 gives its place to a newcomer."""
    names = [f"Item {i}" for i in range(1, 121)]
    after = ["Newcomer" if x == "Item 5" else x for x in names if x not in ("Item 30", "Item 110")]
    after = [after[0], "Item 30", *after[1:58], "Item 110", *after[58:]]
    return ps.Order.from_sequence(names, name="2024"), ps.Order.from_sequence(after, name="2025")


def misspelt():
    """A rule pairs Yale. Two names are misspelt in b, and York has two look-alikes there."""
    a = ["Oxford", "Karolinska Institute", "Yale", "Sorbonne University", "Bern", "York University"]
    b = ["Karolinska Institutet", "Oxford", "Bern", "Sorbonne Université", "YALE"]
    b += ["Cork University", "Yorke University"]
    return ps.Order.from_sequence(a, name="east"), ps.Order.from_sequence(b, name="west")


def strangers():
    """No name in common."""
    a = ["Karolinska Institute", "Sorbonne University", "Leiden University"]
    return a, ["Sorbonne Université", "Karolinska Institutet", "Universiteit Leiden"]


def grades():
    """Of 60 journals in each of three grades, 20 go from B to A, and one from C to A."""
    frame = pl.DataFrame({"name": [f"J{i}" for i in range(180)], "old": np.repeat([*"ABC"], 60)})
    new = ["A" if i < 80 or i == 150 else grade for i, grade in enumerate(frame["old"])]
    frame = frame.with_columns(new=pl.Series(new))
    return tuple(
        ps.read(frame, item="name", grade=c, grades=[*"ABC"], name=c) for c in ("old", "new")
    )


KINDS = ("total", "bucket", "interval", "tree", "dag", "dominance", "preorder")


def random_order(kind, names, seed):
    rng, n = np.random.default_rng(seed), len(names)
    names = rng.permutation(names).tolist()
    if kind in ("total", "bucket"):
        ranks = np.arange(n) if kind == "total" else rng.integers(4, size=n)
        return ps.Order.from_ranks(dict(zip(names, ranks, strict=True)))
    if kind == "interval":
        ends = np.sort(rng.integers(n, size=(n, 2))).tolist()
        return ps.Order.from_intervals(dict(zip(names, ends, strict=True)))
    if kind == "dominance":
        frame = pl.DataFrame({"name": names, "x": rng.integers(6, size=n), "y": rng.random(n)})
        return ps.read(frame, item="name", criteria={"x": "max", "y": "min"})
    repeats = 1 if kind == "tree" else 2
    links = [(names[rng.integers(i)], names[i]) for i in range(1, n) for _ in range(repeats)]
    if kind == "preorder":
        links += [links[n][::-1], links[-1][::-1]]
    return ps.Order.from_edges(links, cycles="keep")


def random_pair(kind_a, kind_b, seed=0, n=24):
    """Each side has two items that the other lacks."""
    names = [f"n{i}" for i in range(n + 2)]
    return random_order(kind_a, names[:-2], seed), random_order(kind_b, names[2:], seed + 100)
