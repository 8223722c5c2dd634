"""What every kind of graph looks like from here. None is changed, and no library imported."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import NotFoundError
from ._nodes import Nodes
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

    @property
    def original(self) -> "Input":
        """The user's graph before any edges were merged."""
        return self

    def merged(self, values: Column) -> Column:
        """A value for each edge, from `values` for those of `original` or for these."""
        return values

    def merged_mask(self, mask: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """As `merged`. An edge is marked if any that it stands for is."""
        return mask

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
        return choose(name, self.edge_names(), "edge attribute")


def as_text(columns: Columns) -> list[tuple[str, list[str | None]]]:
    """`columns` as the compiled module takes them."""
    return [(str(name), texts(values)) for name, values in columns.items()]


def find_heading(name: Hashable, names: Sequence[Hashable]) -> list[Hashable]:
    """The one of `names` that `name` means, as it would in a file, or else an empty list."""
    if name in names:
        return [name]
    found = _native.find_heading(str(name), [str(other) for other in names])
    return [] if found is None else [names[found]]


def listed(names: Sequence[Hashable]) -> str:
    return ", ".join(map(repr, names[:_MOST_LISTED]))


def choose(name: Hashable, names: Sequence[Hashable], what: str) -> Hashable:
    for found in find_heading(name, names):
        return found
    cure = f"choose from {listed(names)}" if names else "the graph has none"
    raise NotFoundError(f"there is no {what} {name!r}; {cure}")


def names_in(rows: Iterable[Mapping[Hashable, Any]]) -> list[Hashable]:
    return list(dict.fromkeys(name for row in rows for name in row))


def objects(values: Sequence[Any]) -> NDArray[np.object_]:
    """An array of `values` as they are: NumPy would unpack tuples, and turn numbers into text."""
    return np.fromiter(values, object, len(values))


def side_by_side(columns: Sequence[NDArray[Any]]) -> NDArray[Any]:
    if len({column.dtype for column in columns}) > 1:
        signed = all(np.can_cast(column.dtype, np.int64) for column in columns)
        columns = [column.astype(np.int64 if signed else object) for column in columns]
    return np.stack(columns, axis=1)


def unmasked(array: NDArray[Any]) -> NDArray[Any]:
    """A plain array, with None wherever `array` is masked."""
    if not is_a(array, "numpy.ma", "MaskedArray") or not np.ma.getmaskarray(array).any():
        return np.asarray(array)
    values = np.asarray(array).astype(object)
    values[np.ma.getmaskarray(array)] = None
    return values


def series_values(series: Any) -> NDArray[Any]:
    """A pandas or Polars column as an array that rounds no whole number and keeps each date."""
    if is_a(series, "polars", "Series"):
        plain = (series.dtype.is_integer() or series.dtype.is_float()) and not series.null_count()
        return np.asarray(series.to_numpy()) if plain else objects(series.to_list())
    as_it_is = isinstance(series.dtype, np.dtype) and series.dtype.kind in "biuf"
    return np.asarray(series.to_numpy() if as_it_is else series.astype(object))


def is_a(value: object, module: str, name: str) -> bool:
    """`isinstance` for a library that need not be installed."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))
