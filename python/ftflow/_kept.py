"""Finding the edges of a subgraph among those of its graph."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _values
from ._errors import Error, NotFoundError
from ._file import File
from ._graph import Graph, for_file
from ._inputs import Array, Arrays, Input, Rows, adapt, is_a, objects, series_values
from ._options import Positions, is_path, only


def listed_positions(graph: Graph, given: Any) -> Positions | None:
    """The edges that a mask or a list of positions stands for. None if `given` is neither."""
    if is_a(given, "pandas", "Series"):
        given = _values.plain(series_values(given))
    if isinstance(given, list | range | set):
        if not all(isinstance(item, int | np.integer | np.bool_) for item in given):
            return None
        given = np.array(list(given)) if given else np.empty(0, np.int64)
    if not isinstance(given, np.ndarray) or given.ndim != 1 or given.dtype.kind not in "biu":
        return None
    edges = len(graph._input.ends)
    # As positions, these would repeat.
    zeros_and_ones = (
        len(given) == edges > len(np.unique(given[:3])) and np.isin(given, (0, 1)).all()
    )
    if given.dtype.kind == "b" or zeros_and_ones:
        if len(given) != edges:
            raise Error(f"the mask has {len(given)} values for {edges} edges")
        return np.flatnonzero(given).astype(np.uint32)
    for outside in given[(given < 0) | (given >= edges)]:
        graph._copies(outside)
    return np.unique(given).astype(np.uint32)


def all_copies(graph: Graph, edges: Iterable[Any]) -> Positions:
    """The positions of `edges`, where `(u, v)` stands for every edge from u to v."""
    if isinstance(edges, tuple) and edges and edges[0] in graph._input.nodes:
        edges = [edges]
    found = listed_positions(graph, edges)
    if found is None:
        found = np.unique([copy for edge in edges for copy in graph._copies(edge)])
    return found.astype(np.uint32)


def find_kept(graph: Graph, kept: Any, groups: Sequence[Sequence[int]] = ()) -> Positions:
    """The positions in `graph` of the edges of `kept`. `groups` are its risk groups."""
    if is_path(kept):
        graph._input.nodes.check_names()
        options = graph._options
        if not isinstance(graph._input, File):
            options = only(options, ["directed"])
        return graph._described().read_kept(kept, for_file(options))
    if (found := listed_positions(graph, kept)) is not None:
        return found
    if isinstance(kept, Graph):
        return _Matcher(graph, kept._input, groups).run()
    directed = False if graph.direction == "undirected" else graph._options.get("directed")
    part = adapt(kept, _columns(graph, kept), directed)
    if isinstance(part, Rows) and graph._input.shows_keys and 2 in part.edge_names():
        part.keys = part.edge_values(2)
    return _Matcher(graph, part, groups).run()


def _columns(graph: Graph, kept: Any) -> Sequence[Hashable] | None:
    """The end columns of `kept`: those named for the graph, if it has them too."""
    named: Sequence[Hashable] = graph._options.get("columns") or ()
    if is_a(kept, "pandas", "DataFrame"):
        return named if named and all(name in kept.columns for name in named) else None
    if isinstance(kept, np.ndarray) and kept.dtype.names:
        return named or None
    if isinstance(kept, np.ndarray | list | tuple) and len(kept) and named:
        # `Preserver.edges` holds the ends alone.
        width = len(kept) if isinstance(graph._input, Arrays) else len(kept[0])
        if width > 2 and isinstance(graph._input, Array | Arrays | Rows):
            return named
    return (0, 1) if isinstance(kept, np.ndarray) and isinstance(graph._input, Array) else None


def _share_keys(whole: Input, part: Input) -> bool:
    """Whether a key means the same edge in both."""
    if whole.keys is None or part.keys is None:
        return False
    if isinstance(whole, File):
        return isinstance(part, File) and part.path == whole.path
    return type(part) is type(whole) or isinstance(part, Rows)


def _comparable(value: Any) -> Hashable:
    """`value` in a form in which 3, 3.0 and "3" agree, since conversions respell them."""
    text = _values.text(value) or None
    try:
        number = Decimal(text or "")
    except ArithmeticError:
        return text
    return number if number.is_finite() else text


class _Matcher:
    """Gives each edge of `part` an edge of `graph`. Keys and attributes tell parallel ones apart."""

    def __init__(self, graph: Graph, part: Input, groups: Sequence[Sequence[int]]) -> None:
        self.graph, self.part, self.groups = graph, part, groups
        self.taken = np.zeros(len(graph._input.ends), np.bool_)
        self.links = np.broadcast_to(part.links, len(part.ends))
        used, places = np.unique(part.ends.ravel(), return_inverse=True)
        labels = part.nodes.at(used.tolist())
        found = graph._input.nodes.positions(objects(labels))
        for place in np.flatnonzero(found < 0):
            found[place] = self._by_text(labels[place])
        self.ends: NDArray[np.int64] = found[places].reshape(-1, 2)

    def _by_text(self, label: Any) -> int:
        """The node of a subgraph that has been through a file."""
        if isinstance(label, str):
            return self.graph._named.node(label)
        return self.graph._input.nodes.position(label)

    def run(self) -> Positions:
        pairs = self.graph._pairs
        tails, heads = self.ends.T
        arcs, arcs_end = pairs.span(tails, heads, False)
        links, links_end = pairs.span(tails, heads, True)
        arc_counts = np.where(self.links, 0, arcs_end - arcs)
        counts = arc_counts + links_end - links
        for edge in np.flatnonzero(counts == 0).tolist():
            if self.links[edge] and self.graph.direction == "directed":
                raise Error("the kept edges are undirected, but the graph is directed")
            raise self.graph._no_such_edge(self._shown(edge), *self.ends[edge])
        alone = np.flatnonzero(counts == 1)
        chosen = pairs.order[np.where(arc_counts > 0, arcs, links)[alone]]
        for edge in alone[np.bincount(chosen)[chosen] > 1]:
            raise self._too_often(edge)
        self.taken[chosen] = True
        if (counts > 1).any():
            self._match_parallel(np.flatnonzero(counts > 1).tolist())
        return np.flatnonzero(self.taken).astype(np.uint32)

    def _shown(self, edge: int) -> tuple[Any, ...]:
        return tuple(self.part.nodes.at(self.part.ends[edge]))

    def _too_often(self, edge: int) -> Error:
        return NotFoundError(f"the edge {self._shown(edge)!r} is kept more often than it is there")

    def _match_parallel(self, edges: list[int]) -> None:
        """Match on keys and attributes, then on ever less."""
        sides = self.graph._input, self.part
        names = [name for name in sides[0].edge_names() if name in sides[1].edge_names()]
        values = [[side.edge_values(name) for name in names] for side in sides]
        keyed = _share_keys(*sides)
        keys: list[list[Any]] = [[side.keys] if keyed else [] for side in sides]
        both = [key + value for key, value in zip(keys, values, strict=True)]
        roles = self._roles()
        passes: list[list[list[Any]]] = [both, values, keys, [[], []]]
        for ours, theirs in passes:
            edges = self._match(edges, ours, theirs, roles)
        for edge in edges:
            raise self._too_often(edge)

    def _roles(self) -> Callable[[int], Hashable]:
        """What makes a difference between parallel edges: their capacity and risk groups."""
        capacities, member_of = self.graph._core.capacities(), defaultdict(list)
        for group, members in enumerate(self.groups):
            for edge in members:
                member_of[edge].append(group)
        return lambda edge: (capacities[edge], *member_of.get(edge, ()))

    def _match(
        self, edges: list[int], ours: list[Any], theirs: list[Any], role: Callable[[int], Hashable]
    ) -> list[int]:
        """Match those of `edges` whose values in these columns agree, and return the rest."""
        bundles: dict[tuple[int, int, bool], dict[Hashable, list[int]]] = {}
        for edge in edges:
            (tail, head), link = self.ends[edge].tolist(), bool(self.links[edge])
            ends = (min(tail, head), max(tail, head), True) if link else (tail, head, False)
            sign = tuple(_comparable(column[edge]) for column in theirs)
            bundles.setdefault(ends, {}).setdefault(sign, []).append(edge)
        left, links = [], self.graph._links
        for (tail, head, link), wanted in sorted(bundles.items(), key=lambda it: not it[0][2]):
            offered: dict[Hashable, list[int]] = defaultdict(list)
            for edge in self.graph._pairs.between(tail, head):
                if not self.taken[edge] and (links[edge] or not link):
                    offered[tuple(_comparable(column[edge]) for column in ours)].append(edge)
            for signature, some in wanted.items():
                free = offered.get(signature, [])
                if len(free) > len(some) and len(set(map(role, free))) > 1:
                    raise Error(
                        f"the graph has several edges {self._shown(some[0])!r} that differ, and "
                        "nothing says which are kept; pass their positions or a mask"
                    )
                self.taken[free[: len(some)]] = True
                left += some[len(free) :]
        return left
