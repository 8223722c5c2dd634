"""The graphs of networkx, igraph and rustworkx."""

from collections import Counter
from collections.abc import Hashable
from typing import Any

import numpy as np

from ._errors import Error
from ._inputs import Columns, Input, names_in
from ._nodes import Listed, Numbers
from ._notes import note
from ._options import Column, Positions
from ._values import texts


class Networkx(Input):
    def __init__(self, graph: Any) -> None:
        self._class, self._attributes = type(graph), dict(graph.graph)
        self._nodes = list(graph.nodes(data=True))
        self.shows_keys = graph.is_multigraph()
        keys = {"keys": True} if self.shows_keys else {}
        self._edges = list(iter(graph.edges(data=True, **keys)))
        self.keys = [edge[2] for edge in self._edges] if self.shows_keys else None
        self.nodes = nodes = Listed(list(graph))
        places = nodes.places
        cells = [places[node] for edge in self._edges for node in edge[:2]]
        self.ends = np.array(cells, np.uint32).reshape(-1, 2)
        self.links = not graph.is_directed()

    def select(self, positions: Positions) -> Any:
        graph = self._class()
        graph.graph.update(self._attributes)
        graph.add_nodes_from(self._nodes)
        graph.add_edges_from(self._edges[position] for position in positions.tolist())
        return graph

    def edge_names(self) -> list[Hashable]:
        return names_in(edge[-1] for edge in self._edges)

    def edge_values(self, name: Hashable) -> Column:
        return [edge[-1].get(name) for edge in self._edges]

    def node_columns(self) -> Columns:
        rows = [row for _, row in self._nodes]
        return {name: [row.get(name) for row in rows] for name in names_in(rows)}


class Igraph(Input):
    """As in igraph, a number is a vertex's index and a text is its name."""

    def __init__(self, graph: Any) -> None:
        self._graph = graph
        indices = range(graph.vcount())
        names = graph.vs["name"] if "name" in graph.vs.attributes() else []
        uses = Counter(name for name in names if isinstance(name, str))
        by_name = {n: at for at, n in enumerate(names) if isinstance(n, str) and uses[n] == 1}
        self.is_named = bool(by_name) and len(by_name) == len(indices)
        if any(isinstance(name, int | np.integer) and name != at for at, name in enumerate(names)):
            note(
                'some vertices have a number as their "name", but a number is taken as an index; '
                "to go by the names, make them text"
            )
        if not by_name:
            self.nodes = Numbers(np.arange(len(indices), dtype=np.int64))
        elif self.is_named:
            self.nodes = Listed(names, {index: index for index in indices})
        else:
            self.nodes = Listed(indices, by_name)
        self.ends = np.array(graph.get_edgelist(), np.uint32).reshape(-1, 2)
        self.links = not graph.is_directed()

    def select(self, positions: Positions) -> Any:
        graph = self._graph.copy()
        graph.delete_edges(np.delete(np.arange(len(self.ends)), positions).tolist())
        return graph

    def edge_names(self) -> list[Hashable]:
        return list(self._graph.es.attributes())

    def edge_values(self, name: Hashable) -> Column:
        return list(self._graph.es[name])

    def node_columns(self) -> Columns:
        return {name: self._graph.vs[name] for name in self._graph.vs.attributes()}


class Rustworkx(Input):
    """As in rustworkx, a node is its index. A dictionary as a payload holds attributes; any other
    payload is the attribute "weight" of an edge, or "label" of a node."""

    def __init__(self, graph: Any, directed: bool) -> None:
        self._graph = graph
        indices = np.array(graph.node_indices(), np.int64)
        self.nodes = Numbers(indices)
        edges = graph.edge_index_map()
        self._indices = list(edges.keys())
        self.keys = self._indices
        ends = np.array([edge[:2] for edge in edges.values()], np.int64).reshape(-1, 2)
        self.ends = indices.searchsorted(ends).astype(np.uint32)
        self._rows = [_attributes(edge[2], "weight") for edge in edges.values()]
        self.links = not directed

    def select(self, positions: Positions) -> Any:
        graph = self._graph.copy()
        for position in np.delete(np.arange(len(self.ends)), positions).tolist():
            graph.remove_edge_from_index(self._indices[position])
        return graph

    def edge_names(self) -> list[Hashable]:
        return names_in(self._rows)

    def edge_values(self, name: Hashable) -> Column:
        return [row.get(name) for row in self._rows]

    def node_columns(self) -> Columns:
        rows = [_attributes(payload, "label") for payload in self._graph.nodes()]
        return {name: [row.get(name) for row in rows] for name in names_in(rows)}


def _attributes(payload: Any, name: str) -> dict[Hashable, Any]:
    return payload if isinstance(payload, dict) else {} if payload is None else {name: payload}


def check_numbering(whole: Input, part: Input) -> None:
    """Fail if `part` knows its nodes by index, and these may not be the indices of `whole`.

    igraph and rustworkx number the nodes of a subgraph anew.
    """
    if not isinstance(part, Igraph | Rustworkx) or (isinstance(part, Igraph) and part.is_named):
        return
    indices = list(part.nodes.labels)
    # Indices with gaps have not been given anew.
    complete = len(indices) == len(whole.nodes) or indices != list(range(len(indices)))
    agrees, proven = all(index in whole.nodes for index in indices), False
    if agrees and type(whole.original) is type(part):
        places = [whole.nodes.position(index) for index in indices]
        ours, theirs = whole.node_columns(), part.node_columns()
        for name in ours.keys() & theirs.keys():
            values = texts(ours[name])
            agrees &= [values[place] for place in places] == texts(theirs[name])
            proven |= len(set(values)) == len(values)
    if len(part.ends) and not (agrees and (complete or proven)):
        cure = "subgraph_edges(edges, delete_vertices=False)"
        if isinstance(part, Rustworkx):
            cure = "copy() and remove_edge()"
        raise Error(
            "the kept graph seems to number its nodes anew, so that an index may mean another "
            f"node; keep all nodes, as with {cure}"
        )
