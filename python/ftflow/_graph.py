"""A graph that is ready for the algorithms, and the files that hold one."""

import math
import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any, Self, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _native, _values
from ._adapt import adapt
from ._errors import Error, NotFoundError
from ._file import File, open_file
from ._inputs import Columns, Input, as_text, find_heading, unmasked
from ._merged import Merged
from ._notes import Noted, keep, note, with_notes
from ._options import (
    LARGEST,
    Column,
    Edge,
    Node,
    Path,
    Positions,
    Reading,
    check_keywords,
    count,
    is_name,
    is_path,
    only,
    threads,
)
from ._pairs import Pairs
from ._series import aligned
from ._tables import Table, is_series

_FOR_FILES = {"format", "separator", "header", "sheet", "encoding", "names", "no_formula_guard"}


class Graph(Noted):
    """A graph that has been read once, for use in many calls.

    Every function that takes a graph also takes what this class does, with the same options.

    Args:
        graph: a networkx, igraph or rustworkx graph, a pandas or Polars table of edges, a SciPy
            sparse or pandas adjacency matrix, a NumPy array with a row for each edge, a tuple
            `(tails, heads)`, a list of edges, or the path of a file. It must not change while this
            object is in use.
        capacity: the attribute or column with capacities, or one for each edge: a whole number, or
            `math.inf` for no limit. In a matrix it is "weight". Without it each edge counts 1.
        default_capacity: what stands in for a missing value there.
        capacity_unit: count capacities in whole multiples of this, rounded down. Flows are in that
            unit too.
        directed, undirected: override the graph. Tables and arrays that do not say are directed.
        reciprocal: whether to "merge" a link and its reverse into one, or to "keep" both.
        decimal: the decimal mark of numbers that are given as text.
        columns: the two end columns of a table, if its headings leave that in doubt.
        format, separator, header, sheet, encoding, names, no_formula_guard: as the command's
            options, for files only.
        threads: how many threads to use. No result depends on it.

    >>> graph = Graph([("Oslo", "Hamar"), ("Oslo", "Bergen")], undirected=True)
    >>> graph
    <ftflow.Graph: 3 nodes, 2 edges, undirected>
    >>> graph.nodes
    ['Oslo', 'Hamar', 'Bergen']
    """

    __module__ = "ftflow"

    _plain: _native.Index | None = None
    """What single queries are put to, once one has been asked."""

    def __init__(self, graph: Any, **options: Unpack[Reading]) -> None:
        check_keywords(options, Reading.__optional_keys__)
        if isinstance(graph, Graph):
            vars(self).update(vars(prepare(graph, options)))
            return
        _, self._notes = with_notes(lambda: self._read(graph, options))

    def _read(self, graph: Any, options: Mapping[str, Any]) -> None:
        self._options = reading = _settled(options)
        self._capacities: NDArray[np.uint64] | None = None
        if is_path(graph):
            self._input: Input = open_file(os.fspath(graph), for_file(reading), threads(options))
        else:
            for name in reading.keys() & _FOR_FILES:
                raise Error(f"{name}= is for files, and this graph is none")
            if isinstance(graph, np.ndarray | list) and isinstance(reading.get("capacity"), int):
                # With a column of capacities, even a square array lists edges.
                named = isinstance(graph, np.ndarray) and graph.dtype.names
                reading.setdefault("columns", None if named else [0, 1])
            self._input = adapt(graph, reading)
            self._read_capacities()
            self._settle_reciprocal()
        self._core = self._build(threads(options))

    @classmethod
    def _of(cls, file: File, options: dict[str, Any]) -> Self:
        graph = cls.__new__(cls)
        graph.__setstate__((file, options, None))
        return graph

    def __getstate__(self) -> tuple[Any, ...]:
        return self._input, self._options, self._capacities, *self._notes

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._input, self._options, self._capacities, *notes = state
        self._notes = tuple(notes)
        self._core = self._build(None)

    def _read_capacities(self) -> None:
        if "capacity" in self._options:
            values = self._column(self._options["capacity"], "capacity")
            self._capacities = _values.capacities(values, self._options, self._blame("capacity"))
        elif "capacity_unit" in self._options:
            raise Error("capacity_unit= needs capacity=")
        else:
            for name in find_heading("capacity", self._input.edge_names()):
                note(f'each edge counts 1; to use its "{name}", pass capacity="{name}"')

    def _settle_reciprocal(self) -> None:
        """Merge each link with its reverse if asked to, or else point out that most have one."""
        held, asked = self._input, self._options.get("reciprocal")
        if not np.any(held.links):
            if asked == "merge" and len(held.ends):
                note("reciprocal= is for links, and there are none; pass undirected=True")
        elif asked == "merge":
            self._input = merged = Merged(held, self._capacities)
            if self._capacities is not None:
                self._capacities = np.asarray(merged.merged(self._capacities))
        elif asked is None and (doubt := _native.doubt_about_links(held.ends.ravel(), self._links)):
            note(doubt)

    def _build(self, threads: int | None) -> _native.Graph:
        held = self._input
        if isinstance(held, File):
            return held.native
        links = None if held.links is False else self._links
        return _native.Graph(len(held.nodes), held.ends.ravel(), self._capacities, links, threads)

    @property
    def nodes(self) -> list[Node]:
        """The nodes. Those of a file are text."""
        return list(self._input.nodes.labels)

    @property
    def edges(self) -> list[Edge]:
        """Each edge as `(u, v)`, or as `(u, v, key)` in a networkx multigraph, by position."""
        return self._edges(np.arange(len(self._input.ends)))

    @property
    def direction(self) -> str:
        """One of "directed", "undirected" and "mixed"."""
        links = self._input.links
        return "directed" if not np.any(links) else "undirected" if np.all(links) else "mixed"

    @property
    def choices(self) -> dict[str, str]:
        """The choices made in reading a file, such as its format and separator."""
        return dict(self._core.choices()) if self._path else {}

    def __repr__(self) -> str:
        nodes, edges = self._core.counts()
        return f"<ftflow.Graph: {nodes:,} nodes, {edges:,} edges, {self.direction}>"

    def to_networkx(self) -> Any:
        """A networkx `MultiDiGraph` or `MultiGraph`. A file's attributes stay text."""
        import networkx

        if self.direction == "mixed":
            raise Error("networkx has no mixed graphs; use to_pandas(), or pass undirected=True")
        graph = networkx.MultiDiGraph() if self.direction == "directed" else networkx.MultiGraph()
        nodes, edges = self.nodes, self.edges
        graph.add_nodes_from(zip(nodes, _rows(self._input.node_columns(), len(nodes)), strict=True))
        rows = _rows(self._input.edge_columns(), len(edges))
        graph.add_edges_from((*edge, row) for edge, row in zip(edges, rows, strict=True))
        return graph

    def to_pandas(self) -> Any:
        """A table with the columns `source`, `target` and the edges' attributes.

        Unless the graph is directed, a column `Type` gives each edge's direction. `Graph` reads
        the table back as the same edges.
        """
        import pandas

        tails, heads = (self._input.nodes.at(end.tolist()) for end in self._input.ends.T)
        table: Columns = {"source": tails, "target": heads}
        columns, held = self._input.edge_columns(), self._input.original
        if isinstance(held, Table) and held.direction_column is not None:
            del columns[held.direction_column]
        # A column such as `oneway` would be read back as the directions.
        if self.direction != "directed" or _states_directions(columns, self._input):
            table["Type"] = np.where(self._links, "Undirected", "Directed")
        for name, values in columns.items():
            # So would a second heading for an end, whatever its punctuation.
            if any(_is_end(str(name), other) for other in ("source", "target")):
                name = f"{name}_2"
            table[f"{name}_" if name in table else name] = values
        return pandas.DataFrame(table)

    @property
    def _path(self) -> str | None:
        return self._input.path if isinstance(self._input, File) else None

    @property
    def _links(self) -> NDArray[np.bool_]:
        return np.broadcast_to(self._input.links, len(self._input.ends))

    @cached_property
    def _pairs(self) -> Pairs:
        return Pairs(self._input.ends, self._links, len(self._input.nodes))

    @cached_property
    def _named(self) -> _native.Graph:
        """The graph with names, for messages and indexes."""
        if isinstance(self._input, File):
            return self._core
        return self._core.with_names(self._input.nodes.names, [], [])

    def _described(self, edges: bool = True) -> _native.Graph:
        """The graph with names and the attributes of its nodes, and of its `edges` too."""
        held = self._input
        if isinstance(held, File):
            return self._core
        of_edges = as_text(held.edge_columns()) if edges else []
        return self._core.with_names(held.nodes.names, as_text(held.node_columns()), of_edges)

    def _edges(self, positions: Iterable[int]) -> list[Edge]:
        held, rows = self._input, np.asarray(positions, np.intp)
        parts = [held.nodes.at(end.tolist()) for end in held.ends[rows].T]
        if held.shows_keys and held.keys is not None:
            parts.append([held.keys[row] for row in rows.tolist()])
        return list(zip(*parts, strict=True))

    def _select(self, positions: Positions) -> Any:
        part = self._input.select(positions)
        return Graph._of(part, self._options) if isinstance(part, File) else part

    def _copies(self, edge: Edge | int) -> list[int]:
        """The positions of all the edges that `edge` may mean."""
        held = self._input
        if isinstance(edge, int | np.integer):
            if 0 <= edge < len(held.ends):
                return [int(edge)]
            raise NotFoundError(f"there is no edge {edge}: the graph has {len(held.ends)}, from 0")
        if isinstance(edge, str) or not 2 <= len(edge) <= 2 + held.shows_keys:
            keyed = " or (u, v, key)" if held.shows_keys else ""
            raise TypeError(f"an edge is (u, v){keyed}, not {edge!r}")
        tail, head = map(held.nodes.position, edge[:2])
        found = self._pairs.between(tail, head)
        if len(edge) == 3 and held.keys is not None:
            found = [position for position in found if held.keys[position] == edge[2]]
        if not found:
            raise self._no_such_edge(tuple(edge), tail, head)
        return found

    def _no_such_edge(self, edge: Edge, tail: int, head: int) -> NotFoundError:
        backwards = self._pairs.between(head, tail) and not self._pairs.between(tail, head)
        hint = "; one runs the other way, and undirected=True would make it two-way"
        return NotFoundError(f"the edge {edge!r} is not in the graph{hint if backwards else ''}")

    def _column(self, given: Any, option: str) -> Column:
        """The attribute that `given` names, or else `given` itself, with a value for each edge."""
        if is_name(given):
            return self._input.column(given)
        if isinstance(given, Mapping):
            raise TypeError(f"{option}= takes an attribute's name, or a list in the edges' order")
        if is_series(given):
            given = aligned(given, self._input.original, f"{option}=")
        is_vector = isinstance(given, np.ndarray) and given.ndim == 1
        values = self._input.merged(unmasked(given) if is_vector else list(given))
        if len(values) != len(self._input.ends):
            raise Error(f"{option}= has {len(values)} values for {len(self._input.ends)} edges")
        return values

    def _blame(self, what: str) -> Callable[[int], str]:
        return lambda position: f"the {what} of edge {position}, {self._edges([position])[0]!r},"

    def _check_output(self, path: Path, *, index: bool = False, exact_names: bool = True) -> None:
        """Fail now, rather than after long work, if `path` cannot be written or is the input."""
        if exact_names:
            self._input.nodes.check_names()
        _native.check_output(path, [self._path] if self._path else [], index)

    def _write(
        self,
        path: Path,
        positions: Positions | None = None,
        *,
        output_format: str | None,
        mark: bool = False,
        no_formula_guard: bool,
        source: int | None = None,
    ) -> None:
        self._check_output(path)
        unguarded = no_formula_guard or bool(self._options.get("no_formula_guard"))
        self._described().write(path, positions, (output_format, mark, unguarded, source))


def _states_directions(columns: Columns, held: Input) -> bool:
    names = [name for name in columns if _native.may_give_directions(str(name))]
    cells = [_values.texts(columns[name]) for name in names]
    found = _native.directions(list(map(str, names)), cells, held.ends.ravel(), {"directed": True})
    return found is not None


def _is_end(heading: str, other: str) -> bool:
    """Whether `heading` and `other` would be taken for the headings of the two ends."""
    return _native.named_ends([heading, other]) is not None


def _rows(columns: Columns, length: int) -> list[dict[Hashable, Any]]:
    rows: list[dict[Hashable, Any]] = [{} for _ in range(length)]
    for name, values in columns.items():
        for row, value in zip(rows, _values.plain(values), strict=True):
            if value is not None:
                row[name] = value
    return rows


def _settled(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that say how to read, checked, each in one spelling."""
    reading = only(options, Reading.__optional_keys__ - {"threads"})
    for switch in ("undirected", "no_formula_guard", "capacity"):
        if reading.get(switch) is False:
            del reading[switch]
    if reading.pop("undirected", False) and reading.setdefault("directed", False):
        raise Error("pass directed=True or undirected=True, not both")
    if "directed" in reading:
        reading["directed"] = bool(reading["directed"])
    if "default_capacity" in reading:
        if "capacity" not in reading:
            raise Error("default_capacity= needs capacity=")
        given = reading["default_capacity"]
        reading["default_capacity"] = count(
            "default_capacity", LARGEST if given == math.inf else given
        )
    if reading.get("reciprocal") not in (None, "merge", "keep"):
        raise Error(f'reciprocal= is "merge" or "keep", not {reading["reciprocal"]!r}')
    if "columns" in reading:
        given = reading["columns"]
        reading["columns"] = list(given.split(",") if isinstance(given, str) else given)
        if len(reading["columns"]) != 2:
            raise Error(f"columns= names the two ends of an edge, as (FROM, TO), not {given!r}")
    return reading


def for_file(reading: Mapping[str, Any]) -> dict[str, Any]:
    """`reading` as the file readers take it."""
    options = dict(reading)
    if "capacity" in options:
        if not is_name(options["capacity"]):
            raise TypeError("for a file, capacity= names a column or attribute")
        options["capacity"] = str(options["capacity"])
    if "columns" in options:
        options["columns"] = [str(column) for column in options["columns"]]
    return options


def prepare(graph: Any, options: Mapping[str, Any]) -> Graph:
    """`graph` as a `Graph`, read with those of `options` that say how."""
    if not isinstance(graph, Graph):
        return Graph(graph, **only(options, Reading.__optional_keys__))
    for name, value in _settled(options).items():
        if not np.array_equal(value, graph._options.get(name, ())):
            raise Error(f"this graph was not read with that {name}=; pass it where it is read")
    keep(graph.notes)
    return graph


def read(path: Path, **options: Unpack[Reading]) -> Graph:
    """Read a graph file of any format that the command reads, with the options of `Graph`.

    Raises:
        OSError: if the file cannot be read.
        FileError: if it is damaged, or could be read in two ways.

    >>> write([("Oslo", "Hamar"), ("Oslo", "Hamar")], "links.graphml.gz")
    >>> read("links.graphml.gz").edges
    [('Oslo', 'Hamar'), ('Oslo', 'Hamar')]
    """
    return Graph(os.fspath(path), **options)


def write(
    graph: Any, path: Path, *, output_format: str | None = None, **options: Unpack[Reading]
) -> None:
    """Write a graph with its attributes, whole or not at all, in the format of the extension.

    Nodes and values are written as text. The logger "ftflow" says what a format cannot hold.
    `options` are those of `Graph`.
    """
    check_keywords(options, Reading.__optional_keys__)
    unguarded = options.get("no_formula_guard", False)
    if not is_path(graph):
        options.pop("no_formula_guard", None)
    prepare(graph, options)._write(path, output_format=output_format, no_formula_guard=unguarded)
