"""From users' nodes to positions, and back."""

import difflib
import operator
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import Error, NotFoundError
from ._options import Node, Positions
from ._values import is_missing

_MOST_COMPARED = 100_000
"""The nodes searched for a name like a mistyped one, which takes about a second."""


class Nodes(ABC):
    """The nodes of a graph."""

    @abstractmethod
    def __len__(self) -> int: ...

    @property
    @abstractmethod
    def labels(self) -> Sequence[Node]:
        """Each node as the user knows it."""

    @abstractmethod
    def position(self, node: Node) -> int:
        """Raises `NotFoundError`, with the nearest names."""

    def __contains__(self, node: Node) -> bool:
        try:
            self.position(node)
        except NotFoundError:
            return False
        return True

    def at(self, positions: Iterable[int]) -> list[Node]:
        labels = self.labels
        return [labels[position] for position in positions]

    def several(self, nodes: Node | Iterable[Node]) -> list[int]:
        """The distinct positions of one node, or of many. A tuple that is a node counts as one."""
        one = isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable)
        if not one and isinstance(nodes, tuple | frozenset):
            one = nodes in self or not all(node in self for node in nodes)
        elif not one and isinstance(self, Listed):
            one = nodes in self
        return list(dict.fromkeys(map(self.position, [nodes] if one else nodes)))

    def positions(self, cells: NDArray[Any]) -> NDArray[np.int64]:
        """The position of each of `cells`, or -1 for a blank and -2 for what is no node."""
        known: dict[Node, int] = {}

        def look_up(cell: Node) -> int:
            if cell not in known:
                try:
                    known[cell] = -1 if is_missing(cell) else self.position(_whole(cell))
                except NotFoundError:
                    known[cell] = -2
            return known[cell]

        return np.fromiter(map(look_up, cells.tolist()), np.int64, len(cells))

    @cached_property
    def names(self) -> list[str]:
        """A distinct text for each node: its `str`, unless that fails to tell them apart."""
        names = [str(label).encode(errors="replace").decode() for label in self.labels]
        # Readers trim white space and byte-order marks.
        if len({name.replace("\ufeff", "").strip() for name in names}) < len(names):
            return [f"{label!a} #{position}" for position, label in enumerate(self.labels)]
        return names

    def check_names(self) -> None:
        """Fail unless a file can hold the nodes."""
        if len(self) and self.names[-1].endswith(f"{self.labels[-1]!a} #{len(self) - 1}"):
            raise Error("a file holds nodes as text, and some of these read the same: rename them")


def _whole(cell: Node) -> Node:
    """pandas turns whole numbers into floats in a column with gaps."""
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell


def _unknown(node: Node, hint: str = "") -> NotFoundError:
    return NotFoundError(f"there is no node {node!r}{hint}")


class Listed(Nodes):
    """Any hashable objects. `aliases` are further ways to name them."""

    def __init__(self, labels: Sequence[Node], aliases: Mapping[Node, int] | None = None) -> None:
        self._labels, self._aliases = labels, aliases or {}

    def __len__(self) -> int:
        return len(self._labels)

    @property
    def labels(self) -> Sequence[Node]:
        return self._labels

    @cached_property
    def places(self) -> dict[Node, int]:
        return {**self._aliases, **dict(zip(self._labels, range(len(self)), strict=True))}

    def __contains__(self, node: Node) -> bool:
        try:
            return node in self.places
        except TypeError:
            return False

    def position(self, node: Node) -> int:
        if node in self:
            return self.places[node]
        by_text = {str(label).casefold(): label for label in self._labels[:_MOST_COMPARED]}
        near = difflib.get_close_matches(str(node).casefold(), by_text)
        choices = " or ".join(repr(by_text[text]) for text in near)
        raise _unknown(node, f"; did you mean {choices}?" if near else "")

    def positions(self, cells: NDArray[Any]) -> NDArray[np.int64]:
        get = self.places.get
        found = np.array([get(cell, -2) for cell in cells.tolist()], np.int64)
        found[[at for at in np.flatnonzero(found < 0) if is_missing(cells[at])]] = -1
        return found

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "places"}


class Numbers(Nodes):
    """Distinct whole numbers in ascending order."""

    def __init__(self, numbers: NDArray[np.int64]) -> None:
        self._numbers = numbers

    def __len__(self) -> int:
        return len(self._numbers)

    @cached_property
    def labels(self) -> Sequence[Node]:
        return list(self._numbers.tolist())

    def position(self, node: Node) -> int:
        try:
            number = operator.index(_whole(node))
        except TypeError:
            raise _unknown(node, "; this graph's nodes are whole numbers") from None
        if not len(self):
            raise _unknown(node, "; the graph is empty")
        first, last = int(self._numbers[0]), int(self._numbers[-1])
        if not first <= number <= last:
            raise _unknown(number, f"; the nodes run from {first} to {last}")
        if last - first + 1 == len(self):
            return number - first
        position = int(self._numbers.searchsorted(number))
        if self._numbers[position] != number:
            raise _unknown(number, "; no edge touches it")
        return position

    def positions(self, cells: NDArray[Any]) -> NDArray[np.int64]:
        if not np.can_cast(cells.dtype, np.int64) or not len(cells) or not len(self):
            return super().positions(cells)
        cells = np.ascontiguousarray(cells, np.int64)
        first, last = self._numbers[0], self._numbers[-1]
        # A negative number is huge when seen without its sign.
        if first >= 0 and last < 8 * len(self) and cells.view(np.uint64).max() <= last:
            return cells if last + 1 == len(self) else self._table.take(cells)
        found = self._numbers.searchsorted(cells).clip(max=len(self) - 1)
        return np.where(self._numbers[found] == cells, found, -2)

    @cached_property
    def _table(self) -> NDArray[np.int64]:
        table = np.full(self._numbers[-1] + 1, -2, np.int64)
        table[self._numbers] = np.arange(len(self))
        return table


class Named(Nodes):
    """The names in a file, which anything with the same `str` stands for."""

    def __init__(self, holder: _native.Graph | _native.Index, count: int) -> None:
        self._holder, self._count = holder, count

    def __len__(self) -> int:
        return self._count

    @cached_property
    def labels(self) -> Sequence[Node]:
        return self._holder.names()

    def position(self, node: Node) -> int:
        return self._holder.node(str(node))

    def positions(self, cells: NDArray[Any]) -> NDArray[np.int64]:
        if cells.dtype.kind not in "iu":
            return super().positions(cells)
        # Each distinct number is looked up once.
        distinct, places = np.unique(cells, return_inverse=True)
        return super().positions(distinct)[places]


def number_ends(ends: NDArray[Any]) -> tuple[Nodes, Positions]:
    """The nodes that occur in the rows of `ends`, and those rows as positions."""
    cells = ends.reshape(-1)
    if cells.dtype.kind == "f" and (abs(cells) < 2**53).all() and (cells == cells.round()).all():
        cells = cells.astype(np.int64)
    if cells.dtype.kind in "iu" and (cells.dtype != np.uint64 or cells.max(initial=0) < 2**63):
        cells = np.ascontiguousarray(cells, np.int64)
        numbers, places = _native.number_nodes(cells) or np.unique(cells, return_inverse=True)
        return Numbers(numbers), places.astype(np.uint32, copy=False).reshape(-1, 2)
    seen: dict[Node, int] = {}
    found = np.array([seen.setdefault(cell, len(seen)) for cell in cells.tolist()], np.uint32)
    for label, position in seen.items():
        if is_missing(label):
            raise Error(f"an end of edge {np.argmax(found == position) // 2} is missing")
    return Listed(list(seen)), found.reshape(-1, 2)
