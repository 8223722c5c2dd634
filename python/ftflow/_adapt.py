"""Telling what kind of graph an object is."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import Error
from ._inputs import Input, is_a
from ._libraries import Igraph, Networkx, Rustworkx
from ._matrices import Adjacency, Sparse, is_adjacency
from ._tables import Array, Frame, Polars, Table, from_sequences


def adapt(graph: Any, options: Mapping[str, Any]) -> Input:
    """See `graph` as an `Input`, under the options `columns`, `directed` and `reciprocal`."""
    found, directed = _recognize(graph, options), options.get("directed")
    if isinstance(found, Table):
        found.read_directions(options)
    elif options.get("columns") is not None:
        raise Error("columns= is for tables, and this graph is none")
    elif directed and found.links:
        raise Error("this graph's edges have no direction; convert it with to_directed()")
    if directed is not None:
        found.links = not directed
    return found


def _recognize(graph: Any, options: Mapping[str, Any]) -> Input:
    columns = options.get("columns")
    paired = options.get("directed") is False and options.get("reciprocal") != "keep"
    if isinstance(graph, np.ndarray):
        return Array(graph, columns)
    if is_a(graph, "networkx", "Graph"):
        return Networkx(graph)
    if is_a(graph, "igraph", "Graph"):
        return Igraph(graph)
    if is_a(graph, "rustworkx", "PyGraph") or is_a(graph, "rustworkx", "PyDiGraph"):
        return Rustworkx(graph, is_a(graph, "rustworkx", "PyDiGraph"))
    if is_a(graph, "pandas", "DataFrame"):
        is_matrix = columns is None and is_adjacency(graph)
        return Adjacency(graph, paired) if is_matrix else Frame(graph, columns)
    if is_a(graph, "polars", "DataFrame"):
        return Polars(graph, columns)
    if is_a(graph, "polars", "LazyFrame"):
        raise TypeError("a lazy table has no rows yet; pass its collect()")
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        return Sparse(graph, paired)
    if isinstance(graph, Iterable) and not isinstance(graph, dict | bytes):
        return from_sequences(graph, columns)
    raise TypeError(
        "a graph is a networkx, igraph or rustworkx graph, a pandas or Polars table, a SciPy sparse "
        f"array, a NumPy array or list of edges, a path or an ftflow.Graph, not {type(graph).__name__}"
    )
