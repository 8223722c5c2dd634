"""The paper's hard instances."""

import os
from collections.abc import Hashable, Iterable
from typing import Any, Literal

from . import _native
from ._errors import NotFoundError
from ._file import File
from ._graph import Graph
from ._notes import Noted, noting
from ._options import Path, count
from ._verify import kept_positions

__all__ = ["Instance", "Reduction", "lower_bound", "set_cover"]


class Instance(Noted):
    """A generated graph, and the promise that it is hard for."""

    graph: Graph
    source: str
    flow: int
    faults: int

    def __init__(self, parts: tuple[_native.Graph, str, int, int], *recipe: Any) -> None:
        native, self.source, self.flow, self.faults = parts
        self.graph = Graph._of(File(native, lambda: (_again, recipe)), {})

    def __repr__(self) -> str:
        promise = f"source={self.source!r}, flow={self.flow}, faults={self.faults}"
        return f"<{type(self).__name__} of {self.graph!r} for {promise}>"


def _again(make: Any, arguments: tuple[Any, ...], options: dict[str, Any]) -> Any:
    """Unpickle an instance's graph by generating it anew."""
    return make(*arguments, **options).graph._input


@noting
def lower_bound(nodes: int, *, flow: int = 1, faults: int = 1) -> Instance:
    """The tight family: a graph on `nodes` nodes whose only preserver is the whole graph.

    >>> import ftflow
    >>> tight = lower_bound(40, flow=2, faults=2)
    >>> ftflow.sparsify(tight.graph, tight.source, flow=2, faults=2).mask.all().item()
    True
    """
    parts = _native.lower_bound(
        count("nodes", nodes), count("flow", flow, 1), count("faults", faults)
    )
    return Instance(parts, lower_bound, (nodes,), {"flow": flow, "faults": faults})


class Reduction(Instance):
    """The preserver problem that `set_cover` makes, with the translation of answers both ways.

    Sets are numbered from 0, but from 1 in messages, as in the usual files.
    """

    def __init__(self, native: _native.Reduction, *recipe: Any) -> None:
        super().__init__(native.parts(), *recipe)
        self._native = native

    def encode(self, cover: Iterable[int]) -> Graph:
        """The preserver that uses the sets of `cover`, which must cover every element."""
        chosen = [count("a set's number", number) for number in cover]
        for number in (number for number in chosen if number >= 2**32):
            raise NotFoundError(f"there is no set {number + 1}")
        preserver: Graph = self.graph._select(self._native.encode(chosen))
        return preserver

    def decode(self, kept: Any) -> list[int]:
        """The cover inside a preserver, which is given as for `ftflow.verify`."""
        return self._native.decode(kept_positions(self.graph, kept))


@noting
def set_cover(
    sets: Iterable[Iterable[Hashable]] | Path,
    *,
    flow: int = 1,
    sets_format: Literal["or-library", "triples", "lines"] | None = None,
) -> Reduction:
    """The paper's hardness reduction: a graph whose small preservers hold small covers.

    `sets` lists the elements of each set, or is a file as for `ftflow set-cover`.

    >>> hard = set_cover([["a", "b"], ["b"], ["c"]])
    >>> hard.decode(hard.encode([0, 2]))
    [0, 2]
    """
    flow = count("flow", flow, 1)
    if isinstance(sets, str | os.PathLike):
        native = _native.Reduction.read(sets, sets_format, flow)
        return Reduction(native, set_cover, (sets,), {"flow": flow, "sets_format": sets_format})
    numbers: dict[Hashable, int] = {}
    numbered = [[numbers.setdefault(item, len(numbers)) for item in items] for items in sets]
    native = _native.Reduction(len(numbers), numbered, flow)
    return Reduction(native, set_cover, (numbered,), {"flow": flow})
