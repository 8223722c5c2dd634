"""The pairs of nodes that the option `pairs` lists."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from ._errors import Error
from ._graph import Graph
from ._inputs import is_a
from ._options import is_path

Demand: TypeAlias = tuple[int, int, int | None]
"""The positions of a source and a target, and their own flow if they have one."""


def find_pairs(graph: Graph, pairs: Any) -> list[Demand]:
    """Read a file, a table, a dictionary or a list, each by the rules for a file."""
    if is_path(pairs):
        return graph._named.read_pairs(pairs)
    if is_a(pairs, "pandas", "DataFrame") or is_a(pairs, "polars", "DataFrame"):
        table = Graph(pairs, directed=True)
    else:
        table = Graph(_rows(pairs), columns=(0, 1))
    places = [graph._input.nodes.position(node) for node in table.nodes]
    listed = table._described().to_pairs()
    return [(places[source], places[target], flow) for source, target, flow in listed]


def _rows(pairs: Any) -> list[tuple[Any, ...]]:
    """`pairs` as edges with the attribute `flow`."""
    shapes = "pairs= lists (source, target) or (source, target, flow)"
    if not isinstance(pairs, Iterable):
        raise TypeError(f"{shapes}, not {pairs!r}")
    rows = []
    for pair in pairs:
        is_key = isinstance(pairs, Mapping)
        if not isinstance(pair, tuple | list | np.ndarray) or not 2 <= len(pair) <= 3 - is_key:
            shapes = "pairs= maps (source, target) to a flow" if is_key else shapes
            raise TypeError(f"{shapes}, not {pair!r}")
        source, target, *rest = (*pair, pairs[pair]) if isinstance(pairs, Mapping) else pair
        rows.append((source, target, {"flow": rest[0] if rest else None}))
    if not rows:
        raise Error("pairs= lists no pair")
    return rows
