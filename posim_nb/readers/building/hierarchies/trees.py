"""One tree of a file of trees, or all of them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from posim_nb.errors import InputError, UnclearError
from posim_nb.messages import Either, Option, count, did_you_mean, joined, quote, say, some
from posim_nb.orders.order import Order
from posim_nb.readers.content.trees import Trees
from posim_nb.readers.request import Request
from posim_nb.readers.sources.origin import Origin

_OPTIONS = {"sheet", "rooted", "name", "format", "encoding"}
_OFFERED = 3


def read_tree(trees: Trees, origin: Origin, request: Request) -> Order:
    """The only tree, or the one that `sheet` names. That is in the order's name too."""
    names = _chosen(trees, request)
    if len(names) > 1:
        calls = (origin.reading(replace(request, sheet=name).given()) for name in names[:_OFFERED])
        every = Either(say("\nOr read them all: ", origin.reading({}, "read_all")), "", "")
        question = f"The file holds {len(names):,} trees: {some(names)}. Say which:\n  "
        raise UnclearError(question, joined("\n  ", calls), every)
    title = " ".join(filter(None, [origin.stem, names[0] * (len(trees.by_name) > 1)]))
    order = trees.by_name[names[0]]()
    return order.annotated(name=request.name or title or None, options=request.given())


def read_trees(trees: Trees, origin: Origin, request: Request) -> Iterator[tuple[str, Order]]:
    """Each tree with its name. A file's only tree has the file's."""
    for name in _chosen(trees, request):
        yield (len(trees.by_name) == 1 and origin.stem) or name, trees.by_name[name]()


def _chosen(trees: Trees, request: Request) -> list[str]:
    request.refuse(sorted(request.given().keys() - _OPTIONS), "this file holds trees, not a table")
    names, sheet = list(trees.by_name), request.sheet
    if sheet is None:
        return names
    if sheet in trees.by_name:
        return [str(sheet)]
    if str(sheet).isdecimal() and len(str(sheet)) < 10 and int(sheet) < len(names):
        return [names[int(sheet)]]
    raise InputError(
        f"There is no tree {quote(sheet)}. The file holds {count(len(names), 'tree')}: "
        f"{some(names)}.{did_you_mean(sheet, names)} ",
        Option("sheet"),
        " takes a tree's name, or its position from 0.",
    )
