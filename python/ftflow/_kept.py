"""Finding the edges of a subgraph among those of its graph.

This turns objects into what a file would hold. The compiled module matches them, as it does for
the command.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from . import _native, _values
from ._errors import Error
from ._file import File
from ._graph import Graph, for_file
from ._inputs import (
    Array,
    Arrays,
    Input,
    Rows,
    Table,
    adapt,
    as_text,
    find_heading,
    is_a,
    objects,
    series_values,
)
from ._options import Positions, is_name, is_path, only

_UNNAMED_CAPACITIES = "capacities given as a list"
"""A heading that no subgraph has, since none can state these."""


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
        whole = _for_matching(graph, lambda side: side.edge_names(), labels=True)
        return whole.read_kept(kept, for_file(options))
    if (found := listed_positions(graph, kept)) is not None:
        return found
    if isinstance(kept, Graph):
        return _match(graph, kept._input, groups)
    directed = False if graph.direction == "undirected" else graph._options.get("directed")
    part = adapt(kept, _columns(graph, kept), directed)
    if isinstance(part, Rows) and graph._input.shows_keys and 2 in part.edge_names():
        part.keys = part.edge_values(2)
    return _match(graph, part, groups)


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


def _match(graph: Graph, part: Input, groups: Sequence[Sequence[int]]) -> Positions:
    whole = graph._input
    # Rows and files keep the order of a link's ends, and so can stand for one-way edges.
    ordered = isinstance(part, Table | File)
    if graph.direction == "directed" and len(part.ends) and np.any(part.links) and not ordered:
        raise Error("the kept edges are undirected, but the graph is directed")
    parallel = graph.direction == "mixed" or graph._pairs.has_repeats()

    def needed(side: Input) -> list[Hashable]:
        """Turning attributes into text is slow, and most of them only tell parallel edges apart."""
        names = side.edge_names()
        wanted = filter(None, [_native.KEPT_MARK, _capacity_name(graph)])
        return names if parallel else [it for name in wanted for it in find_heading(name, names)]

    ours = _for_matching(graph, needed, labels=isinstance(part, File))
    theirs = part.native if isinstance(part, File) else _renamed(graph, part, needed(part))
    keys = None
    if parallel and _share_keys(whole, part):
        keys = [_key_texts(side) for side in (whole, part)]
    return ours.match_kept(theirs, keys, [list(group) for group in groups])


def _key_texts(side: Input) -> list[str]:
    return [] if side.keys is None else [text or "" for text in _values.texts(side.keys)]


def _capacity_name(graph: Graph) -> str | None:
    """The attribute that the capacities of `graph` came from, under which a subgraph states its own."""
    if isinstance(graph._input, File):
        return graph._core.capacity_name()
    if (given := graph._options.get("capacity")) is None:
        return None
    named = is_name(given) and len(graph._input.ends) > 0
    return str(graph._input.heading(given)) if named else _UNNAMED_CAPACITIES


def _for_matching(
    graph: Graph, needed: Callable[[Input], list[Hashable]], *, labels: bool
) -> _native.Graph:
    """`graph` with names, its `needed` edge attributes, and for `labels` those of its nodes."""
    held = graph._input
    if isinstance(held, File):
        return graph._core
    of_nodes = as_text(held.node_columns()) if labels else []
    of_edges = as_text({name: held.edge_values(name) for name in needed(held)})
    return graph._core.with_names(held.nodes.names, of_nodes, of_edges, _capacity_name(graph))


def _renamed(graph: Graph, part: Input, names: Iterable[Hashable]) -> _native.Graph:
    """`part` with the edge attributes `names`, and its nodes called as in `graph`.

    Objects that read the same may be different nodes, so they are looked up here and not as text.
    """
    nodes = graph._input.nodes
    used, ends = np.unique(part.ends.ravel(), return_inverse=True)
    labels = part.nodes.at(used.tolist())
    found = nodes.positions(objects(labels))
    for place in np.flatnonzero(found < 0):
        label = labels[place]
        # A subgraph that has been through a file has texts for nodes.
        found[place] = graph._named.node(label) if isinstance(label, str) else nodes.position(label)
    # Two objects may stand for one node, as an igraph vertex's index and name do.
    distinct, places = np.unique(found, return_inverse=True)
    links = np.broadcast_to(part.links, len(part.ends))
    bare = _native.Graph(len(distinct), places[ends].astype(np.uint32), None, links, None)
    all_names = nodes.names
    of_edges = as_text({name: part.edge_values(name) for name in names})
    return bare.with_names([all_names[node] for node in distinct.tolist()], [], of_edges)
