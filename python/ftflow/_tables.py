"""Tables with a row for each edge: of pandas and Polars, NumPy arrays, and lists."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import Error
from ._inputs import (
    Input,
    choose,
    is_a,
    listed,
    names_in,
    objects,
    series_values,
    side_by_side,
    unmasked,
)
from ._matrices import looks_like_matrix
from ._nodes import Listed, number_ends
from ._notes import note
from ._options import Column, Positions, only
from ._values import texts

Ends = Sequence[Hashable] | None
"""The headings of the two end columns, if the user names them."""


class Table(Input):
    """Rows of edges, under `headings`."""

    index: Any = None
    """The pandas index of the rows, if they have one."""
    direction_column: Hashable = None
    """The column, if any, that calls each edge Directed or Undirected."""

    def __init__(self, headings: list[Hashable], columns: Ends) -> None:
        if len(headings) < 2:
            raise Error("a table of edges needs two columns for their ends")
        if len(set(headings)) < len(headings):
            raise Error("two columns have the same heading; rename one")
        ends = [choose(name, headings, "column") for name in columns or _end_columns(headings)]
        if ends[0] == ends[1]:
            raise Error("columns= must name two different columns")
        self._others = [name for name in headings if name not in ends]
        self.nodes, self.ends = number_ends(self._end_cells(ends))

    def read_directions(self, options: Mapping[str, Any]) -> None:
        """Take the edges' directions from a column such as `Type` or `oneway`, as in a file."""
        names = [name for name in self._others if _native.may_give_directions(str(name))]
        if not names:
            return
        columns = [texts(self.edge_values(name)) for name in names]
        reading = only(options, ["directed", "reciprocal"])
        if found := _native.directions(list(map(str, names)), columns, self.ends.ravel(), reading):
            column, worded, self.links, backward = found
            self.direction_column = names[column] if worded else None
            self.ends[backward] = self.ends[backward, ::-1]

    def _end_cells(self, ends: list[Hashable]) -> NDArray[Any]:
        return side_by_side([np.asarray(self.edge_values(name)) for name in ends])

    def edge_names(self) -> list[Hashable]:
        return self._others


def _end_columns(headings: list[Hashable]) -> list[Hashable]:
    if headings[:2] == [0, 1]:
        return headings[:2]
    found = _native.end_columns([str(heading) for heading in headings])
    if found is None:
        raise Error(
            "the headings do not say which columns are the ends of an edge; "
            f"pass columns=(FROM, TO) with two of {listed(headings)}"
        )
    return [headings[position] for position in found]


class Spreadsheet(Table):
    """A table whose names mean what they would in a file."""

    def __init__(self, headings: list[Hashable], columns: Ends) -> None:
        super().__init__(headings, columns)
        if isinstance(self.nodes, Listed):
            self._trim_names()
            self._check_names()

    def _trim_names(self) -> None:
        """Make one node of names that differ only in the white space around them."""
        labels = self.nodes.labels
        trimmed = [label.strip() if isinstance(label, str) else label for label in labels]
        places: dict[Hashable, int] = {}
        renumbered = np.array([places.setdefault(it, len(places)) for it in trimmed], np.uint32)
        if len(places) < len(labels):
            aliases = dict(zip(labels, renumbered.tolist(), strict=True))
            self.nodes, self.ends = Listed(list(places), aliases), renumbered[self.ends]

    def _check_names(self) -> None:
        def first_use(marks: list[str]) -> str | None:
            for mark in (mark for mark in marks if mark in self.nodes):
                edge = np.argmax(self.ends.ravel() == self.nodes.position(mark)) // 2
                return f"the end {mark!r} of edge {edge}"
            return None

        if cell := first_use(["", *_native.SHEET_ERRORS]):
            raise Error(f"{cell} is a missing value; fill it in, or remove the row")
        if cell := first_use(_native.MISSING_MARKS):
            note(f"{cell} often stands for a missing value, but was read as a node")
        seen: dict[str, Hashable] = {}
        for label in self.nodes.labels:
            if (twin := seen.setdefault(ascii(str(label)), label)) is not label:
                note(f"{twin!r} and {label!r} look alike but are two nodes; give them one type")
                return
        if doubt := _native.doubt_about_names(self.nodes.names):
            note(doubt)


class Frame(Spreadsheet):
    """A pandas table. The ends may be in its index, as in osmnx."""

    def __init__(self, frame: Any, columns: Ends) -> None:
        self._frame = frame.copy(deep=False)
        self.index, self.keys = frame.index, frame.index.to_numpy()
        headings, depth = list(frame.columns), frame.index.nlevels
        names = [f"level_{at}" if it is None else it for at, it in enumerate(frame.index.names)]
        self._levels = {name: at for at, name in enumerate(names) if name not in headings}
        levels = list(self._levels)
        if columns is not None:
            in_index = any(name in levels for name in columns)
        elif found := _named_ends(levels) or _named_ends(headings + levels):
            in_index = any(name in levels for name in found)
            columns = found if in_index else None
        elif in_index := depth > 1 and len(levels) == depth and headings[:2] != [0, 1]:
            columns = levels[:2]
            note(f"the ends were taken from the index, {listed(columns)}; columns= overrides that")
        super().__init__(headings + levels if in_index else headings, columns)

    def select(self, positions: Positions) -> Any:
        return self._frame.take(positions)

    def edge_values(self, name: Hashable) -> Column:
        if name in self._levels:
            return series_values(self.index.get_level_values(self._levels[name]))
        return series_values(self._frame[name])


def _named_ends(headings: list[Hashable]) -> list[Hashable] | None:
    found = _native.named_ends([str(heading) for heading in headings])
    return None if found is None else [headings[position] for position in found]


class Polars(Spreadsheet):
    def __init__(self, frame: Any, columns: Ends) -> None:
        self._frame = frame.clone()
        if columns is None and frame.columns[:2] == ["column_0", "column_1"]:
            columns = frame.columns[:2]
        super().__init__(list(frame.columns), columns)

    def select(self, positions: Positions) -> Any:
        return self._frame[positions]

    def edge_values(self, name: Hashable) -> Column:
        return series_values(self._frame[name])


class Array(Table):
    def __init__(self, array: NDArray[Any], columns: Ends) -> None:
        self._array = array = array if is_a(array, "numpy.ma", "MaskedArray") else np.asarray(array)
        if array.dtype.names and array.ndim == 1:
            super().__init__(list(array.dtype.names), columns)
            return
        if array.ndim != 2 or (columns is None and 0 < len(array) <= array.shape[1] > 2):
            raise Error(
                f"an array of edges has a row for each, but this one has the shape {array.shape}; "
                "transpose it, or wrap an adjacency matrix in scipy.sparse.csr_array, or pass "
                "columns=(0, 1) if its rows are edges"
            )
        super().__init__(list(range(array.shape[1])), columns)

    def _end_cells(self, ends: list[Hashable]) -> NDArray[Any]:
        in_place = ends == [0, 1] and self._array.ndim == 2
        return unmasked(self._array[:, :2]) if in_place else super()._end_cells(ends)

    def select(self, positions: Positions) -> Any:
        return self._array.take(positions, axis=0)

    def edge_values(self, name: Any) -> Column:
        return unmasked(self._array[name] if self._array.ndim == 1 else self._array[:, name])


class Arrays(Table):
    """`(tails, heads)`, and perhaps further columns: each an array, a Series or a list."""

    def __init__(self, columns: Sequence[Any], ends: Ends) -> None:
        self._columns = columns
        self._arrays = arrays = [_as_array(column) for column in columns]
        if any(array.ndim != 1 or len(array) != len(arrays[0]) for array in arrays):
            raise Error("the arrays of tails and heads must have one dimension and the same length")
        indexes = [column.index for column in columns if is_a(column, "pandas", "Series")]
        if not all(index.equals(indexes[0]) for index in indexes):
            raise Error("the Series of tails and heads differ in their index; put them in a table")
        self.index = indexes[0] if indexes else None
        super().__init__(list(range(len(arrays))), ends)

    def select(self, positions: Positions) -> Any:
        def part(column: Any) -> Any:
            if is_a(column, "polars", "Series"):
                return column.gather(positions)
            if hasattr(column, "take"):
                return column.take(positions)
            return [column[position] for position in positions.tolist()]

        return tuple(map(part, self._columns))

    def edge_values(self, name: Any) -> Column:
        return np.asarray(self._arrays[name])


def is_series(value: object) -> bool:
    return is_a(value, "pandas", "Series") or is_a(value, "polars", "Series")


def _as_array(column: Any) -> NDArray[Any]:
    if is_series(column):
        return series_values(column)
    return unmasked(column) if isinstance(column, np.ndarray) else objects(column)


class Rows(Table):
    """Tuples, each of which may end in a dictionary of attributes."""

    def __init__(self, rows: Iterable[Any], columns: Ends) -> None:
        self._rows = list(rows)
        for row in self._rows:
            if not isinstance(row, tuple | list | np.ndarray) or len(row) < 2:
                raise TypeError(f"an edge is a tuple of two nodes, not {row!r}")
        self._tails = [row[-1] if isinstance(row[-1], dict) else {} for row in self._rows]
        widths = (len(row) - isinstance(row[-1], dict) for row in self._rows)
        self._width = max(widths, default=2)
        super().__init__([*range(self._width), *names_in(self._tails)], columns)

    def select(self, positions: Positions) -> Any:
        return [self._rows[position] for position in positions.tolist()]

    def edge_values(self, name: Hashable) -> Column:
        if isinstance(name, int) and name < self._width:
            return objects([row[name] if name < len(row) else None for row in self._rows])
        return objects([tail.get(name) for tail in self._tails])


def from_sequences(items: Iterable[Any], columns: Ends) -> Table:
    """A table of `items`, which are its rows or its columns. Raises an `Error` if in doubt."""
    if isinstance(items, tuple) and items:
        vectors = [isinstance(it, np.ndarray | range) or is_series(it) for it in items]
        if any(vectors) and all(
            v or isinstance(it, list) for v, it in zip(vectors, items, strict=True)
        ):
            return Arrays(items, columns)
    rows = items if isinstance(items, tuple | list) else list(items)
    if columns is not None or len(rows) < 2 or not _is_block(rows):
        return Rows(rows, columns)
    count, width = len(rows), len(rows[0])
    is_number = all(isinstance(cell, int | float | np.number) for row in rows for cell in row)
    if count == width > 2 and is_number and looks_like_matrix(np.array(rows)):
        raise Error(
            "these rows look like an adjacency matrix; wrap it in scipy.sparse.csr_array, or pass "
            "columns=(0, 1) if they are edges"
        )
    lists_in_tuple = isinstance(items, tuple) and isinstance(rows[0], list)
    if lists_in_tuple and width > 3:
        return Arrays(rows, None)
    same_either_way = count == width == 2 and rows[0][1] == rows[1][0]
    if (lists_in_tuple and count <= width and not same_either_way) or (count <= 3 < width):
        raise Error(
            "this could be a few edges, or their tails and heads; pass list(zip(tails, heads)), "
            "or columns=(0, 1) if each item is an edge"
        )
    if count == 2 < width and (isinstance(items, tuple) or isinstance(rows[0], list)):
        note("the two items were read as two edges; for tails and heads pass list(zip(*items))")
    return Rows(rows, None)


def _is_block(rows: Sequence[Any]) -> bool:
    """Whether `rows` could be columns: they are few and as long, and the first two of one type."""
    if not isinstance(rows[0], tuple | list) or len(rows) > len(rows[0]):
        return False
    if not all(isinstance(row, tuple | list) and len(row) == len(rows[0]) for row in rows):
        return False
    numbers = int | float | np.number
    kinds = {numbers if isinstance(it, numbers) else type(it) for row in rows[:2] for it in row}
    return len(kinds) == 1
