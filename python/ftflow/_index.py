"""Indexes, and the queries that they answer."""

import math
import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, Self, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import Error
from ._graph import Graph, prepare
from ._nodes import Named, Nodes
from ._notes import Noted, note, noting
from ._options import (
    Column,
    Model,
    Node,
    Path,
    Reading,
    check_keywords,
    count,
    is_path,
    only,
    threads,
)
from ._promise import Promise, find_nodes, promise_from
from ._query import Asking, AskingGraph, Flow, Scene, batch_cells, make_scene
from ._routes import find_lengths

CutSide = Literal["nearest", "farthest"]


class Index(Noted):
    """A graph prepared for many queries, from any number of threads. `ftflow.index` builds one.

    Its file is the command's. In a file the nodes are text, and anything with the same `str` finds
    them; a pickle keeps them as they are.
    """

    __module__ = "ftflow"

    flow: int
    """The flow that it was built for."""
    faults: int
    """The number of faults that it was built for."""
    failure: str
    disjoint: str
    per_source: bool
    bytes: int
    """The size of its file."""

    def __init__(
        self, native: _native.Index, nodes: Nodes | None = None, graph: Graph | None = None
    ) -> None:
        self._native, self._graph = native, graph
        self._info = info = native.info()
        self._nodes = Named(native, info["nodes"]) if nodes is None else nodes
        vars(self).update(only(info, ["flow", "faults", "failure", "disjoint", "bytes"]))
        self.per_source = info["sources"] is not None

    def __reduce__(self) -> tuple[Any, ...]:
        nodes = None if isinstance(self._nodes, Named) else self._nodes
        return (
            _unpickle,
            (self._native.to_bytes(), nodes, self._info["names"]),
            {"_notes": self._notes},
        )

    def __repr__(self) -> str:
        nodes, edges, sources = (self._info[name] for name in ("nodes", "edges", "sources"))
        form = f", {sources:,} sources" if self.per_source else ""
        return (
            f"<ftflow.Index: {nodes:,} nodes, {edges:,} edges{form}, "
            f"flow={self.flow}, faults={self.faults}>"
        )

    @classmethod
    @noting
    def open(cls, path: Path, *, names: Literal["id", "label"] | None = None) -> Self:
        """Map an index file into memory, at once. It may be replaced but not written to meanwhile.

        `names` says what a node's name means, where nodes have both ids and labels.

        Raises:
            FileError: if the file is foreign, cut off, or of a newer format.
        """
        native = _native.Index.open(path, names)
        for doubt in native.notes():
            note(doubt)
        return cls(native)

    @classmethod
    @noting
    def merge(cls, parts: "Iterable[Index | Path]") -> Self:
        """Join per-source indexes of the same graph and options, as if built at once."""
        opened = [part if isinstance(part, Index) else Index.open(part) for part in parts]
        native = _native.Index.merge([part._native for part in opened])
        return cls(native, opened[0]._nodes, opened[0]._graph)

    def save(self, path: Path) -> None:
        """Write the index, whole or not at all. Its name should end in `.ftx`."""
        if self._graph is not None:
            self._graph._check_output(path, index=True)
        elif not isinstance(self._nodes, Named):
            self._nodes.check_names()
        self._native.save(path)

    def check(self) -> None:
        """Compare all of it with its checksums, and raise `FileError` if it is damaged."""
        self._native.check()

    @property
    def sources(self) -> list[Node]:
        """The nodes at which a query may start."""
        return self._nodes.at(np.flatnonzero(self._native.sources()).tolist())

    def _scene(self, options: Mapping[str, Any]) -> Scene:
        check_keywords(options, Asking.__optional_keys__)
        return make_scene(options, self._nodes, self._graph, self._info)

    @noting
    def query(
        self,
        source: Node = None,
        target: Node = None,
        *,
        paths: bool = False,
        length: Hashable | Column = None,
        cut: CutSide | None = None,
        **options: Unpack[Asking],
    ) -> Flow:
        """As `ftflow.query`. `flow` and `disjoint` default to what the index was built for."""
        scene, nodes = self._scene(options), self._nodes
        sources = self._native.own_sources() if source is None else nodes.several(source)
        sink = self._info["sink"] if target is None else nodes.position(target)
        if (source is None and not sources) or sink is None:
            raise Error("name the source and the target; this graph lacks its own")
        if length is not None:
            if not paths:
                raise Error("length= chooses among paths; pass paths=True")
            if self._graph is None:
                raise Error("a stored index holds no lengths; pass length= with the graph")
            scene.lengths = find_lengths(self._graph, length)
        value, routes, found = self._native.query(scene, sources, sink, bool(paths), cut)
        fields: dict[str, Any] = {}
        if paths:
            fields["paths"] = [nodes.at(route) for route, _, _ in routes]
            fields["path_flows"] = [self._amount(amount) for _, amount, _ in routes]
        if length is not None:
            fields["path_lengths"] = [total for _, _, total in routes]
        if found is not None:
            edges, cut_nodes, capacity = found
            fields["cut_capacity"] = self._amount(capacity)
            fields["cut_positions"] = positions = [edge[0] for edge in edges]
            keyed = self._graph._edges(positions) if self._graph else [()] * len(edges)
            both = zip(edges, keyed, strict=True)
            fields["cut"] = [(*nodes.at(edge[1:]), *shown[2:]) for edge, shown in both]
            fields["cut_nodes"] = nodes.at(cut_nodes)
        return Flow(self._amount(value), scene.limit, **fields)

    def _amount(self, amount: int) -> Any:
        return math.inf if amount >> 63 and self._native.is_unlimited(amount) else amount

    def batch(self, queries: Any, **options: Unpack[Asking]) -> NDArray[np.int64]:
        """As `ftflow.batch`. `flow` and `disjoint` default to what the index was built for."""
        scene = self._scene(options)
        if is_path(queries):
            return self._native.batch_file(scene, queries, threads(options))
        cells = batch_cells(queries, self._nodes)
        return self._native.batch(scene, cells.ravel(), cells.shape[1], 0, threads(options))


def _unpickle(content: bytes, nodes: Nodes | None, names: str | None = None) -> Index:
    return Index(_native.Index.from_bytes(content, names), nodes)


def build(graph: Graph, promise: Promise, form: str, threads: int | None) -> Index:
    native = _native.Index.build(graph._named, promise, form, threads)
    return Index(native, graph._input.nodes, graph)


def source_positions(graph: Graph, sources: Any) -> list[int]:
    return list(range(len(graph._input.nodes))) if sources is None else find_nodes(graph, sources)


@noting
def index(
    graph: Any,
    *,
    flow: int = 1,
    faults: int = 1,
    per_source: bool = False,
    sources: Iterable[Node] | os.PathLike[str] | None = None,
    shard: tuple[int, int] | None = None,
    output: Path | None = None,
    **options: Unpack[Model],
) -> Index:
    """Prepare a graph for many queries between any two nodes.

    The default form is linear in size and answers any query, fastest those within `flow` and
    `faults`. The other arguments are as in `sparsify`.

    Args:
        per_source: build the paper's oracle, a preserver for each source. It refuses queries beyond
            what it was built for.
        sources: build that for these nodes only.
        shard: `(i, n)` deals the sources into n parts and builds the ith, from 1, for `Index.merge`.
        output: also save it here.

    >>> ring = index([(0, 1), (1, 2), (2, 3), (3, 0)], undirected=True, flow=2)
    >>> ring.query(0, 2, fail=[(0, 1)])
    Flow(flow=1, limit=2)
    """
    check_keywords(options, Model.__optional_keys__)
    if not per_source and (sources is not None or shard is not None):
        raise Error("sources= and shard= need per_source=True")
    part, parts = (count("each number of shard", number, 1) for number in shard or (1, 1))
    if part > parts:
        raise Error(f"shard= is a part from 1 and the number of parts, as in (2, 8), not {shard}")
    whole = prepare(graph, options)
    if output is not None:
        whole._check_output(output, index=True)
    chosen = source_positions(whole, sources)[part - 1 :: parts] if per_source else []
    promise = promise_from(chosen, whole, {**options, "flow": flow, "faults": faults})
    built = build(whole, promise, "per-source" if per_source else "hubs", threads(options))
    if output is not None:
        built.save(output)
    return built


def index_for(graph: Any, options: Mapping[str, Any], faults: int | None) -> tuple[Index, Any]:
    """An index of `graph`, and the options to ask it with. `faults` prepares it for a batch."""
    check_keywords(options, AskingGraph.__optional_keys__)
    asking = only(options, Asking.__optional_keys__)
    if is_path(graph) and _native.is_index(graph):
        options = dict(options)
        graph = Index.open(graph, names=options.pop("names", None))
    if isinstance(graph, Index):
        for name in only(options, {*Reading.__optional_keys__, "risk_groups"} - {"threads"}):
            raise Error(f"an index holds its graph already; pass {name}= to ftflow.index")
        return graph, asking
    whole = prepare(graph, options)
    if "flow" not in asking:
        asking["uncapped"] = True
    elif faults is not None and (whole._core.capacities() == 1).all():
        # Hubs pay off over many capped queries, but with capacities they can take long to find.
        promise = promise_from([], whole, {**options, "faults": faults})
        return build(whole, promise, "hubs", threads(options)), asking
    promise = promise_from([], whole, only(options, ["risk_groups"]))
    if promise.groups:
        return build(whole, promise, "plain", threads(options)), asking
    if whole._plain is None:
        whole._plain = build(whole, promise, "plain", threads(options))._native
    return Index(whole._plain, whole._input.nodes, whole), asking


@noting
def query(
    graph: Any,
    source: Node = None,
    target: Node = None,
    *,
    paths: bool = False,
    length: Hashable | Column = None,
    cut: CutSide | None = None,
    **options: Unpack[AskingGraph],
) -> Flow:
    """Find the maximum flow from `source` to `target` after some failures.

    Args:
        graph: anything that `Graph` takes, with its options, or an `Index` or its file.
        source: a node, or a list of nodes that act as one.
        flow: the most flow to look for. There is no cap by default, except on an index.
        uncapped: lift an index's cap.
        fail: edges to take out. Each `(u, v)` takes one more of the edges from u to v, the largest
            first; `(u, v, key)` takes that one.
        fail_positions: the same by position.
        reduce: a list of `(u, v, units)`: capacity to take off.
        fail_node, fail_group: nodes, and groups of `risk_groups`, to take out.
        failure: under "unit", an edge that fails loses one unit only.
        disjoint: "nodes" counts paths that share no node.
        paths: also return paths that carry the flow.
        length: choose the paths of least total length, by an attribute, "hops", "coordinates", or a
            number for each edge.
        cut: also return the minimum cut "nearest" to the source, or "farthest" from it.

    >>> square = [("s", "a"), ("a", "t"), ("s", "b"), ("b", "t")]
    >>> query(square, "s", "t").flow
    2
    >>> query(square, "s", "t", fail=[("a", "t")], paths=True).paths
    [['s', 'b', 't']]
    """
    found, asking = index_for(graph, options, None)
    return found.query(source, target, paths=paths, length=length, cut=cut, **asking)


def batch(
    graph: Any, queries: Any, *, faults: int = 2, **options: Unpack[AskingGraph]
) -> NDArray[np.int64]:
    """Answer many queries in parallel, and return their flows in order.

    `queries` is an array, a pandas table, a list of rows, or a file as for the command. A row is
    `X, Y, U1, V1, U2, V2, ...`: the source, the target, and the ends of each edge that fails; under
    `failure="node"` it is `X, Y, V1, V2, ...`. Short rows may end in blanks. The options are those
    of `query`, and hold for every row. `faults` says how many a row to prepare a graph for, which
    changes only the speed.

    >>> square = [("s", "a"), ("a", "t"), ("s", "b"), ("b", "t")]
    >>> batch(square, [("s", "t"), ("s", "t", "a", "t"), ("t", "s")]).tolist()
    [2, 1, 0]
    """
    found, asking = index_for(graph, options, faults)
    return found.batch(queries, **asking)
