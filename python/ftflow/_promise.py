"""What is promised, and the faults that it is promised against."""

import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeAlias

from . import _values
from ._errors import Error
from ._file import File
from ._graph import Graph, prepare
from ._kept import all_copies
from ._options import Edge, Node, Promising, check_keywords, count, is_name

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
    check_keywords(options, Promising.__optional_keys__)
    graph = prepare(given, options)
    if source is not None:
        sources = graph._input.nodes.several(source)
    elif not (sources := graph._core.sources()):
        raise Error("name the source; this graph has none of its own")
    return graph, promise_from(sources, graph, {**options, "flow": flow, "faults": faults})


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
