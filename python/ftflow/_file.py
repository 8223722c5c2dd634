"""Graphs that the compiled module holds with their names: files, their parts, and instances."""

import os
from collections.abc import Callable, Hashable
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from . import _native
from ._errors import Error
from ._inputs import Columns, Input
from ._nodes import Named, Nodes
from ._options import Column, Positions

Recipe = Callable[[], tuple[Any, ...]]
"""Gives what `pickle` needs to make the same graph in another process."""


class File(Input):
    def __init__(self, native: _native.Graph, recipe: Recipe, path: str | None = None) -> None:
        self.native, self._recipe, self.path = native, recipe, path
        self.nodes = Named(native, native.counts()[0])
        self.ends = native.ends().reshape(-1, 2)
        self.links = native.links()
        self.keys = range(len(self.ends))

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe()

    def select(self, positions: Positions) -> "File":
        part = File(self.native.subgraph(positions), lambda: (File.select, (self, positions)))
        part.keys, part.path = np.asarray(self.keys)[positions], self.path
        return part

    @cached_property
    def _columns(self) -> Columns:
        return dict(self.native.edge_columns())

    def edge_names(self) -> list[Hashable]:
        return list(self._columns)

    def edge_values(self, name: Hashable) -> Column:
        return self._columns[name]

    def node_columns(self) -> Columns:
        return dict(self.native.node_columns())


def open_file(path: str, options: dict[str, Any], threads: int | None) -> File:
    if _native.is_index(path):
        raise Error(f"{path} is an index, which only query and batch take; give the graph file")
    place = os.path.abspath(path)
    stamp = _stamp(place)

    def recipe() -> tuple[Any, ...]:
        # The content travels, since the other process may see other files.
        if stamp is None or _stamp(place) != stamp:
            raise Error(f"{path} has changed or gone since it was read, so it cannot be sent")
        return _reopen, (path, Path(place).read_bytes(), options)

    return File(_native.read(path, None, options, threads), recipe, place)


def held_file(native: _native.Graph, path: str | None, nodes: Nodes | None = None) -> File:
    """A graph that cannot be read again from `path` alone, so that a pickle holds all of it."""

    def recipe() -> tuple[Any, ...]:
        core = native.counts()[0], native.ends(), native.capacities(), native.links(), None
        words = native.names(), native.node_columns(), native.edge_columns()
        return _remake, (core, words, path, nodes)

    file = File(native, recipe, path)
    if nodes is not None:
        file.nodes = nodes
    return file


def _remake(core: Any, words: Any, path: str | None, nodes: Nodes | None) -> File:
    return held_file(_native.Graph(*core).with_names(*words), path, nodes)


def _reopen(path: str, content: bytes, options: dict[str, Any]) -> File:
    native = _native.read(path, content, options, None)
    return File(native, lambda: (_reopen, (path, content, options)))


def _stamp(path: str) -> tuple[int, int] | None:
    return (os.stat(path).st_size, os.stat(path).st_mtime_ns) if os.path.isfile(path) else None
