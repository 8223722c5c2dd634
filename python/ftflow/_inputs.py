"""The kinds of object that can be passed as a graph. None is changed, and no library imported."""

import sys
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import Error, NotFoundError
from ._nodes import Listed, Nodes, Numbers, number_ends
from ._notes import note
from ._options import Column, Positions
from ._values import texts

Columns = dict[Hashable, Column]

_MOST_LISTED = 20
"""The headings that a message offers: all of most tables."""


class Input(ABC):
    """A user's graph, seen as numbered nodes and edges."""

    nodes: Nodes
    ends: Positions
    """A row for each edge."""
    links: NDArray[np.bool_] | bool = False
    """Which edges are undirected, or whether all are."""
    keys: Column | None = None
    """What tells parallel edges apart, and stays with an edge in a subgraph."""
    shows_keys = False
    """Whether users know an edge as `(u, v, key)`."""

    @abstractmethod
    def select(self, positions: Positions) -> Any:
        """An object of the user's type with these edges only."""

    @abstractmethod
    def edge_names(self) -> list[Hashable]:
        """The names of the edges' attributes."""

    @abstractmethod
    def edge_values(self, name: Hashable) -> Column: ...

    def edge_columns(self) -> Columns:
        return {name: self.edge_values(name) for name in self.edge_names()}

    def node_columns(self) -> Columns:
        return {}

    def column(self, name: Hashable) -> Column:
        if not len(self.ends):
            return []
        return self.edge_values(self.heading(name))

    def heading(self, name: Hashable) -> Hashable:
        """The attribute that `name` means."""
        return _choose(name, self.edge_names(), "edge attribute")


def as_text(columns: Columns) -> list[tuple[str, list[str | None]]]:
    """`columns` as the compiled module takes them."""
    return [(str(name), texts(values)) for name, values in columns.items()]


def find_heading(name: Hashable, names: Sequence[Hashable]) -> list[Hashable]:
    """The one of `names` that `name` means, as it would in a file, or else an empty list."""
    if name in names:
        return [name]
    found = _native.find_heading(str(name), [str(other) for other in names])
    return [] if found is None else [names[found]]


def _choose(name: Hashable, names: Sequence[Hashable], what: str) -> Hashable:
    for found in find_heading(name, names):
        return found
    cure = (
        f"choose from {', '.join(map(repr, names[:_MOST_LISTED]))}"
        if names
        else "the graph has none"
    )
    raise NotFoundError(f"there is no {what} {name!r}; {cure}")


def _names_in(rows: Iterable[Mapping[Hashable, Any]]) -> list[Hashable]:
    return list(dict.fromkeys(name for row in rows for name in row))


def objects(values: Sequence[Any]) -> NDArray[np.object_]:
    """An array of `values` as they are: NumPy would unpack tuples, and turn numbers into text."""
    return np.fromiter(values, object, len(values))


def side_by_side(columns: Sequence[NDArray[Any]]) -> NDArray[Any]:
    if len({column.dtype for column in columns}) > 1:
        signed = all(np.can_cast(column.dtype, np.int64) for column in columns)
        columns = [column.astype(np.int64 if signed else object) for column in columns]
    return np.stack(columns, axis=1)


def series_values(series: Any) -> NDArray[Any]:
    """A pandas column as an array that rounds no whole number and keeps each date."""
    as_it_is = isinstance(series.dtype, np.dtype) and series.dtype.kind in "biuf"
    return np.asarray(series.to_numpy() if as_it_is else series.astype(object))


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
        return _names_in(edge[-1] for edge in self._edges)

    def edge_values(self, name: Hashable) -> Column:
        return [edge[-1].get(name) for edge in self._edges]

    def node_columns(self) -> Columns:
        rows = [row for _, row in self._nodes]
        return {name: [row.get(name) for row in rows] for name in _names_in(rows)}


class Igraph(Input):
    """As in igraph, a number is a vertex's index and a text is its name."""

    def __init__(self, graph: Any) -> None:
        self._graph = graph
        indices = range(graph.vcount())
        names = graph.vs["name"] if "name" in graph.vs.attributes() else []
        uses = Counter(name for name in names if isinstance(name, str))
        by_name = {n: at for at, n in enumerate(names) if isinstance(n, str) and uses[n] == 1}
        if not by_name:
            self.nodes = Numbers(np.arange(len(indices), dtype=np.int64))
        elif len(by_name) == len(indices):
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


class Table(Input):
    """Rows of edges, under `headings`."""

    def __init__(self, headings: list[Hashable], columns: Sequence[Hashable] | None) -> None:
        if len(headings) < 2:
            raise Error("a table of edges needs two columns for their ends")
        if len(set(headings)) < len(headings):
            raise Error("two columns have the same heading; rename one")
        ends = [_choose(name, headings, "column") for name in columns or _end_columns(headings)]
        if ends[0] == ends[1]:
            raise Error("columns= must name two different columns")
        self._others = [name for name in headings if name not in ends]
        self.nodes, self.ends = number_ends(self._end_cells(ends))
        self._read_directions()

    def _read_directions(self) -> None:
        """Take each edge's direction from the last column that gives it, as Gephi's `Type` does."""
        for name in reversed(self._others):
            if _native.may_give_directions(str(name)) and (
                found := _native.links_in(str(name), texts(self.edge_values(name)))
            ):
                links, doubt = found
                self.links = False if links is None else links
                if doubt is not None:
                    note(doubt)
                return

    def _end_cells(self, ends: list[Hashable]) -> NDArray[Any]:
        return side_by_side([np.asarray(self.edge_values(name)) for name in ends])

    def edge_names(self) -> list[Hashable]:
        return self._others


def _end_columns(headings: list[Hashable]) -> list[Hashable]:
    if headings[:2] == [0, 1]:
        return headings[:2]
    found = _native.end_columns([str(heading) for heading in headings])
    if found is None:
        raise Error(
            "the headings do not say which columns are the ends of an edge; "
            f"pass columns=(FROM, TO) with two of {', '.join(map(repr, headings[:_MOST_LISTED]))}"
        )
    return [headings[position] for position in found]


class Frame(Table):
    def __init__(self, frame: Any, columns: Sequence[Hashable] | None) -> None:
        self._frame = frame.copy(deep=False)
        self.keys = frame.index.to_numpy()
        super().__init__(list(frame.columns), columns)

    def select(self, positions: Positions) -> Any:
        return self._frame.take(positions)

    def edge_values(self, name: Hashable) -> Column:
        return series_values(self._frame[name])


class Array(Table):
    def __init__(self, array: NDArray[Any], columns: Sequence[Hashable] | None) -> None:
        self._array = array = np.asarray(array)
        if array.dtype.names and array.ndim == 1:
            super().__init__(list(array.dtype.names), columns)
            return
        if array.ndim != 2 or (columns is None and 0 < len(array) <= array.shape[1] > 2):
            raise Error(
                f"an array of edges has a row for each, but this one has the shape {array.shape}; "
                "transpose it, or wrap an adjacency matrix in scipy.sparse.csr_array, or pass "
                "columns=(0, 1) if its rows are edges"
            )
        super().__init__(list(range(array.shape[1])), columns)

    def _end_cells(self, ends: list[Hashable]) -> NDArray[Any]:
        in_place = ends == [0, 1] and self._array.ndim == 2
        return self._array[:, :2] if in_place else super()._end_cells(ends)

    def select(self, positions: Positions) -> Any:
        return self._array.take(positions, axis=0)

    def edge_values(self, name: Any) -> Column:
        return np.asarray(self._array[name] if self._array.ndim == 1 else self._array[:, name])


class Arrays(Table):
    """`(tails, heads)`, and perhaps further columns."""

    def __init__(self, arrays: Sequence[NDArray[Any]], columns: Sequence[Hashable] | None) -> None:
        if any(array.ndim != 1 or len(array) != len(arrays[0]) for array in arrays):
            raise Error("the arrays of tails and heads must have one dimension and the same length")
        self._arrays = arrays
        super().__init__(list(range(len(arrays))), columns)

    def select(self, positions: Positions) -> Any:
        return tuple(array.take(positions) for array in self._arrays)

    def edge_values(self, name: Any) -> Column:
        return np.asarray(self._arrays[name])


class Rows(Table):
    """Tuples, each of which may end in a dictionary of attributes."""

    def __init__(self, rows: Iterable[Any], columns: Sequence[Hashable] | None) -> None:
        self._rows = list(rows)
        for row in self._rows:
            if not isinstance(row, tuple | list | np.ndarray) or len(row) < 2:
                raise TypeError(f"an edge is a tuple of two nodes, not {row!r}")
        self._tails = [row[-1] if isinstance(row[-1], dict) else {} for row in self._rows]
        widths = (len(row) - isinstance(row[-1], dict) for row in self._rows)
        self._width = max(widths, default=2)
        super().__init__([*range(self._width), *_names_in(self._tails)], columns)

    def select(self, positions: Positions) -> Any:
        return [self._rows[position] for position in positions.tolist()]

    def edge_values(self, name: Hashable) -> Column:
        if isinstance(name, int) and name < self._width:
            return objects([row[name] if name < len(row) else None for row in self._rows])
        return objects([tail.get(name) for tail in self._tails])


class Sparse(Input):
    """An adjacency matrix. Each stored entry other than 0 is an edge."""

    def __init__(self, matrix: Any, undirected: bool) -> None:
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
            raise Error(f"an adjacency matrix is square, but this has the shape {matrix.shape}")
        self._matrix, self._entries = matrix, matrix.tocoo(copy=True)
        rows, columns, values = self._entries.row, self._entries.col, self._entries.data
        self._places = np.flatnonzero(values)
        self._mirrors: NDArray[np.intp] | None = None
        if undirected:
            self._pair_up(rows.astype(np.int64), columns.astype(np.int64), values)
        self.nodes = Numbers(np.arange(matrix.shape[0], dtype=np.int64))
        self.ends = np.stack([rows, columns], axis=1)[self._places].astype(np.uint32)

    def _pair_up(self, rows: NDArray[Any], columns: NDArray[Any], values: NDArray[Any]) -> None:
        """Make one link of an entry and its mirror image."""
        pairs = np.minimum(rows, columns) * self._matrix.shape[0] + np.maximum(rows, columns)
        order = self._places[np.lexsort((values[self._places], pairs[self._places]))]
        upper, lower = order[rows[order] < columns[order]], order[rows[order] > columns[order]]
        if not np.isin(pairs[upper], pairs[lower]).any():
            return
        if not all(np.array_equal(of[upper], of[lower]) for of in (pairs, values)):
            raise Error(
                "an undirected matrix must be symmetric or hold each link once; "
                "pass matrix.maximum(matrix.T), or one triangle of it"
            )
        self._mirrors = np.arange(len(values))
        self._mirrors[upper] = lower
        self._places = np.setdiff1d(self._places, lower)

    def select(self, positions: Positions) -> Any:
        matrix, entries = self._matrix, self._entries
        kept = np.zeros(len(entries.data), np.bool_)
        kept[self._places[positions]] = True
        if self._mirrors is not None:
            kept[self._mirrors[kept]] = True
        values, rows, columns = entries.data[kept], entries.row[kept], entries.col[kept]
        if matrix.format not in ("csr", "csc"):
            part = type(entries)((values, (rows, columns)), matrix.shape)
            return part.asformat(matrix.format)
        # A conversion would add up parallel edges.
        major, minor = (rows, columns) if matrix.format == "csr" else (columns, rows)
        starts = major.searchsorted(np.arange(matrix.shape[0] + 1)).astype(minor.dtype)
        return type(matrix)((values, minor, starts), matrix.shape)

    def edge_names(self) -> list[Hashable]:
        return ["weight"]

    def edge_values(self, name: Hashable) -> Column:
        return np.asarray(self._entries.data[self._places])

    def heading(self, name: Hashable) -> Hashable:
        return super().heading("weight" if name is True or name == "capacity" else name)


def is_a(value: object, module: str, name: str) -> bool:
    """`isinstance` for a library that need not be installed."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def adapt(graph: Any, columns: Sequence[Hashable] | None, directed: bool | None) -> Input:
    """See `graph` as an `Input`. `directed` overrides what it says itself."""
    found = _recognize(graph, columns, directed)
    if not isinstance(found, Table):
        if columns is not None:
            raise Error("columns= is for tables, and this graph is none")
        if directed and found.links:
            raise Error("this graph's edges have no direction; convert it with to_directed()")
    if directed is not None:
        found.links = not directed
    return found


def _recognize(graph: Any, columns: Sequence[Hashable] | None, directed: bool | None) -> Input:
    if isinstance(graph, np.ndarray):
        return Array(graph, columns)
    if is_a(graph, "networkx", "Graph"):
        return Networkx(graph)
    if is_a(graph, "igraph", "Graph"):
        return Igraph(graph)
    if is_a(graph, "pandas", "DataFrame"):
        return Frame(graph, columns)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        return Sparse(graph, directed is False)
    if isinstance(graph, tuple) and graph and all(isinstance(it, np.ndarray) for it in graph):
        return Arrays(graph, columns)
    if isinstance(graph, Iterable) and not isinstance(graph, dict | bytes):
        return Rows(graph, columns)
    raise TypeError(
        "a graph is a networkx or igraph graph, a pandas table, a SciPy sparse array, a NumPy "
        f"array or list of edges, a path or an ftflow.Graph, not {type(graph).__name__}"
    )
