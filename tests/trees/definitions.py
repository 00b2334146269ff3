"""Scoring by leaves in Python sets, and random trees as Newick text."""

import io
import math
import re
import warnings

import posim_nb as ps


def read(text, **options):
    return ps.read(io.StringIO(text), **options)


def quietly(call, *args, **options):
    with warnings.catch_warnings(action="ignore", category=ps.PosimWarning):
        return call(*args, **options)


def leaves_of(order):
    return frozenset(item for item in order.items if not order.down_set(item))


def clades_of(order, leaves=None, *, rooted=True):
    """The distinct clades; or the splits, each as its side without the least leaf."""
    leaves = leaves or leaves_of(order)
    found = {order.down_set(item) & leaves for item in order.items}
    if rooted:
        return {u for u in found if 1 < len(u) < len(leaves)}
    return {leaves - u if min(leaves) in u else u for u in found if 1 < len(u) < len(leaves) - 1}


def information(u, v, n, *, rooted):
    a, b, c = len(u), len(v), len(u & v)
    if rooted and c * n <= a * b:
        return 0.0
    cells = [(c, a, b), (a - c, a, n - b), (b - c, n - a, b), (n - a - b + c, n - a, n - b)]
    return sum(k / n * math.log(k * n / (row * column)) for k, row, column in cells if k)


def held(own, other, n, *, rooted):
    return sum(max((information(u, v, n, rooted=rooted) for v in other), default=0) for u in own)


def random_tree(leaves, chance, *, ladder=0.0, flat=0.0):
    """`ladder` is how often the newest clade grows, and `flat` how often a third child joins."""
    parts = [str(leaf) for leaf in leaves]
    chance.shuffle(parts)
    while len(parts) > 1:
        joined = [parts.pop()] if chance.random() < ladder else []
        while parts and (len(joined) < 2 or chance.random() < flat):
            k = chance.randrange(len(parts))
            parts[k], parts[-1] = parts[-1], parts[k]
            joined.append(parts.pop())
        parts.append(f"({','.join(joined)})")
    return parts[0] + ";"


def with_leaves_moved(text, leaves, chance):
    """Each of some leaves is cut off, and becomes the sibling of a leaf that stays."""
    staying = [leaf for leaf in re.findall(r"\w+", text) if leaf not in leaves]
    for leaf in leaves:
        text = re.sub(rf"\b{leaf}\b", f"gone_{leaf}", text)
    for leaf, host in zip(leaves, chance.sample(staying, len(leaves)), strict=True):
        text = re.sub(rf"\b{host}\b", f"({host},{leaf})", text)
    tree = read(text, rooted=True)
    return tree.restricted([*staying, *leaves])
