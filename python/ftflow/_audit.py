"""What the worst faults leave of each node's flow."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Unpack

import numpy as np

from . import _native
from ._errors import NotFoundError
from ._graph import Graph
from ._notes import Noted, noting
from ._options import Node, Promising, check_keywords, threads
from ._promise import Faults, Promise, Triple, name_faults, read_problem


@dataclass(frozen=True, kw_only=True, repr=False)
class Exposure(Faults):
    """How one node fares. If faults can hurt it, the fields of `Faults` give the worst."""

    node: Node
    flow: int
    """Its flow with nothing failed, capped at the audit's `flow + faults`."""
    worst_flow: int
    """Its flow after the worst faults, capped at the audit's `flow`."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Threat(Faults):
    """A cut, or one part of cuts, that endangers some nodes."""

    nodes: int
    """How many nodes blame it. Each blames one cut only."""


class Audit(Noted):
    """The answer of `audit`. `audit[node]` is that node's row."""

    __module__ = "ftflow"

    audited: int
    """The number of rows."""
    exposed: int
    """How many nodes the faults can hurt."""
    can_be_cut_off: int
    """How many of those can lose all their flow."""
    unreachable: int
    """How many nodes have no flow to begin with."""

    def __init__(self, graph: Graph, promise: Promise, found: dict[str, Any]) -> None:
        self._graph, self._promise, self._found = graph, promise, found
        exposed = found["threat"] >= 0
        self.audited, self.exposed = len(exposed), int(exposed.sum())
        self.can_be_cut_off = int((exposed & (found["worst_flow"] == 0)).sum())
        self.unreachable = int((found["flow"] == 0).sum())

    def _named(self, faults: list[Triple]) -> dict[str, Any]:
        return name_faults(self._graph, self._promise, faults)

    def _row(self, row: int) -> Exposure:
        found = self._found
        threat = found["threat"][row]
        return Exposure(
            node=self._graph._input.nodes.labels[found["nodes"][row]],
            flow=int(found["flow"][row]),
            worst_flow=int(found["worst_flow"][row]),
            **(self._named(found["threats"][threat][0]) if threat >= 0 else {}),
        )

    def __getitem__(self, node: Node) -> Exposure:
        position, audited = self._graph._input.nodes.position(node), self._found["nodes"]
        row = int(np.searchsorted(audited, position))
        if row == len(audited) or audited[row] != position:
            raise NotFoundError(f"{node!r} was not audited: it is a source, or not a target")
        return self._row(row)

    # Without this, Python would iterate by asking for the nodes 0, 1, 2 and so on.
    __iter__ = None

    @cached_property
    def rows(self) -> list[Exposure]:
        """A row for each target other than a source."""
        return [self._row(row) for row in range(self.audited)]

    @cached_property
    def cuts(self) -> list[Threat]:
        """The cuts that endanger nodes, the worst first."""
        return [Threat(nodes=nodes, **self._named(cut)) for _, cut, nodes in self._found["threats"]]

    @cached_property
    def suspects(self) -> list[Threat]:
        """Each edge, node or risk group in those cuts, the worst first."""
        return [Threat(nodes=nodes, **self._named([it])) for it, nodes in self._found["suspects"]]

    def to_pandas(self) -> Any:
        """The rows as a table."""
        import pandas

        columns = ["node", "flow", "worst_flow", "failed", "failed_nodes", "failed_groups"]
        return pandas.DataFrame(map(vars, self.rows), columns=columns)

    def __repr__(self) -> str:
        return (
            f"<ftflow.Audit: {self.exposed:,} of {self.audited:,} nodes exposed, "
            f"{self.can_be_cut_off:,} can be cut off, {self.unreachable:,} unreachable>"
        )


@noting
def audit(
    graph: Any, source: Node = None, *, flow: int = 1, faults: int = 1, **options: Unpack[Promising]
) -> Audit:
    """Find each node's flow, what the worst `faults` failures leave of it, and which those are.

    The arguments are those of `sparsify`. Where a fault takes one unit the time is near-linear;
    otherwise it is exponential in `faults`.

    >>> found = audit([("s", "a"), ("s", "a"), ("a", "b")], "s")
    >>> found.exposed
    1
    >>> found["b"]
    Exposure(node='b', flow=1, worst_flow=0, failed=[('a', 'b')])
    """
    check_keywords(options, Promising.__optional_keys__)
    whole, promise = read_problem(graph, source, flow, faults, options)
    return Audit(whole, promise, _native.audit(whole._core, promise, threads(options)))
