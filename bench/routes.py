"""Measure short routes, all pairs and added links, beside other tools, and print Markdown.

Run it after `cargo build --release`. It needs Graphviz's `tred`.
"""

import math
import random
import subprocess
import time
from itertools import combinations, pairwise

import networkx as nx
from planning import (
    DATA,
    ROOT,
    SCRATCH,
    Plan,
    Row,
    each,
    ftflow,
    head,
    over,
    plan,
    row,
    rows,
    shown,
    write_table,
)

EXACT = ["--exact", "--time-limit", "10"]


def short_routes(case: Row, *search: str) -> Plan:
    promise = ["--undirected", "-s", case["source"], "--length", "km", "--stretch", case["stretch"]]
    return plan(DATA / "backbones" / f"{case['graph']}.csv", promise, ["--cost", "km", *search])


def stretches() -> None:
    head(
        "stretch|rows|over greedy, worst|least|over best, worst|proven|with a best|`--exact` proves|its longest"
    )
    cases = rows("backbones/routes.tsv")
    for stretch in sorted({it["stretch"] for it in cases}, key=float):
        some = [it for it in cases if it["stretch"] == stretch]
        found = list(zip(some, each(short_routes, some), strict=True))
        greedy = [over(own.value, float(case["greedy"])) for case, own in found]
        known = [(case, own) for case, own in found if case["best"] != "-"]
        best = max(over(own.value, float(case["best"])) for case, own in known)
        exact = each(lambda it: short_routes(it[0], *EXACT), known)
        cells = [f"{max(greedy):.2%}", f"{min(greedy):.2%}", f"{best:.2%}"]
        counts = [sum(own.optimal for _, own in found), len(known), sum(it.optimal for it in exact)]
        row(stretch, len(some), *cells, *counts, shown(max(it.seconds for it in exact)))


def reduction() -> None:
    head("acyclic graph|edges|reduction|`--quick`|default, proven|tred|networkx")
    rng, edges = random.Random(1), set[tuple[int, int]]()
    while len(edges) < 100_000:
        tail, other = sorted(rng.sample(range(20_000), 2))
        edges.add((tail, other))
    table = write_table("acyclic.csv", "source,target", sorted(edges))
    dot = SCRATCH / "acyclic.dot"
    dot.write_text("digraph {" + "".join(f"{a} -> {b}\n" for a, b in sorted(edges)) + "}")
    kept, promise = SCRATCH / "reduced.csv", ["--all-pairs", "-k", "0"]

    started = time.perf_counter()
    ftflow("sparsify", table, *promise, "--quick", "-o", kept)
    quick = time.perf_counter()
    assert ftflow("sparsify", table, *promise, "-o", kept)["optimal"]
    default = time.perf_counter()
    subprocess.run(["tred", dot], stdout=subprocess.DEVNULL, check=True)
    tred = time.perf_counter()
    theirs = set(nx.transitive_reduction(nx.DiGraph(edges)).edges)
    times = [started, quick, default, tred, time.perf_counter()]

    lines = kept.read_text().splitlines()[1:]
    assert {tuple(map(int, line.split(","))) for line in lines} == theirs
    seconds = [shown(after - before) for before, after in pairwise(times)]
    row("random, 20,000 nodes", f"{len(edges):,}", f"{len(theirs):,}", *seconds)


def augmentation() -> None:
    head("points|candidates|cost|over its bound|time|networkx's cost|its time")
    for count in (100, 1000):
        rng = random.Random(count)
        points = [(rng.uniform(0, 1e4), rng.uniform(0, 1e4)) for _ in range(count)]
        complete = nx.Graph()
        pairs = combinations(range(count), 2)
        complete.add_weighted_edges_from(
            (a, b, round(math.dist(points[a], points[b]))) for a, b in pairs
        )
        tree = nx.minimum_spanning_tree(complete)
        complete.remove_edges_from(tree.edges)
        offers = list(complete.edges(data="weight"))
        network = write_table("tree.csv", "source,target", tree.edges)
        candidates = write_table("offers.csv", "source,target,km", offers)
        promise, added = ["--undirected", "--all-pairs"], SCRATCH / "added.csv"

        started = time.perf_counter()
        own = ftflow(
            "augment", network, *promise, "--candidates", candidates, "--cost", "km", "-o", added
        )
        between = time.perf_counter()
        theirs = sum(complete.edges[it]["weight"] for it in nx.k_edge_augmentation(tree, 2, offers))
        ended = time.perf_counter()

        lines = added.read_text().splitlines()[1:]
        tree.add_edges_from(tuple(map(int, line.split(",")[:2])) for line in lines)
        assert not nx.has_bridges(tree)
        ours = [f"{own['cost']:,.0f}", f"{over(own['cost'], own['cost_bound']):.2%}"]
        row(
            f"{count:,}",
            f"{len(offers):,}",
            *ours,
            shown(between - started),
            f"{theirs:,}",
            shown(ended - between),
        )


def main() -> None:
    stretches()
    print(flush=True)
    subprocess.run([ROOT / "target" / "release" / "preservers", "searches"], check=True)
    print()
    reduction()
    print()
    augmentation()


if __name__ == "__main__":
    main()
