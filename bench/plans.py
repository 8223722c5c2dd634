"""Compare the cheapest plans with known optima and with other tools, and print Markdown.

Run it after `cargo build --release`. `FTFLOW_PEER` may name a script that solves the backbones
with HiGHS; it is called as `SCRIPT LINKS.csv K count|km SECONDS [SITES]`, and prints JSON with
`best`, `bound` and `seconds`.
"""

import gzip
import json
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from statistics import geometric_mean, mean

import networkx as nx
from networkx.algorithms.approximation import steiner_tree
from planning import (
    DATA,
    Plan,
    Row,
    each,
    head,
    over,
    plan,
    read_links,
    row,
    rows,
    shown,
    with_invented_columns,
)

# The seconds that `--exact` gets for each instance, and the script too.
LIMIT = 20
MODELS = {
    "node faults": ["--failure", "node"],
    "risk groups": ["--risk-groups", "duct"],
    "unequal whole links": ["--capacity", "capacity", "--flow", "10"],
}


def backbone(case: Row, *search: str) -> Plan:
    promise = ["--undirected", "--flow", case["flow"], "--faults", case["faults"]]
    if case["sites"] == "all":
        promise += ["--all-pairs"]
    else:
        sites = DATA / "backbones" / case["sites"]
        promise += ["-s", sites.read_text().split()[0], "--targets", str(sites)]
    cost = ["--cost", "km"] if case["minimise"] == "km" else []
    return plan(DATA / "backbones" / f"{case['graph']}.csv", promise, [*cost, *search])


def steiner(case: Row, *search: str) -> Plan:
    return plan(DATA / "steiner" / case["file"], ["-k", "0"], ["--cost", "weight", *search])


def networkx_backbone(case: Row) -> float | None:
    """What `k_edge_augmentation` pays to make the nodes survive one cut, if it finds a way."""
    graph = read_links(DATA / "backbones" / f"{case['graph']}.csv")
    if case["minimise"] == "count":
        nx.set_edge_attributes(graph, 1, "km")
    bridges = list(nx.bridges(graph))
    total = sum(graph.edges[link]["km"] for link in bridges)
    graph.remove_edges_from(bridges)
    for part in map(graph.subgraph, nx.connected_components(graph)):
        if len(part) > 1:
            offers = list(part.edges(data="km"))
            try:
                added = list(nx.k_edge_augmentation(nx.create_empty_copy(part), 2, offers))
            except nx.NetworkXUnfeasible:
                return None
            total += sum(part.edges[link]["km"] for link in added)
    return float(total)


def networkx_steiner(case: Row) -> float:
    graph, terminals = nx.Graph(), []
    with gzip.open(DATA / "steiner" / case["file"], "rt") as lines:
        for kind, *cells in filter(None, map(str.split, lines)):
            if kind == "E":
                graph.add_edge(cells[0], cells[1], weight=int(cells[2]))
            elif kind == "T":
                terminals.append(cells[0])
    return float(steiner_tree(graph, terminals).size("weight"))


def script(case: Row) -> float | None:
    """The seconds in which the script proves a row, if it does."""
    folder, paths = DATA / "backbones", int(case["flow"]) + int(case["faults"])
    command = [sys.executable, os.environ["FTFLOW_PEER"], str(folder / f"{case['graph']}.csv")]
    command += [str(paths), case["minimise"], str(LIMIT)]
    command += [] if case["sites"] == "all" else [str(folder / case["sites"])]
    started = time.perf_counter()
    result = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    # The script rounds its own time, and the start of Python does not count.
    seconds = min(time.perf_counter() - started, max(result["seconds"], 0.05))
    return seconds if result["bound"] >= result["best"] else None


def summarise(
    name: str, plans: list[Plan], best: list[float], peer: Sequence[float | None]
) -> None:
    excess = [over(it.value, known) for it, known in zip(plans, best, strict=True)]
    under = [-over(it.bound, known) for it, known in zip(plans, best, strict=True)]
    cells = [name, len(plans), f"{mean(excess):.2%}", f"{max(excess):.2%}", f"{mean(under):.2%}"]
    cells += [sum(it.optimal for it in plans), shown(max(it.seconds for it in plans))]
    answers = {place: it for place, it in enumerate(peer) if it is not None}
    if answers:
        theirs = mean(over(it, best[place]) for place, it in answers.items())
        better = sum(it < plans[place].value for place, it in answers.items())
        row(*cells, len(answers), f"{theirs:.1%}", better)
    else:
        row(*cells, "", "", "")


def by_default(cases: list[Row], trees: list[Row]) -> None:
    columns = "rows|over best, mean|worst|bound under best|proven|longest"
    head(f"the default on|{columns}|networkx answers|over best|better")
    for name, flow, has_all in [
        ("backbones, all pairs, λ = 1", "1", True),
        ("backbones, all pairs, λ = 2", "2", True),
        ("backbones, chosen sites", "1", False),
    ]:
        some = [it for it in cases if it["flow"] == flow and (it["sites"] == "all") == has_all]
        peer = list(map(networkx_backbone, some)) if has_all and flow == "1" else []
        summarise(name, each(backbone, some), [float(it["best"]) for it in some], peer)
    optima = [float(it["optimum"]) for it in trees]
    summarise("Steiner", each(steiner, trees), optima, list(map(networkx_steiner, trees)))


def without_known_optimum() -> None:
    head("the default on|runs|over its own bound, mean|worst|proven|longest")

    def gaps(name: str, plans: list[Plan]) -> None:
        gap = [over(it.value, it.bound) for it in plans]
        proven, longest = sum(it.optimal for it in plans), max(it.seconds for it in plans)
        row(name, len(plans), f"{mean(gap):.2%}", f"{max(gap):.2%}", proven, shown(longest))

    folder, links, km = DATA / "backbones", ["--undirected", "--all-pairs"], ["--cost", "km"]
    gaps("lin318, no fault", [plan(folder / "lin318.csv.gz", [*links, "-k", "0"], km)])
    gaps("lin318", [plan(folder / "lin318.csv.gz", links, km)])
    gaps("backbone-world", [plan(folder / "backbone-world.csv", links, km)])
    networks = [with_invented_columns(path) for path in sorted(folder.glob("sndlib-*.csv"))]
    for name, model in MODELS.items():
        promise = ["--undirected", "-s", "0", *model]
        jobs = [(path, promise, cost) for path in networks for cost in ([], km)]
        gaps(f"SNDlib, {name}", each(lambda job: plan(*job), jobs))
    worm = DATA / "graphs" / "celegans-herm_full_edgelist.csv.gz"
    for name, model in [
        ("whole links, λ = 10", ["--capacity", "Weight", "--flow", "10"]),
        ("node faults, λ = 2", ["--failure", "node", "--flow", "2"]),
    ]:
        gaps(f"C. elegans, {name}, k = 2", [plan(worm, ["-s", "AVAR", "-k", "2", *model], [])])


def exactly(cases: list[Row], trees: list[Row]) -> None:
    head(
        "`--exact` on|rows|proven|longest proof|the script proves|of those, missed|time over the script's"
    )
    exact = ["--exact", "--time-limit", str(LIMIT)]
    plans = each(lambda case: backbone(case, *exact), cases)
    no_peer: list[object] = ["", "", ""]
    peer = no_peer
    if "FTFLOW_PEER" in os.environ:
        both = [(a, b) for a, b in zip(plans, each(script, cases), strict=True) if b is not None]
        ratio = geometric_mean(own.seconds / seconds for own, seconds in both)
        peer = [len(both), sum(not own.optimal for own, _ in both), f"{ratio:.3f}×"]
    for name, found, cells in [
        ("backbones", plans, peer),
        ("Steiner", each(lambda case: steiner(case, *exact), trees), no_peer),
    ]:
        proofs = [it.seconds for it in found if it.optimal]
        row(name, len(found), len(proofs), shown(max(proofs)), *cells)


def main() -> None:
    cases, trees = rows("backbones/optimum.tsv"), rows("steiner/optimum.tsv")
    by_default(cases, trees)
    print()
    without_known_optimum()
    print()
    exactly(cases, trees)


if __name__ == "__main__":
    main()
