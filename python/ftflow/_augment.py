"""Choosing the edges to add to a network."""

import html
import os
import time
from collections.abc import Hashable, Iterable
from typing import Any, Unpack

import numpy as np

from . import _native
from ._errors import Error
from ._extended import Extended
from ._graph import prepare
from ._notes import Noted, noting
from ._options import Column, Edge, Node, Path, Planning, Positions, check_keywords, threads
from ._promise import Promise, Stretched, state_promise
from ._search import check_outputs, check_time_limit


class Augmentation(Stretched, Noted):
    """The candidates to add, and what is known of their number. `augment` makes one.

    `print` gives its summary, and a notebook adds its picture.
    """

    __module__ = "ftflow"

    edges: list[Edge]
    """The edges to add, each as `(u, v)`."""
    positions: Positions
    """The same by their position among the candidates, ascending."""
    graph: Any
    """The same as an object of the candidates' type. For a file or `nearest` it is a `Graph`."""
    added: int
    """How many they are."""
    candidates: int
    """How many there were to choose from."""
    lower_bound: int
    """No answer adds fewer."""
    optimal: bool
    """Whether it is proven the best: the fewest edges or, with costs, the least cost."""
    cost: float | None
    """What the added edges cost, with `cost` or `nearest`."""
    cost_bound: float | None
    """No answer costs less."""
    exposed: int
    """How many targets even all candidates cannot protect."""
    exposed_nodes: list[Node]
    """Those targets."""
    seconds: float
    """The time of the search, without reading and converting."""

    def __init__(
        self, extended: Extended, promise: Promise, fields: dict[str, Any], seconds: float
    ) -> None:
        whole, offered, added = extended.whole, extended.candidates, fields["added"]
        self._whole, self._promise, self._fields = whole, promise, fields
        self._offered_path = None if offered is None else offered._path
        self.edges, self.positions = whole._edges(added), added - np.uint32(extended.first)
        self.graph = whole._select(added) if offered is None else offered._select(self.positions)
        self.added, self.candidates = len(added), len(fields["candidates"])
        self.lower_bound, self.optimal = fields["lower_bound"], fields["optimal"]
        self.cost, self.cost_bound = fields["cost"], fields["cost_bound"]
        self.exposed_nodes = whole._input.nodes.at(fields["exposed"])
        self.exposed, self.seconds = len(self.exposed_nodes), seconds
        self._set_stretch(whole, promise, fields["stretch"])

    @property
    def summary(self) -> str:
        """What was added, promised and proven, in the command's words."""
        return _native.added_summary(self._whole._named, self._promise, self._fields)

    def write(
        self, path: Path, *, output_format: str | None = None, no_formula_guard: bool = False
    ) -> None:
        """Write the added edges as `ftflow.write` does."""
        check_outputs(self._whole, path, output_format, False, None, [self._offered_path])
        self._whole._write(
            path,
            self._fields["added"],
            output_format=output_format,
            no_formula_guard=no_formula_guard,
            source=next(iter(self._promise.sources), None),
        )

    def write_report(self, path: Path) -> None:
        """Write one HTML page that works offline: a map on which to try failures, and tables."""
        whole = self._whole
        check_outputs(whole, None, None, False, path, [self._offered_path])
        title = os.path.basename(whole._path or "the network")
        _native.write_added_report(path, title, whole._named, self._promise, self._fields)

    def __str__(self) -> str:
        return self.summary

    def __repr__(self) -> str:
        proof = "optimal" if self.optimal else f"lower bound {self.lower_bound:,}"
        return f"<ftflow.Augmentation: {self.added:,} of {self.candidates:,} candidates, {proof}>"

    def _repr_html_(self) -> str:
        lines = "<br>".join(map(html.escape, self.summary.splitlines()))
        picture = _native.added_picture(self._whole._named, self._promise, self._fields)
        return f'<p>{lines}</p><div style="max-width: 50em">{picture}</div>'


@noting
def augment(
    graph: Any,
    source: Node = None,
    *,
    candidates: Any = None,
    nearest: int | None = None,
    flow: int = 1,
    faults: int = 1,
    quick: bool = False,
    minimal: bool = False,
    exact: bool = False,
    time_limit: float | None = None,
    keep: Hashable | Iterable[Any] = None,
    cost: Hashable | Column = None,
    output: Path | None = None,
    output_format: str | None = None,
    report: Path | None = None,
    **options: Unpack[Planning],
) -> Augmentation:
    """Choose few candidates to add, such that `graph` keeps the promise as well as with all of them.

    The promise and the search are stated as in `sparsify`.

    Args:
        candidates: the edges that might be added: anything that `Graph` takes. They are links if the
            graph's edges are. A node that the graph lacks is added, with a note.
        nearest: instead, offer an edge from each node to so many of its nearest, at the cost of its
            length. The nodes need coordinates, such as `lon` and `lat`, or `x` and `y`.
        keep, cost: these are about the candidates.
        capacity, length, risk_groups: an attribute of both the graph and the candidates.
            `risk_groups` may also be a dictionary from names to edges.
        output, output_format: also write the added edges, as `Augmentation.write` does.
        report: also write the page of `Augmentation.write_report`.

    >>> chain = [("a", "b"), ("b", "c"), ("c", "d")]
    >>> offers = [("a", "c"), ("b", "d"), ("a", "d")]
    >>> plan = augment(chain, candidates=offers, all_pairs=True, undirected=True)
    >>> plan.edges, plan.optimal, plan.exposed_nodes
    ([('a', 'd')], True, [])
    """
    check_keywords(options, Planning.__optional_keys__)
    check_time_limit(time_limit)
    if output is None and output_format:
        raise Error("output_format= needs output=")
    extended = Extended(prepare(graph, options), candidates, nearest)
    whole = extended.whole
    stated = {**options, "flow": flow, "faults": faults}
    promise = state_promise(whole, source, stated, extended.lengths, extended.risk_groups)
    if output is not None:
        extended.network._input.nodes.check_names()
    check_outputs(whole, output, output_format, False, report, [candidates, options.get("pairs")])
    effort = bool(quick), bool(minimal), bool(exact)
    search = "fast", *effort, time_limit, *extended.choices(keep, cost)
    offered = np.arange(extended.first, len(whole._input.ends), dtype=np.uint32)
    start = time.perf_counter()
    fields = _native.augment(whole._core, offered, promise, search, threads(options))
    result = Augmentation(extended, promise, fields, time.perf_counter() - start)
    if output is not None:
        result.write(output, output_format=output_format)
    if report is not None:
        result.write_report(report)
    return result
