"""What-if questions and their answers."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypedDict

import numpy as np
from numpy.typing import NDArray

from ._errors import Error, NotFoundError
from ._graph import Graph
from ._inputs import is_a, objects, series_values, side_by_side, unmasked
from ._nodes import Nodes
from ._notes import Noted
from ._options import LARGEST, Disjoint, Edge, Failure, Node, Reading, count, is_name


class Asking(TypedDict, total=False):
    """What holds for every query of a call. `query` explains each."""

    flow: int | None
    uncapped: bool
    fail: Iterable[Edge]
    fail_positions: Iterable[int]
    reduce: Iterable[tuple[Any, ...]]
    fail_node: Node
    fail_group: Hashable | Iterable[Hashable]
    failure: Failure
    disjoint: Disjoint
    threads: int | None


class AskingGraph(Asking, Reading, total=False):
    """The same for a graph that is yet to be read."""

    risk_groups: Any


@dataclass(frozen=True, repr=False, eq=False)
class Flow(Noted):
    """The answer of `query`. It converts to its `flow`, and equals that number."""

    flow: int
    """The maximum flow, or the limit if that is less. Like the other amounts here, it is
    `math.inf` if edges without a limit carry it."""
    limit: int | None
    """The most flow that was looked for."""
    paths: list[list[Node]] | None = None
    """If asked for: the nodes of paths that carry the flow, shortest first."""
    path_flows: list[int] | None = None
    """What each of those carries."""
    cut: list[Edge] | None = None
    """If asked for: the edges of a minimum cut, the end on the source's side first."""
    cut_positions: list[int] | None = None
    """The same by position."""
    cut_nodes: list[Node] | None = None
    """The nodes in the cut, under `disjoint="nodes"`."""
    cut_capacity: int | None = None
    """What the cut can carry, which ignores the limit."""
    path_lengths: list[float] | None = None
    """With `length`: the length of each path."""

    def _answer(self) -> dict[str, Any]:
        return {it.name: getattr(self, it.name) for it in fields(self)}

    def __int__(self) -> int:
        return int(self.flow)

    def __eq__(self, other: object) -> bool:
        return self._answer() == other._answer() if isinstance(other, Flow) else self.flow == other

    def __hash__(self) -> int:
        return hash(self.flow)

    def __bool__(self) -> bool:
        return self.flow > 0

    def __repr__(self) -> str:
        shown = (f"{name}={value!r}" for name, value in self._answer().items() if value is not None)
        return f"Flow({', '.join(shown)})"


@dataclass
class Scene:
    """`Asking` by positions, as the compiled module reads it."""

    limit: int | None
    failure: str
    disjoint: str
    edges: list[tuple[int, int | None]] = field(default_factory=list)
    pairs: list[tuple[int, int, int | None]] = field(default_factory=list)
    nodes: list[int] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)
    lengths: NDArray[np.float64] | None = None


def make_scene(
    options: Mapping[str, Any], nodes: Nodes, graph: Graph | None, built: Mapping[str, Any]
) -> Scene:
    """`built` says what the index was built for, and `graph` is its graph if that is at hand."""
    limit = options.get("flow")
    if options.get("uncapped"):
        if limit is not None:
            raise Error("pass flow= or uncapped=True, not both")
    else:
        limit = built["flow"] if limit is None else count("flow", limit, 1)
    if limit == LARGEST and built["sources"] is None:
        limit = None
    failure, disjoint = options.get("failure"), options.get("disjoint")
    scene = Scene(limit, failure or "link", disjoint or built["disjoint"])
    unit = 1 if scene.failure == "unit" else None

    def hit(edge: Edge, units: int | None) -> None:
        if len(edge) == 2:
            scene.pairs.append((nodes.position(edge[0]), nodes.position(edge[1]), units))
        elif graph is None:
            raise Error(
                f"an edge of a stored index is (u, v), not {edge!r}; or use fail_positions="
            )
        else:
            scene.edges.append((graph._copies(edge)[0], units))

    for edge in _edges(options.get("fail"), nodes):
        hit(edge, unit)
    for edge in _edges(options.get("reduce"), nodes):
        if len(edge) < 3:
            raise TypeError(f"reduce= lists (u, v, units), not {edge!r}")
        hit(edge[:-1], count("the units to lose", edge[-1]))
    for position in options.get("fail_positions", ()):
        if count("a position", position) >= built["edges"]:
            raise NotFoundError(f"there is no edge {position}: the graph has {built['edges']}")
        scene.edges.append((position, unit))
    if options.get("fail_node") is not None:
        scene.nodes = nodes.several(options["fail_node"])
    if (groups := options.get("fail_group")) is not None:
        scene.groups = [str(name) for name in ([groups] if is_name(groups) else groups)]
    return scene


def _edges(given: Any, nodes: Nodes) -> list[Edge]:
    """A list of edges, or one edge by itself."""
    if given is None:
        return []
    first = given[0] if isinstance(given, tuple) and given else []
    if not isinstance(first, tuple | list) or first in nodes:
        return [given]
    edges = list(given)
    for edge in edges:
        if not isinstance(edge, tuple | list | np.ndarray) or len(edge) < 2:
            raise TypeError(f"list the edges that fail as [(u, v), ...], not as {given!r}")
    return [tuple(edge) for edge in edges]


def batch_cells(queries: Any, nodes: Nodes) -> NDArray[np.int64]:
    """A row of positions for each query, in which -1 is a blank."""
    if is_a(queries, "pandas", "DataFrame"):
        table = side_by_side([series_values(column) for _, column in queries.items()])
    elif is_a(queries, "polars", "DataFrame"):
        table = side_by_side([series_values(column) for column in queries.get_columns()])
    elif isinstance(queries, np.ndarray):
        table = unmasked(queries)
    else:
        rows = list(queries)
        if any(isinstance(row, str) or not isinstance(row, Iterable) for row in rows):
            raise TypeError("a batch is a list of rows, such as [(x, y), (x, y, u, v)]")
        width = max(map(len, rows), default=2)
        cells = [cell for row in rows for cell in (*row, *[None] * (width - len(row)))]
        table = objects(cells).reshape(len(rows), width)
    if table.ndim != 2 or table.shape[1] < 2:
        raise Error(f"a batch has rows of X, Y, U1, V1 and so on, not the shape {table.shape}")
    found = nodes.positions(table.reshape(-1)).reshape(table.shape)
    if found.min(initial=0) < 0:
        # Blanks may only end a row: one in the middle would shift what follows.
        gaps = (found[:, :-1] == -1) & (found[:, 1:] != -1)
        for row in np.flatnonzero(gaps.any(axis=1) | (found == -2).any(axis=1)):
            try:
                for cell in table[row][found[row] == -2].tolist():
                    nodes.position(cell)
            except NotFoundError as error:
                raise NotFoundError(f"query {row}: {error}") from None
            raise Error(f"query {row}: a cell before its end is blank")
    return found
