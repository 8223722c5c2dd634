"""Adjacency matrices: SciPy's sparse arrays, and pandas tables with nodes on both axes."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import Error
from ._inputs import Input
from ._nodes import Listed, Numbers
from ._notes import note
from ._options import Column, Positions


def looks_like_matrix(cells: NDArray[Any]) -> bool:
    """Whether `cells` are square numbers that are more likely a matrix than a few edges."""
    if cells.ndim != 2 or cells.shape[0] != cells.shape[1] or cells.dtype.kind not in "biuf":
        return False
    if len(cells) < 3:
        return len(cells) == 2 and cells.dtype.kind in "bf" and not cells.diagonal().any()
    hollow, symmetric = not cells.diagonal().any(), np.array_equal(cells, cells.T)
    return len(cells) > 3 or hollow or symmetric or bool(np.isin(cells, (0, 1)).all())


class Matrix(Input):
    """Entries, of which each other than 0 is an edge. With `paired`, an entry and its mirror image
    are one link."""

    def __init__(
        self, rows: NDArray[Any], columns: NDArray[Any], values: NDArray[Any], paired: bool
    ) -> None:
        self._rows, self._columns, self._values = rows, columns, values
        self._places = np.flatnonzero(values)
        self._mirrors: NDArray[np.intp] | None = None
        if paired:
            self._pair_up(rows.astype(np.int64), columns.astype(np.int64), values)
        self.ends = np.stack([rows, columns], axis=1)[self._places].astype(np.uint32)

    def _pair_up(self, rows: NDArray[Any], columns: NDArray[Any], values: NDArray[Any]) -> None:
        """Make one link of an entry and its mirror image."""
        pairs = np.minimum(rows, columns) * len(self.nodes) + np.maximum(rows, columns)
        order = self._places[np.lexsort((values[self._places], pairs[self._places]))]
        upper, lower = order[rows[order] < columns[order]], order[rows[order] > columns[order]]
        if not np.isin(pairs[upper], pairs[lower]).any():
            return
        if not all(np.array_equal(of[upper], of[lower]) for of in (pairs, values)):
            raise Error(
                "an undirected matrix must be symmetric or hold each link once; "
                "pass matrix.maximum(matrix.T), or one triangle of it"
            )
        self._mirrors = np.arange(len(values))
        self._mirrors[upper] = lower
        self._places = np.setdiff1d(self._places, lower)

    def _entries(self, positions: Positions) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
        """The values, rows and columns of the entries that these edges stand for."""
        kept = np.zeros(len(self._values), np.bool_)
        kept[self._places[positions]] = True
        if self._mirrors is not None:
            kept[self._mirrors[kept]] = True
        return self._values[kept], self._rows[kept], self._columns[kept]

    def edge_names(self) -> list[Hashable]:
        return ["weight"]

    def edge_values(self, name: Hashable) -> Column:
        return np.asarray(self._values[self._places])

    def heading(self, name: Hashable) -> Hashable:
        return super().heading("weight" if name is True or name == "capacity" else name)


class Sparse(Matrix):
    def __init__(self, matrix: Any, paired: bool) -> None:
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
            raise Error(f"an adjacency matrix is square, but this has the shape {matrix.shape}")
        entries = matrix.tocoo(copy=True)
        self._matrix, self._coordinate_type = matrix, type(entries)
        self.nodes = Numbers(np.arange(matrix.shape[0], dtype=np.int64))
        super().__init__(entries.row, entries.col, entries.data, paired)

    def select(self, positions: Positions) -> Any:
        matrix, (values, rows, columns) = self._matrix, self._entries(positions)
        if matrix.format not in ("csr", "csc"):
            part = self._coordinate_type((values, (rows, columns)), matrix.shape)
            return part.asformat(matrix.format)
        # A conversion would add up parallel edges.
        major, minor = (rows, columns) if matrix.format == "csr" else (columns, rows)
        starts = major.searchsorted(np.arange(matrix.shape[0] + 1)).astype(minor.dtype)
        return type(matrix)((values, minor, starts), matrix.shape)


class Adjacency(Matrix):
    """A pandas table whose index and headings are the nodes. A missing value is no edge."""

    def __init__(self, frame: Any, paired: bool) -> None:
        self._frame = frame.copy(deep=False)
        self.nodes = Listed(frame.index.tolist())
        self._order = _column_order(frame)
        cells = _numbers(frame)[:, self._order]
        rows, columns = cells.nonzero()
        super().__init__(rows, columns, cells[rows, columns], paired)

    def select(self, positions: Positions) -> Any:
        _, rows, columns = self._entries(positions)
        dropped = _numbers(self._frame) != 0
        dropped[rows, np.asarray(self._order)[columns]] = False
        zero = False if self._values.dtype.kind == "b" else 0
        return self._frame.mask(dropped, zero)


def _numbers(frame: Any) -> NDArray[Any]:
    cells = np.asarray(frame.fillna(0).to_numpy())
    return cells.astype(np.float64) if cells.dtype == object else cells


def _column_order(frame: Any) -> list[int]:
    """By row: the column with its label, or -1. `read_csv` leaves numbers in headings as text."""
    places = {str(label): place for place, label in enumerate(frame.columns)}
    return [places.get(str(label), -1) for label in frame.index]


def is_adjacency(frame: Any) -> bool:
    """Whether the pandas table `frame` is an adjacency matrix."""
    rows, columns = frame.shape
    if columns == rows + 1 > 2 and set(map(str, frame.iloc[:, 0])) == set(
        map(str, frame.columns[1:])
    ):
        if rows < 3 and not isinstance(frame.columns[0], str):
            return False
        raise Error(
            "this table looks like an adjacency matrix with its labels in the first column; move "
            "them to the index with set_index(), or pass columns=(FROM, TO) if its rows are edges"
        )
    if rows != columns or sorted(_column_order(frame)) != list(range(rows)) or not rows:
        return False
    if not all(getattr(kind, "kind", "O") in "biuf" for kind in frame.dtypes):
        return False
    # A few edges in a table without headings have the same labels on both axes too.
    counted = list(frame.columns) == list(range(columns))
    if counted and not looks_like_matrix(_numbers(frame)):
        return False
    if counted:
        note("the table is square, and was read as an adjacency matrix; columns= reads it as edges")
    return True
