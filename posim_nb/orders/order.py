"""Order: named items and which of them precede which."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from posim_nb.errors import InputError, check_option, warn
from posim_nb.messages import count, quote
from posim_nb.orders import inputs
from posim_nb.orders.arrays import distinct
from posim_nb.orders.linkage import linkage_parts, refuse_merges
from posim_nb.orders.stored import Stored
from posim_nb.orders.unnamed import pruned

if TYPE_CHECKING:
    import networkx as nx
    import polars as pl

_KIND_WORDS = {
    "total": "total order",
    "bucket": "bucket order",
    "interval": "interval order",
    "dag": "DAG",
    "dominance": "dominance order",
}


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Order(Stored):
    """A ranking or a hierarchy. It never changes. Make one with a `from_…` method or `ps.read`.

    "x precedes y" means that x is better, earlier or nearer the root.

    >>> Order.from_scores({"Ajax": 71, "PSV": 79, "AZ": 57}, name="points")
    <Order "points": total order of 3 items, top: "PSV" > "Ajax" > "AZ">
    """

    def __init__(self, *args: object, **options: object) -> None:
        raise InputError(
            "Say what the data is: Order.from_sequence, from_ranks, from_scores, from_intervals, "
            "from_edges, from_networkx, from_paths or from_linkage; or ps.read for a file or a "
            "table."
        )

    @classmethod
    def from_sequence(cls, sequence: Iterable[Any], *, name: str | None = None) -> Order:
        """A ranking from items that are listed best first. An inner set or list is a tie.

        >>> Order.from_sequence(["a", {"b", "c"}, "d"])
        <Order: bucket order of 4 items, top: "a" > "b" = "c" > "d">
        """
        with inputs.naming(name):
            return cls.build(*inputs.sequence_parts(sequence), name=name)

    @classmethod
    def from_ranks(cls, ranks: Mapping[Any, Any] | ArrayLike, *, name: str | None = None) -> Order:
        """A ranking with low ranks first and equal ones tied. NaN and None are left out.

        The items are a dict's keys, a pandas Series' index, or an array's positions from 0.
        """
        with inputs.naming(name):
            return cls.build(*inputs.value_parts(ranks, "rank"), name=name)

    @classmethod
    def from_scores(
        cls, scores: Mapping[Any, Any] | ArrayLike, *, name: str | None = None
    ) -> Order:
        """A ranking with high scores first, and otherwise as `from_ranks` makes it."""
        with inputs.naming(name):
            return cls.build(*inputs.value_parts(scores, "score"), name=name)

    @classmethod
    def from_intervals(
        cls, intervals: Mapping[Any, Any] | ArrayLike, *, name: str | None = None
    ) -> Order:
        """An order in which x precedes y when x's (start, end) is over before y's begins.

        >>> sorted(Order.from_intervals({"a": (1, 3), "b": (3, 5), "c": (4, 4)}).down_set("a"))
        ['c']
        """
        with inputs.naming(name):
            return cls.build(*inputs.interval_parts(intervals), name=name)

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Any],
        *,
        items: Iterable[Hashable] | None = None,
        cycles: str = "error",
        name: str | None = None,
    ) -> Order:
        """A hierarchy from (upper, lower) links. `items` may add items that have no link.

        With `cycles="keep"` the members of a cycle precede one another: a preorder.

        >>> Order.from_edges([("root", "a"), ("root", "b"), ("a", "c")])
        <Order: tree of 4 items, top: "root" > "a", "b" > "c">
        """
        check_option("cycles", cycles, ("error", "keep"))
        with inputs.naming(name):
            refuse_merges(edges)
            parts = inputs.link_parts(edges, items, keep_cycles=cycles == "keep")
            return cls.build(*parts, name=name)

    @classmethod
    def from_networkx(
        cls, graph: nx.DiGraph, *, cycles: str = "error", name: str | None = None
    ) -> Order:
        """A hierarchy from a directed graph whose edges point from upper to lower."""
        with inputs.naming(name):
            if not hasattr(graph, "is_directed"):
                raise InputError(
                    f"Expected a networkx DiGraph, not a {type(graph).__name__}. "
                    "Use Order.from_edges for a list of links."
                )
            if not graph.is_directed():
                raise InputError(
                    "The graph is undirected, so no link says which end is on top. Build a "
                    "DiGraph; for a tree, networkx.bfs_tree(graph, root) directs the links."
                )
        name = (graph.name or None) if name is None else name
        return cls.from_edges(graph.edges(), items=graph, cycles=cycles, name=name)

    @classmethod
    def from_paths(cls, paths: Iterable[Sequence[Hashable]], *, name: str | None = None) -> Order:
        """A hierarchy from paths that start at a root. A name under two parents is qualified.

        >>> Order.from_paths([("Pets", "Food"), ("Baby", "Food"), ("Baby", "Toys")]).items
        ('Pets', 'Pets > Food', 'Baby', 'Baby > Food', 'Toys')
        """
        with inputs.naming(name):
            return cls.build(*inputs.path_parts(paths), name=name)

    @classmethod
    def from_linkage(
        cls, Z: Any, *, labels: Iterable[Hashable] | None = None, name: str | None = None
    ) -> Order:
        """A dendrogram, from scipy's linkage matrix or a fitted AgglomerativeClustering.

        The leaves are `labels`, or the rows' positions from 0. Each cluster is called after its
        leaves, and `compare` scores by leaves.

        >>> Order.from_linkage([[0, 1, 0.5, 2], [2, 3, 2.0, 3]], labels=["a", "b", "c"]).items
        ('a', 'b', 'c', 'a and b', 'c, b and 1 more')
        """
        with inputs.naming(name):
            order = cls.build(*linkage_parts(Z, labels), name=name)
        for note in order.details.notes:
            if note.warns:
                warn(note.about(name))
        return order

    @property
    def items(self) -> tuple[Any, ...]:
        """The items, in the sequence in which they were given."""
        return tuple(self.names)

    @property
    def kind(self) -> str:
        """One of total, bucket, interval, tree, forest, dag, dominance and preorder."""
        return self.structure.kind

    def down_set(self, item: Hashable) -> frozenset[Any]:
        """The items that this one precedes. It is not among them."""
        return frozenset(self.named(self.structure.down_set(self.number(item))))

    def reversed(self) -> Order:
        """The same order upside down."""
        options = dict(self.details.options)
        if not options.pop("reverse", False):
            options["reverse"] = True
        details = replace(self.details, values=None, scale=None, options=options)
        name = self.name and f"{self.name} (reversed)"
        return Order.build(self.names, self.structure.reversed(), details, name=name)

    def restricted(self, items: Iterable[Hashable]) -> Order:
        """The order among some items. x stays above z when the y between them is left out."""
        kept = [self.number(item) for item in inputs.as_list(items, "a list of items")]
        index = distinct(np.array(kept, dtype=np.int64))
        if self.details.unnamed is not None and self.kind in ("tree", "forest"):
            return Order.build(*pruned(self, index), name=self.name)  # the leaves keep their clades
        return self.take(index)

    def links(self) -> pl.DataFrame:
        """The links as the input gave them, each once, in the columns `upper` and `lower`.

        Redundant links and cycles are among them. An order that was not given by links has
        those of its Hasse diagram.

        >>> Order.from_edges([("a", "b"), ("b", "c"), ("a", "c"), ("a", "b")]).links().rows()
        [('a', 'b'), ('b', 'c'), ('a', 'c')]
        """
        from posim_nb.orders.values import links_frame

        return links_frame(self)

    def to_frame(self) -> pl.DataFrame:
        """A row for each item, to check what was read. `ps.read` of it gives the same order.

        The columns are `item` (as text), `label` and `level`, and then `rank` for a ranking, best
        first, or else a list of `parents`. An interval order's ranks are bands, such as "1–2".

        >>> Order.from_sequence(["a", ["b", "c"], "d"]).to_frame()["rank"].to_list()
        [1, 2, 2, 4]
        """
        from posim_nb.orders.values import items_frame

        return items_frame(self)

    def to_networkx(self) -> nx.DiGraph:
        """The Hasse diagram: the links that no longer path implies, from upper to lower."""
        import networkx as nx

        upper, lower = self.structure.links()
        graph = nx.DiGraph() if self.name is None else nx.DiGraph(name=self.name)
        graph.add_nodes_from(self.names)
        if self.details.labels is not None:
            labels = {item: self.label(i) for i, item in enumerate(self.names)}
            nx.set_node_attributes(graph, labels, "label")
        graph.add_edges_from(zip(self.named(upper), self.named(lower), strict=True))
        return graph

    def __repr__(self) -> str:
        # Whatever precedes one of these is among them, so their levels need no whole diagram.
        first = np.argsort(self.structure.strict.above, kind="stable")[:5]
        level = dict(zip(first.tolist(), self.structure.take(first).levels, strict=True))
        top = sorted(level, key=level.__getitem__)
        peers = " = " if self.kind == "bucket" else ", "
        shown = ""
        for before, i in zip([None, *top], top, strict=False):
            shown += ", top: " if before is None else " > " if level[i] > level[before] else peers
            shown += quote(self.names[i] if self.details.labels is None else self.label(i))
        name = "" if self.name is None else f" {quote(self.name)}"
        more = " …" if len(self) > len(top) else ""
        kind = _KIND_WORDS.get(self.kind, self.kind)
        return f"<Order{name}: {kind} of {count(len(self), 'item')}{shown}{more}>"

    def __dir__(self) -> list[str]:
        inner = {name for name in {*vars(Stored), *vars(self)} - {"name"} if name[0] != "_"}
        return [name for name in super().__dir__() if name not in inner]
