"""Finding the edges of a subgraph among those of its graph.

This turns objects into what a file would hold. The compiled module matches them, as it does for
the command.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native, _values
from ._adapt import adapt
from ._errors import Error
from ._file import File
from ._graph import Graph, for_file
from ._inputs import Input, as_text, find_heading, is_a, objects, series_values, unmasked
from ._libraries import check_numbering
from ._merged import Merged
from ._options import Positions, is_name, is_path, only
from ._series import aligned
from ._tables import Array, Arrays, Rows, Table, is_series

_UNNAMED_CAPACITIES = "capacities given as a list"
"""A heading that no subgraph has, since none can state these."""


def listed_positions(graph: Graph, given: Any) -> Positions | None:
    """The edges that a mask or a list of positions stands for. None if `given` is neither."""
    held = graph._input
    if is_series(given):
        values = series_values(given)
        flags = all(isinstance(it, bool) for it in values.tolist()) or _zeros_and_ones(values, held)
        if flags and len(values):
            values = aligned(given, held.original, "the mask")
        given = values if values.dtype != object else _values.plain(values)
    if isinstance(given, np.ndarray) and given.ndim == 1 and given.dtype.kind in "biu":
        given = unmasked(given)
        if given.dtype == object:
            raise Error("some of the marks or positions are masked; pass filled() or compressed()")
    if isinstance(given, list | range | set):
        if not all(isinstance(item, int | np.integer | np.bool_) for item in given):
            return None
        given = np.array(list(given)) if given else np.empty(0, np.int64)
    if not isinstance(given, np.ndarray) or given.ndim != 1 or given.dtype.kind not in "biu":
        return None
    edges = len(held.ends)
    if given.dtype.kind == "b" or _zeros_and_ones(given, held):
        given = held.merged_mask(given.astype(np.bool_))
        if len(given) != edges:
            raise Error(f"the mask has {len(given)} values for {edges} edges")
        return np.flatnonzero(given).astype(np.uint32)
    for outside in given[(given < 0) | (given >= edges)]:
        graph._copies(outside)
    return np.unique(given).astype(np.uint32)


def _zeros_and_ones(values: NDArray[Any], held: Input) -> bool:
    """Whether `values` are a mask in numbers. As positions, they would repeat."""
    if values.dtype.kind not in "iu" or len(values) not in (
        len(held.ends),
        len(held.original.ends),
    ):
        return False
    return len(values) > len(np.unique(values[:3])) and bool(np.isin(values, (0, 1)).all())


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
            options = only(options, ["directed", "reciprocal"])
        whole = _for_matching(graph, lambda side: side.edge_names(), labels=True)
        return whole.read_kept(kept, for_file(options))
    if (found := listed_positions(graph, kept)) is not None:
        return found
    if isinstance(kept, Graph):
        return _match(graph, kept._input, groups)
    directed = False if graph.direction == "undirected" else graph._options.get("directed")
    reciprocal, held = graph._options.get("reciprocal"), graph._input.original
    if (
        isinstance(held, Arrays)
        and isinstance(kept, tuple)
        and all(isinstance(it, list) for it in kept)
    ):
        kept = tuple(map(objects, kept))
    part = adapt(
        kept, {"columns": _columns(graph, kept), "directed": directed, "reciprocal": reciprocal}
    )
    check_numbering(graph._input, part)
    if isinstance(part, Rows) and graph._input.shows_keys and 2 in part.edge_names():
        part.keys = part.edge_values(2)
    if reciprocal == "merge":
        part = Merged(part, _stated_capacities(graph, part))
    return _match(graph, part, groups)


def _stated_capacities(graph: Graph, part: Input) -> NDArray[np.uint64] | None:
    """The capacities that `part` claims, if it has the attribute that those of `graph` are in."""
    for name in find_heading(_capacity_name(graph), part.edge_names()):
        reading = {"default_capacity": 0, **graph._options}
        return _values.capacities(
            part.edge_values(name), reading, "the capacity of kept edge {}".format
        )
    return None


def _columns(graph: Graph, kept: Any) -> Sequence[Hashable] | None:
    """The end columns of `kept`: those named for the graph, if it has them too."""
    named: Sequence[Hashable] = graph._options.get("columns") or ()
    if is_a(kept, "pandas", "DataFrame"):
        known = [*kept.columns, *kept.index.names]
        if (
            not named
            and list(kept.columns[:2]) == [0, 1]
            and isinstance(graph._input.original, Table)
        ):
            return (0, 1)
        return named if named and all(name in known for name in named) else None
    if is_a(kept, "polars", "DataFrame"):
        return named if named and all(name in kept.columns for name in named) else None
    if isinstance(kept, np.ndarray) and kept.dtype.names:
        return named or None
    held = graph._input.original
    if isinstance(kept, np.ndarray | list | tuple) and len(kept) and named:
        # `Preserver.edges` holds the ends alone.
        width = len(kept) if isinstance(held, Arrays) else len(kept[0])
        if width > 2 and isinstance(held, Array | Arrays | Rows):
            return named
    # A few kept rows could pass for a matrix, or for tails and heads, as the whole graph did not.
    as_array = isinstance(kept, np.ndarray) and isinstance(held, Array)
    as_list = isinstance(kept, list) and all(
        isinstance(row, tuple) or isinstance(held, Rows) for row in kept[:1]
    )
    return (0, 1) if as_array or as_list else None


def _share_keys(whole: Input, part: Input) -> bool:
    """Whether a key means the same edge in both."""
    if whole.keys is None or part.keys is None:
        return False
    if isinstance(whole, File):
        return isinstance(part, File) and part.path == whole.path
    return type(part.original) is type(whole.original) or isinstance(part.original, Rows)


def _match(graph: Graph, part: Input, groups: Sequence[Sequence[int]]) -> Positions:
    whole = graph._input
    # Rows and files keep the order of a link's ends, and so can stand for one-way edges.
    ordered = isinstance(part.original, Table | File)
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
    if graph._options.get("names") == "label":
        # Results give ids, whatever the arguments mean.
        ids = {name: position for position, name in enumerate(nodes.labels)}
        if all(str(label) in ids for label in labels):
            found = np.array([ids[str(label)] for label in labels], np.int64)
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
