"""The lengths of edges, and the limit on routes."""

import math
import numbers
from collections.abc import Hashable
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _values
from ._errors import Error
from ._file import File
from ._graph import Graph
from ._inputs import find_heading
from ._options import is_name

Lengths: TypeAlias = NDArray[np.float64]


def is_measured(graph: Graph, length: Hashable) -> bool:
    """Whether `length` asks for hops or straight distances, rather than for an attribute."""
    if length == "coordinates":
        return not find_heading(length, graph._input.edge_names())
    return length == "hops"


def find_lengths(graph: Graph, length: Any) -> Lengths:
    """The length of each edge, by the option `length`."""
    if is_name(length) and (isinstance(graph._input, File) or is_measured(graph, length)):
        return graph._described(edges=False).lengths(str(length))
    values = graph._column(length, "length")
    # A copy, since the user's array may change after the call.
    return _values.costs(values, graph._options, graph._blame("length")).copy()


def limit(name: str, value: Any, least: int) -> float | None:
    """The option `stretch` or `within`, checked."""
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if not least <= float(value) < math.inf:
        raise Error(f"{name} must be a finite number of {least} or more, not {value!r}")
    return float(value)
