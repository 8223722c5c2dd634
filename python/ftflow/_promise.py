"""What is promised, and the faults that it is promised against."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeAlias

from . import _values
from ._demands import Demand, find_pairs
from ._errors import Error
from ._file import File
from ._graph import Graph, prepare
from ._kept import all_copies
from ._options import Edge, Node, Planning, check_keywords, count, is_name
from ._routes import Lengths, find_lengths, limit

Triple: TypeAlias = tuple[str, int, int]
"""A fault's kind, the position of what it hits, and the units that it takes."""

_MOST_REPEATS = 1 << 16
"""Past this many entries for one edge, only `failed_units` has the true number."""


@dataclass(frozen=True)
class Promise:
    """A promise by positions, as the compiled module reads it."""

    sources: list[int]
    flow: int
    faults: int
    failure: str
    disjoint: str
    targets: list[int] | None
    groups: dict[Hashable, list[int]]
    all_pairs: bool = False
    pairs: list[Demand] | None = None
    lengths: Lengths | None = None
    stretch: float | None = None
    within: float | None = None

    @property
    def group_names(self) -> list[str]:
        return [str(name) for name in self.groups]

    @property
    def group_edges(self) -> list[list[int]]:
        return list(self.groups.values())


def promise_from(sources: list[int], graph: Graph, options: Mapping[str, Any]) -> Promise:
    """The promise that `options`, with their `flow` and `faults`, make from these positions."""
    given = [options[name] for name in ("target", "targets") if options.get(name) is not None]
    targets = [node for some in given for node in find_nodes(graph, some)]
    return Promise(
        sources,
        count("flow", options.get("flow", 1), 1),
        count("faults", options.get("faults", 1)),
        options.get("failure") or "link",
        options.get("disjoint") or "edges",
        list(dict.fromkeys(targets)) if given else graph._core.targets(sources),
        _groups(graph, options.get("risk_groups")),
    )


def read_problem(
    given: Any, source: Node, flow: int, faults: int, options: Mapping[str, Any]
) -> tuple[Graph, Promise]:
    check_keywords(options, Planning.__optional_keys__)
    graph = prepare(given, options)
    stated = {**options, "flow": flow, "faults": faults}
    return graph, state_promise(graph, source, stated, lambda name: find_lengths(graph, name))


def state_promise(
    graph: Graph,
    source: Node,
    options: Mapping[str, Any],
    lengths: Callable[[Any], Lengths],
    groups: Callable[[Any], dict[Hashable, list[int]]] | None = None,
) -> Promise:
    """Any promise. `lengths` reads the option `length`, and `groups` a name in `risk_groups`."""
    sources = _sources(graph, source, options)
    if groups is None or isinstance(names := options.get("risk_groups"), Mapping | None):
        promise = promise_from(sources, graph, options)
    elif is_name(names):
        promise = promise_from(sources, graph, {**options, "risk_groups": None})
        promise = replace(promise, groups=groups(names))
    else:
        raise TypeError("here risk_groups= names an attribute, or is {name: [(u, v), ...]}")
    if options.get("pairs") is not None:
        promise = replace(promise, pairs=find_pairs(graph, options["pairs"]), targets=None)
    elif options.get("all_pairs"):
        if promise.targets is not None and len(promise.targets) < 2:
            raise Error("all_pairs=True needs two targets or more; leave them out for all nodes")
        promise = replace(promise, all_pairs=True)
    return replace(
        promise,
        stretch=limit("stretch", options.get("stretch"), 1),
        within=limit("within", options.get("within"), 0),
        lengths=None if options.get("length") is None else lengths(options["length"]),
    )


def _sources(graph: Graph, source: Node, options: Mapping[str, Any]) -> list[int]:
    """The positions of the sources, of which a promise to pairs has none."""
    if options.get("pairs") is not None:
        others = [source, options.get("target"), options.get("targets")]
        if options.get("all_pairs") or any(other is not None for other in others):
            raise Error("pairs= names its own ends; leave out the source, targets and all_pairs=")
        return []
    if options.get("all_pairs"):
        if source is not None:
            raise Error("all_pairs=True takes no source; name the sites with targets=")
        return []
    if source is not None:
        return graph._input.nodes.several(source)
    if not (sources := graph._core.sources()):
        raise Error("name the source; this graph has none of its own")
    return sources


class Stretched:
    """A result that knows which route has grown the most."""

    stretch: float | None = None
    """With `length`, `stretch` or `within`: the largest factor by which a route is longer than in
    the whole graph, with nothing failed."""
    stretch_source: Node = None
    """Where that route starts, if any has grown and the promise is to pairs."""
    stretch_target: Node = None
    """Where it ends, if any has grown."""

    def _set_stretch(self, graph: Graph, promise: Promise, worst: tuple[Any, ...] | None) -> None:
        if worst is not None:
            self.stretch, source, target, *_ = worst
            labels = graph._input.nodes.labels
            self.stretch_source = None if source is None else labels[source]
            self.stretch_target = labels[target]
        elif any(it is not None for it in (promise.lengths, promise.stretch, promise.within)):
            self.stretch = 1.0


def find_nodes(graph: Graph, nodes: Any) -> list[int]:
    """The positions of a node, of several, or of those that the file at a `Path` lists."""
    if isinstance(nodes, os.PathLike) and nodes not in graph._input.nodes:
        return graph._named.read_nodes(nodes)
    return graph._input.nodes.several(nodes)


def _groups(graph: Graph, given: Any) -> dict[Hashable, list[int]]:
    if given is None:
        return {}
    if isinstance(given, Mapping):
        return {name: all_copies(graph, edges).tolist() for name, edges in given.items()}
    if is_name(given) and isinstance(graph._input, File):
        return dict(zip(*graph._core.risk_groups(str(given)), strict=True))
    if isinstance(given, list | tuple):
        # Such a list could give each edge's groups as well as each group's edges.
        items = (item for row in given if isinstance(row, list | tuple | set) for item in row)
        if not all(isinstance(item, str) for item in items):
            raise TypeError("name the groups in risk_groups=, as in {name: [(u, v), ...]}")
    return _values.groups(graph._column(given, "risk_groups"))


@dataclass(frozen=True, kw_only=True)
class Faults:
    """Things that fail together."""

    failed: list[Edge] = field(default_factory=list)
    """The edges, each once for every fault that hits it."""
    failed_positions: list[int] = field(default_factory=list)
    """The same by position, which tells parallel edges apart."""
    failed_units: list[tuple[Edge, int]] = field(default_factory=list)
    """Under `failure="unit"`: each edge that is hit, with the capacity that it loses."""
    failed_nodes: list[Node] = field(default_factory=list)
    failed_groups: list[Hashable] = field(default_factory=list)

    def __repr__(self) -> str:
        values = [(it.name, getattr(self, it.name)) for it in fields(self)]
        shown = [(name, value) for name, value in values if value not in ([], None)]
        parts = [f"{name}={value!r}" for name, value in shown if name != "failed_positions"]
        # A subclass's own fields say the most.
        parts.sort(key=lambda text: text.startswith("failed"))
        return f"{type(self).__name__}({', '.join(parts)})"


def name_faults(graph: Graph, promise: Promise, faults: Iterable[Triple]) -> dict[str, Any]:
    """The fields of `Faults`."""
    hit: dict[str, list[int]] = {"edge": [], "node": [], "group": []}
    units = []
    for kind, position, amount in faults:
        if kind == "units":
            hit["edge"] += [position] * min(amount, _MOST_REPEATS)
            units.append((graph._edges([position])[0], amount))
        else:
            hit[kind].append(position)
    return {
        "failed": graph._edges(hit["edge"]),
        "failed_positions": hit["edge"],
        "failed_units": units if promise.failure == "unit" else [],
        "failed_nodes": graph._input.nodes.at(hit["node"]),
        "failed_groups": [list(promise.groups)[group] for group in hit["group"]],
    }
