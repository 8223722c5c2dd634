"""Building a preserver."""

import html
import os
import time
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import Error
from ._file import File
from ._graph import Graph
from ._notes import Noted, noting
from ._options import Column, Edge, Node, Path, Planning, Positions, threads
from ._promise import Promise, Stretched, read_problem
from ._search import check_outputs, check_time_limit, find_costs, find_keep


class Preserver(Stretched, Noted):
    """A subgraph that keeps a promise, and what is known of its size. `sparsify` makes one.

    `print` gives its summary, and a notebook adds its picture.
    """

    __module__ = "ftflow"

    positions: Positions
    """The kept edges by their position in the graph, ascending."""
    kept: int
    """How many edges are kept."""
    forced: int
    """How many of them `keep` asked for. The bounds are for preservers that have those."""
    lower_bound: int
    """No preserver has fewer edges."""
    optimal: bool
    """Whether it is proven the best: the fewest edges or, with `cost`, the least cost."""
    reachable: int
    """How many nodes the sources reach, themselves included."""
    max_in_degree: int
    """The most kept edges into one node. An undirected edge counts at both ends."""
    cost: float | None
    """What the kept edges cost, if costs were given."""
    cost_bound: float | None
    """No preserver costs less."""
    seconds: float
    """The time of the search, without reading and converting."""

    def __init__(
        self, whole: Graph, promise: Promise, fields: dict[str, Any], seconds: float
    ) -> None:
        vars(self).update(fields)
        self._whole, self._promise, self._fields = whole, promise, fields
        self.kept, self.seconds = len(self.positions), seconds
        self._set_stretch(whole, promise, fields["stretch"])
        self.positions.flags.writeable = False
        if not isinstance(whole._input, File):
            # The user's object may change after the call.
            self.graph = whole._select(self.positions)

    @cached_property
    def graph(self) -> Any:
        """The kept edges as an object of the input's type, with its attributes and edge keys.

        Graphs and matrices keep all their nodes. For a file it is an `ftflow.Graph`.
        """
        return self._whole._select(self.positions)

    @property
    def edges(self) -> list[Edge]:
        """The kept edges, each as `(u, v)`, or as `(u, v, key)` in a networkx multigraph."""
        return self._whole._edges(self.positions)

    @property
    def mask(self) -> NDArray[np.bool_]:
        """For each edge of the input, whether it is kept."""
        mask = np.zeros(len(self._whole._input.ends), np.bool_)
        mask[self.positions] = True
        return mask

    @property
    def summary(self) -> str:
        """What was kept, promised and proven, in the command's words."""
        return _native.summary(self._whole._named, self._promise, self._fields)

    def write(
        self,
        path: Path,
        *,
        output_format: str | None = None,
        mark: bool = False,
        no_formula_guard: bool = False,
    ) -> None:
        """Write the kept edges as `ftflow.write` does; with `mark` all, with an attribute `kept`."""
        self._whole._write(
            path,
            self.positions,
            output_format=output_format,
            mark=mark,
            no_formula_guard=no_formula_guard,
            source=next(iter(self._promise.sources), None),
        )

    def write_report(self, path: Path) -> None:
        """Write one HTML page that works offline: a map on which to try failures, and tables."""
        whole = self._whole
        whole._check_output(path, exact_names=False)
        title = os.path.basename(whole._path or "the network")
        _native.write_report(path, title, whole._described(), self._promise, self._fields)

    def __str__(self) -> str:
        return self.summary

    def __repr__(self) -> str:
        edges = len(self._whole._input.ends)
        proof = "optimal" if self.optimal else f"lower bound {self.lower_bound:,}"
        return f"<ftflow.Preserver: {self.kept:,} of {edges:,} edges, {proof}>"

    def _repr_html_(self) -> str:
        lines = "<br>".join(map(html.escape, self.summary.splitlines()))
        graph = self._whole._described(edges=False)
        picture = _native.picture(graph, self._promise, self._fields)
        return f'<p>{lines}</p><div style="max-width: 50em">{picture}</div>'


@noting
def sparsify(
    graph: Any,
    source: Node = None,
    *,
    flow: int = 1,
    faults: int = 1,
    method: Literal["fast", "paper", "ftrs", "forests"] = "fast",
    quick: bool = False,
    minimal: bool = False,
    exact: bool = False,
    time_limit: float | None = None,
    keep: Hashable | Iterable[Any] = None,
    cost: Hashable | Column = None,
    output: Path | None = None,
    output_format: str | None = None,
    mark: bool = False,
    report: Path | None = None,
    **options: Unpack[Planning],
) -> Preserver:
    """Keep few edges, such that after any `faults` failures each node gets as much flow from
    `source` as it would in the whole graph, up to `flow`. `stretch` keeps routes short too.

    Args:
        graph: anything that `Graph` takes, whose options apply here too. It is never changed.
        source: a node, or a list of nodes that act as one. Some file formats name their own.
        flow: the flow to keep: paths that share no edge, or units of capacity.
        faults: the number of failures to survive.
        failure: what one fault takes: a whole "link", one "unit" of capacity, or a "node".
        disjoint: what paths may not share: "edges", or "nodes", of which any may then fail too.
        risk_groups: edges that also fail together: an attribute with a name or names for each
            edge, or a dictionary from names to edges.
        target, targets: promise only for this node, or these.
        all_pairs: instead of a source, promise from every node to every other, or among the
            targets. Pairs are served one at a time, not all at once.
        pairs: or for these: a file, a table, a list of `(source, target)` or
            `(source, target, flow)`, or a dictionary from `(source, target)` to its flow.
        length: an attribute, "hops", "coordinates" for straight distances, or a number for each
            edge. Alone, it prefers short routes among equal answers.
        stretch: after the failures, the shortest route is at most so many times as long as in the
            whole graph after the same failures. Without `length` it counts hops.
        within: or else that route is at most so long. Without `stretch`, that is 1.
        method: "fast"; the "paper"'s construction; the older "ftrs"; or, for undirected graphs,
            "forests", which serve every source.
        quick: return the first answer, without the search for a better one.
        minimal: prune until no single edge can be dropped.
        exact: find the fewest edges, or the least cost. This can take very long.
        time_limit: end the exact search after so many seconds, with the best result so far.
        keep: edges that must stay: an attribute, a mask, or a list of edges or positions.
        cost: an attribute, or a number for each edge. Cheap edges are preferred.
        output, output_format, mark: also write a file, as `Preserver.write` does.
        report: also write the page of `Preserver.write_report`.

    Raises:
        NotFoundError: for an unknown node, edge or attribute.
        Error: for a bad value, or options that cannot be combined.

    >>> import networkx
    >>> result = sparsify(networkx.complete_graph(6, networkx.DiGraph), 0, flow=2, faults=1)
    >>> result
    <ftflow.Preserver: 15 of 30 edges, optimal>
    >>> result.graph.in_degree(5)
    3
    """
    check_time_limit(time_limit)
    if output is None and (mark or output_format):
        raise Error("mark= and output_format= need output=; in memory, use the result's mask")
    whole, promise = read_problem(graph, source, flow, faults, options)
    check_outputs(whole, output, output_format, mark, report, [options.get("pairs")])
    effort = bool(quick), bool(minimal), bool(exact)
    search = method, *effort, time_limit, find_keep(whole, keep), find_costs(whole, cost)
    start = time.perf_counter()
    fields = _native.sparsify(whole._core, promise, search, threads(options))
    result = Preserver(whole, promise, fields, time.perf_counter() - start)
    if output is not None:
        result.write(output, output_format=output_format, mark=mark)
    if report is not None:
        result.write_report(report)
    return result
