"""Checking a subgraph, and explaining its edges."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np

from . import _native
from ._errors import Error
from ._graph import Graph
from ._kept import find_kept
from ._notes import Noted, noting
from ._options import Edge, Node, Planning, Positions, threads
from ._promise import Faults, Promise, name_faults, read_problem
from ._sparsify import Preserver


@dataclass(frozen=True, kw_only=True, repr=False)
class _Counterexample(Faults, Noted):
    source: Node = None
    """Under a promise to pairs: the source of the pair that suffers."""
    target: Node = None
    """The node that suffers under the faults."""
    flow_in_graph: int | None = None
    """Its flow in the whole graph after them, capped at the promised flow."""
    flow_in_kept: int | None = None
    """Its flow in the subgraph after them, which is less unless a route is too long."""
    length_in_graph: float | None = None
    """If one is: the length of the shortest route in the whole graph after the faults."""
    length_in_kept: float | None = None
    """And in the subgraph, which is beyond the limit."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Verdict(_Counterexample):
    """The answer of `verify`. It is true if `valid`; if not, the other fields say why."""

    valid: bool

    def __bool__(self) -> bool:
        return self.valid


@dataclass(frozen=True, kw_only=True, repr=False)
class Explanation(_Counterexample):
    """The answer of `explain`. It is true if `needed`, and the other fields then say why."""

    needed: bool

    def __bool__(self) -> bool:
        return self.needed


def _fields(graph: Graph, promise: Promise, example: dict[str, Any] | None) -> dict[str, Any]:
    if example is None:
        return {}
    labels = graph._input.nodes.labels
    ends = {end: labels[example[end]] for end in ("source", "target") if example[end] is not None}
    return example | ends | name_faults(graph, promise, example["failed"])


def kept_positions(graph: Graph, kept: Any, groups: Sequence[Sequence[int]] = ()) -> Positions:
    if not isinstance(kept, Preserver):
        return find_kept(graph, kept, groups)
    ours, theirs = graph._input, kept._whole._input
    if ours is theirs or (
        np.array_equal(ours.ends, theirs.ends)
        and list(ours.nodes.labels) == list(theirs.nodes.labels)
    ):
        return kept.positions
    return find_kept(graph, kept.graph, groups)


@noting
def verify(
    graph: Any,
    kept: Any,
    source: Node = None,
    *,
    flow: int = 1,
    faults: int = 1,
    independent: bool = False,
    **options: Unpack[Planning],
) -> Verdict:
    """Decide exactly whether `kept` keeps the promise, which is stated as in `sparsify`.

    `kept` may come from anywhere: it is a graph of any kind, a `Preserver`, a mask, or a list of
    edges or positions. Its edges are found as the command finds those of a file: keys and
    attributes tell parallel edges apart, and where nothing does, the widest is taken, with a note.
    At worst the time is exponential in `faults`.

    With `independent`, a plain checker decides, which shares no code with `sparsify`. It is as
    exact and may be far slower.

    Raises:
        NotFoundError: if a kept edge is not in the graph, not that often, or not with the
            capacity that `kept` gives it.

    >>> triangle = [("s", "a"), ("s", "b"), ("a", "b")]
    >>> verify(triangle, triangle, "s")
    Verdict(valid=True)
    >>> verify(triangle, triangle[1:], "s", independent=True).target
    'a'
    >>> verdict = verify(triangle, triangle[:2], "s")
    >>> verdict.valid, verdict.target, verdict.failed
    (False, 'b', [('s', 'b')])
    """
    whole, promise = read_problem(graph, source, flow, faults, options)
    positions = kept_positions(whole, kept, promise.group_edges)
    example = _native.verify(whole._core, positions, promise, bool(independent), threads(options))
    return Verdict(valid=example is None, **_fields(whole, promise, example))


@noting
def explain(
    graph: Any,
    kept: Any,
    source: Node = None,
    *,
    edge: Edge | int,
    flow: int = 1,
    faults: int = 1,
    **options: Unpack[Planning],
) -> Explanation:
    """Find faults under which a node suffers without the kept `edge`, or learn that it is spare.

    `edge` is `(u, v)`, `(u, v, key)` or a position. Of several kept edges from u to v, the first
    that is needed is explained. The rest is as in `verify`.

    >>> triangle = [("s", "a"), ("s", "b"), ("a", "b")]
    >>> why = explain(triangle, triangle, "s", edge=("a", "b"))
    >>> why.needed, why.target, why.failed
    (True, 'b', [('s', 'b')])
    """
    whole, promise = read_problem(graph, source, flow, faults, options)
    positions = kept_positions(whole, kept, promise.group_edges)
    copies = np.intersect1d(whole._copies(edge), positions).tolist()
    if not copies:
        raise Error(f"the edge {edge!r} is in the graph, but is not kept")
    for copy in copies:
        if example := _native.explain(whole._core, positions, copy, promise, threads(options)):
            return Explanation(needed=True, **_fields(whole, promise, example))
    return Explanation(needed=False)
