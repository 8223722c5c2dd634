"""Time what-if queries, the index and the audit beside other libraries' maximum flows.

Reads its graphs from the folder that FTFLOW_DATA names and prints Markdown. Every answer of a peer
is compared with ours. A peer that is not installed is left out.
"""

from __future__ import annotations

import gc
import gzip
import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
SCRATCH = ROOT / "target" / "bench"
PEER_QUERIES = 8
PEER_SECONDS = 3.0

Edges = NDArray[np.int64]
"""A row for each edge: tail, head, capacity."""


@dataclass(frozen=True)
class Query:
    """A flow to find after some edges fail, and our answer."""

    value: int
    source: int
    target: int
    failed: list[int]
    limit: int | None = None


Solver = Callable[[Query], int]
"""Takes the failed edges out of a graph that is already built, and finds the flow."""


def scipy_solver(edges: Edges) -> Solver:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    nodes = int(edges[:, :2].max()) + 1
    tails, heads, capacities = edges.T.astype(np.int32)
    matrix = csr_array((capacities, (tails, heads)), shape=(nodes, nodes))

    def solve(query: Query) -> int:
        damaged = matrix.copy()
        for tail, head, capacity in edges[query.failed]:
            damaged[tail, head] -= capacity
        return int(maximum_flow(damaged, query.source, query.target).flow_value)

    return solve


def ortools_solver(edges: Edges) -> Solver:
    from ortools.graph.python.max_flow import SimpleMaxFlow

    solver = SimpleMaxFlow()
    arcs = solver.add_arcs_with_capacity(*edges.T)

    def solve(query: Query) -> int:
        solver.set_arcs_capacity(arcs[query.failed], np.zeros(len(query.failed), np.int64))
        solver.solve(query.source, query.target)
        solver.set_arcs_capacity(arcs[query.failed], edges[query.failed, 2])
        return int(solver.optimal_flow())

    return solve


def igraph_solver(edges: Edges) -> Solver:
    import igraph

    graph = igraph.Graph(edges=edges[:, :2].tolist(), directed=True)
    capacities = edges[:, 2].astype(float).tolist()

    def solve(query: Query) -> int:
        left = capacities.copy()
        for edge in query.failed:
            left[edge] = 0.0
        return int(graph.maxflow_value(query.source, query.target, left))

    return solve


def networkx_solver(edges: Edges) -> Solver:
    import networkx as nx
    from networkx.algorithms.flow import build_residual_network, edmonds_karp

    graph = nx.DiGraph()
    for tail, head, capacity in edges.tolist():
        parallel = graph.get_edge_data(tail, head, {"capacity": 0})["capacity"]
        graph.add_edge(tail, head, capacity=parallel + capacity)
    residual = build_residual_network(graph, "capacity")

    def change(query: Query, sign: int) -> None:
        for tail, head, capacity in edges[query.failed].tolist():
            residual[tail][head]["capacity"] += sign * capacity

    def solve(query: Query) -> int:
        change(query, -1)
        edmonds_karp(graph, query.source, query.target, residual=residual, cutoff=query.limit)
        change(query, +1)
        return int(residual.graph["flow_value"])

    return solve


PEERS: dict[str, Callable[[Edges], Solver]] = {
    "SciPy": scipy_solver,
    "OR-Tools": ortools_solver,
    "igraph": igraph_solver,
    "networkx": networkx_solver,
}


def time_peers(edges: Edges, queries: list[Query], names: list[str]) -> dict[str, float]:
    """The median seconds that each installed peer takes for one query."""
    medians = {}
    for name in names:
        try:
            solve = PEERS[name](edges)
        except ImportError:
            print(f"{name} is not installed, and is left out", file=sys.stderr)
            continue
        seconds: list[float] = []
        for query in queries[:PEER_QUERIES]:
            start = time.perf_counter()
            value = solve(query)
            seconds.append(time.perf_counter() - start)
            if min(value, query.limit or value) != query.value:
                sys.exit(f"{name} finds {value} for {query}")
            if sum(seconds) > PEER_SECONDS:
                break
        medians[name] = float(np.median(seconds))
        del solve
        gc.collect()
    return medians


def read_edges(name: str) -> Edges:
    """Reads a list of numbered edges, or the arcs of a DIMACS file."""
    with gzip.open(Path(os.environ["FTFLOW_DATA"]) / "graphs" / name, "rt") as lines:
        if ".max" in name:
            return np.loadtxt((line[1:] for line in lines if line[0] == "a"), dtype=np.int64)
        ends = np.loadtxt(lines, dtype=np.int64, usecols=(0, 1))
    return np.column_stack([ends, np.ones(len(ends), np.int64)])


def time_ours(edges: Edges, *arguments: object) -> tuple[dict[str, float], list[list[int]]]:
    """The timer's figures by name, and its queries."""
    SCRATCH.mkdir(parents=True, exist_ok=True)
    path = SCRATCH / "queries.edges"
    edges.astype("<u4").tofile(path)
    command = [
        "cargo",
        "run",
        "--quiet",
        "--release",
        "-p",
        "ftflow-bench",
        "--bin",
        "queries",
    ]
    command += [str(argument) for argument in (path, *arguments)]
    output = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True)
    rows = [line.split() for line in output.stdout.splitlines()]
    figures = {row[0]: float(row[1]) for row in rows if row[0] != "query"}
    return figures, [[int(word) for word in row[1:]] for row in rows if row[0] == "query"]


def duration(seconds: float | None) -> str:
    if seconds is None:
        return "–"
    units = [(3600.0, "h"), (60.0, "min"), (1.0, "s"), (1e-3, "ms"), (1e-6, "µs")]
    size, unit = next((pair for pair in units if seconds >= pair[0]), (1e-9, "ns"))
    return f"{seconds / size:.3g} {unit}"


@dataclass
class Tables:
    """The rows of the two tables, as lists of cells."""

    times: list[list[str]]
    ratios: list[list[str]]

    def add_times(self, what: str, ours: list[float | None], peers: dict[str, float]) -> None:
        self.times.append([what, *map(duration, ours + [peers.get(name) for name in PEERS])])

    def add_ratio(self, what: str, measured: float) -> None:
        shown = f"{measured:,.0f}" if measured >= 100 else f"{measured:.1f}"
        self.ratios.append([what, shown])


def measure_index(tables: Tables, title: str, name: str, source: int, faults: int) -> float:
    """Adds one graph's rows at λ = 2. Returns the audit's speed-up over a peer flow per node."""
    edges = read_edges(name)
    ours, rows = time_ours(edges, source, "index", 2, faults)
    queries = [Query(row[0], row[1], row[2], row[3:], limit=2) for row in rows]
    peers = time_peers(edges, queries, list(PEERS))
    indexed, unindexed = (ours[key] / ours["queries"] for key in ("indexed", "unindexed"))
    what = f"{title}, λ = 2, k = {faults}"
    tables.add_times(f"one query, {what}", [indexed, unindexed], peers)
    fastest = min(peers.values())
    tables.add_ratio(f"indexed query, {what}: times the fastest peer", fastest / indexed)
    tables.add_ratio(f"index of {title}: times `sparsify`", ours["build"] / ours["sparsify"])
    tables.add_ratio(f"index of {title}: bytes an edge", ours["bytes"] / len(edges))

    nodes = len(np.unique(edges[:, :2]))
    every_node = {peer: seconds * nodes for peer, seconds in peers.items()}
    tables.add_times(f"`audit`, {what} (peers sampled)", [None, ours["audit"]], every_node)
    return fastest * nodes / ours["audit"]


def measure_hard_flow(tables: Tables) -> None:
    edges = read_edges("ak-4102.max.gz")
    ours, _ = time_ours(edges, 1, "flow", 2)
    # networkx needs minutes here.
    peers = time_peers(edges, [Query(int(ours["value"]), 1, 2, [])] * 3, list(PEERS)[:-1])
    tables.add_times("uncapped flow, ak-4102", [None, ours["flow"]], peers)
    if "igraph" in peers:
        tables.add_ratio("uncapped flow, ak-4102: times igraph", peers["igraph"] / ours["flow"])


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in [header, ["---"] + ["--:"] * (len(header) - 1), *rows]:
        print(f"| {' | '.join(row)} |")
    print()


def main() -> None:
    if "FTFLOW_DATA" not in os.environ:
        sys.exit("set FTFLOW_DATA to the folder that holds graphs/")
    gc.disable()  # Collections would slow the peers that are written in Python.
    tables = Tables([], [])
    audit = measure_index(tables, "Slashdot", "soc-Slashdot0902.txt.gz", 2494, 2)
    tables.add_ratio("`audit` of Slashdot: times one peer flow per node", audit)
    measure_index(tables, "road-NY", "road-NY.txt.gz", 140961, 1)
    measure_hard_flow(tables)
    print(
        "Queries join random pairs that have some flow, and each fault takes an edge of the flow"
        " that is left. Our times are the mean of 1,000 queries on one thread. A peer's time is the"
        f" median of the first {PEER_QUERIES} or fewer, on a graph that is already built; only"
        " networkx can stop at λ.\n"
    )
    print_table(["time", "ftflow, indexed", "ftflow, no index", *PEERS], tables.times)
    print_table(["speed-up or cost", "measured"], tables.ratios)


if __name__ == "__main__":
    main()
