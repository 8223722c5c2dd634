"""A graph in which each link and its reverse count as one."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._inputs import Columns, Input
from ._options import Column, Positions


class Merged(Input):
    """A link has the values of the listing with the smaller of `capacities`."""

    def __init__(self, inner: Input, capacities: NDArray[np.uint64] | None) -> None:
        count = len(inner.ends)
        links = np.broadcast_to(inner.links, count)
        widths = np.ones(count) if capacities is None else capacities.astype(np.float64)
        stays, goes = _native.reciprocal_pairs(inner.ends.ravel(), links, widths).reshape(-1, 2).T
        reverse = np.arange(count)
        reverse[stays] = goes
        self._inner = inner
        self._first = first = np.delete(np.arange(count), goes)
        self._second = second = reverse[first]
        self._rows = np.where(widths[second] < widths[first], second, first)
        self.nodes, self.ends, self.links = inner.nodes, inner.ends[first], links[first]
        self.shows_keys = inner.shows_keys
        self.keys = None if inner.keys is None else self.merged(inner.keys)

    @property
    def original(self) -> Input:
        return self._inner

    def merged(self, values: Column) -> Column:
        if len(values) != len(self._inner.ends):
            return values
        if isinstance(values, np.ndarray):
            return values.take(self._rows)
        return [values[row] for row in self._rows.tolist()]

    def merged_mask(self, mask: NDArray[np.bool_]) -> NDArray[np.bool_]:
        if len(mask) != len(self._inner.ends):
            return mask
        return np.asarray(mask[self._first] | mask[self._second])

    def select(self, positions: Positions) -> Any:
        both = np.union1d(self._first[positions], self._second[positions])
        return self._inner.select(both.astype(np.uint32))

    def edge_names(self) -> list[Hashable]:
        return self._inner.edge_names()

    def edge_values(self, name: Hashable) -> Column:
        return self.merged(self._inner.edge_values(name))

    def node_columns(self) -> Columns:
        return self._inner.node_columns()

    def heading(self, name: Hashable) -> Hashable:
        return self._inner.heading(name)
