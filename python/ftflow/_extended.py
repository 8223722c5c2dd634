"""A network together with the edges that might be added to it."""

import os
from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import Error
from ._file import File, held_file
from ._graph import Graph, for_file, prepare
from ._inputs import as_text
from ._nodes import Listed
from ._options import Node, Positions, count, is_name, is_path, only
from ._routes import Lengths, find_lengths, is_measured
from ._search import find_costs, find_keep


class Extended:
    """Values are read from the graph that has them, so that an error names its edge or line."""

    network: Graph
    candidates: Graph | None
    """None if they join near nodes."""
    whole: Graph
    """The network's edges and then the candidates, with the nodes as the user knows them."""
    first: int
    """The position of the first candidate in `whole`."""

    def __init__(self, network: Graph, candidates: Any, nearest: int | None) -> None:
        if (candidates is None) == (nearest is None):
            raise Error("pass either candidates= or nearest=")
        self.network, self.first = network, len(network._input.ends)
        self.candidates = None if candidates is None else _read(network, candidates)
        described, new = network._described(), dict[str, Node]()
        if self.candidates is None:
            near = min(count("nearest", nearest, 1), len(network._input.nodes))
            capacity = network._options.get("default_capacity")
            self._native = _native.Extended.with_nearest(described, near, capacity)
        else:
            offered, new = _renamed(network, self.candidates)
            self._native = _native.Extended.with_candidates(described, offered)
        native, known, nodes = self._native.whole(), network._input.nodes, None
        if not isinstance(network._input, File):
            labels = [*known.labels, *(new.get(it, it) for it in native.names()[len(known) :])]
            nodes = Listed(labels, known.places if isinstance(known, Listed) else None)
        file = held_file(native, network._path, nodes)
        self.whole = Graph._of(file, network._options)

    def lengths(self, length: Any) -> Lengths:
        if not is_name(length):
            raise TypeError("for augment, length= names an attribute of the graph and candidates")
        if self.candidates is None or is_measured(self.network, length):
            return self._native.lengths(str(length))
        parts = [graph for graph in (self.network, self.candidates) if len(graph._input.ends)]
        return np.concatenate([np.empty(0), *(find_lengths(graph, length) for graph in parts)])

    def risk_groups(self, given: Any) -> dict[Hashable, list[int]]:
        return dict(zip(*self._native.risk_groups(str(given)), strict=True))

    def choices(self, keep: Any, cost: Any) -> tuple[Positions, NDArray[np.float64] | None]:
        """The candidates that must be added, and a cost for every edge of `whole`."""
        if self.candidates is None:
            if keep is not None or cost is not None:
                raise Error("with nearest=, edges cost their distance; leave out cost= and keep=")
            return np.empty(0, np.uint32), self._native.distances()
        costs = find_costs(self.candidates, cost)
        kept = find_keep(self.candidates, keep) + np.uint32(self.first)
        return kept, None if costs is None else np.concatenate([np.zeros(self.first), costs])


def _read(network: Graph, candidates: Any) -> Graph:
    """The candidates are links if the network's edges are, and have capacities under its name."""
    options = network._options
    if is_path(candidates) and isinstance(network._input, File):
        native = network._core.read_candidates(candidates, for_file(options))
        return Graph._of(held_file(native, os.path.abspath(candidates)), options)
    alike = only(options, ["capacity", "default_capacity", "capacity_unit", "decimal"])
    if isinstance(network._input, File) and (name := network._core.capacity_name()):
        alike.setdefault("capacity", name)
    if not is_name(alike.get("capacity")):
        raise TypeError("for augment, capacity= names an attribute of the graph and candidates")
    # A table with the same headings has its ends in the same columns.
    if "columns" in options and set(options["columns"]) <= set(getattr(candidates, "columns", ())):
        alike["columns"] = options["columns"]
    are_links = isinstance(candidates, Graph) and candidates.direction == "undirected"
    if network.direction == "undirected" or options.get("directed") is False:
        alike["undirected"] = not are_links
    return prepare(candidates, alike)


def _renamed(network: Graph, candidates: Graph) -> tuple[_native.Graph, dict[str, Node]]:
    """The candidates under the network's names for their nodes, and the new nodes by name."""
    known, held = network._input.nodes, candidates._input
    if isinstance(network._input, File) or isinstance(held, File):
        return candidates._described(), {}
    names, new, taken = [], dict[str, Node](), set(known.names)
    for node, name in zip(held.nodes.labels, held.nodes.names, strict=True):
        if node in known:
            name = known.names[known.position(node)]
        elif name in taken:
            raise Error(f"the candidates' {node!r} only looks like a node; give both one type")
        else:
            new[name] = node
        names.append(name)
    return candidates._core.with_names(names, [], as_text(held.edge_columns())), new
