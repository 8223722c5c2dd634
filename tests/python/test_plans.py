"""Short routes, pairs and added edges, against networkx, the plain checker and the command."""

import itertools
import json
import math
import pickle
import random
import subprocess
import sys
from pathlib import Path

import ftflow
import igraph
import networkx as nx
import pandas as pd
import polars as pl
import pytest


def network(seed, kind):
    rng, graph = random.Random(seed), kind()
    graph.add_nodes_from((at, "site") for at in range(7))
    for _ in range(22):
        graph.add_edge(*rng.sample(list(graph), 2), km=rng.choice([0, 0.25, 1, 2.5, 7]))
    return graph


def distance(graph, source, target, failed):
    left = nx.restricted_view(graph, [], failed)
    return nx.single_source_dijkstra_path_length(left, source, weight="km").get(target, math.inf)


def command(*args):
    """The command's JSON and its summary."""
    words = [sys.executable, "-m", "ftflow", *map(str, args), "-o", "command.csv"]
    runs = [
        subprocess.run(it, capture_output=True, check=True) for it in ([*words, "--json"], words)
    ]
    return json.loads(runs[0].stdout), (runs[1].stdout + runs[1].stderr).decode()


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("owed", ["source", "all_pairs", "pairs"])
@pytest.mark.parametrize("seed", range(3))
def test_routes_stay_within_the_limit(seed, owed, kind):
    graph = network(seed, kind)
    a, b, c, *_ = nodes = list(graph)
    who, pairs = {
        "source": ({"source": a}, [(a, node) for node in nodes[1:]]),
        "all_pairs": ({"all_pairs": True}, list(itertools.permutations(nodes, 2))),
        "pairs": ({"pairs": [(a, b), (c, a, 2)]}, [(a, b), (c, a)]),
    }[owed]
    promise = {**who, "length": "km", "stretch": 1.5, "within": 1}
    result = ftflow.sparsify(graph, minimal=True, **promise)
    kept = result.graph
    assert ftflow.verify(graph, kept, independent=True, **promise)
    for failed, pair in itertools.product([[], *([it] for it in kept.edges)], pairs):
        assert distance(kept, *pair, failed) <= max(1.5 * distance(graph, *pair, failed), 1)
    both = [(distance(graph, *pair, []), distance(kept, *pair, [])) for pair in pairs]
    grown = [long / short if short else math.inf for short, long in both if long > short]
    assert result.stretch == pytest.approx(max(grown, default=1))

    for edge in result.edges:
        why = ftflow.explain(graph, kept, edge=edge, **promise)
        assert why.needed and (why.source is None) == (owed == "source")
        if why.length_in_kept is not None:
            pair = why.source or a, why.target
            assert why.length_in_graph == distance(graph, *pair, why.failed)
            assert why.length_in_kept == distance(kept, *pair, [*why.failed, edge])


def test_every_spelling_of_pairs_is_the_same_promise():
    graph, rows = nx.complete_graph(6), [(0, 1, 3), (2, 3, None), (4, 4, 1)]
    Path("pairs.csv").write_text("from,to,flow\n0,1,3\n2,3,\n4,4,1\n")
    headings = ["from", "to", "flow"]
    spellings = [
        "pairs.csv",
        rows,
        iter([(0, 1, 2.5), (2, 3), (4, 4)]),
        {(u, v): flow for u, v, flow in rows},
        pd.DataFrame(rows, columns=headings),
        pl.DataFrame(rows, schema=headings, orient="row"),
    ]
    results = [ftflow.sparsify(graph, pairs=pairs) for pairs in spellings]
    assert all(it.edges == results[0].edges and "left out: 1 pair" in it.notes[0] for it in results)
    assert ftflow.query(results[0].graph, 0, 1).flow == 4


def test_results_equal_the_commands(root):
    cities = root / "examples" / "backbone.graphml"
    table = ftflow.read(cities).to_pandas()
    table.assign(owned=table.index < 3).to_csv("links.csv", index=False)
    routes = {"length": "km", "stretch": 1.5}
    flags = ["--all-pairs", "--length", "km", "--stretch", 1.5]
    pruned = ftflow.sparsify("links.csv", all_pairs=True, keep="owned", report="a.html", **routes)
    grown = ftflow.augment(
        cities, all_pairs=True, nearest=3, output="python.csv", report="b.html", **routes
    )
    assert pruned.forced == 3 and pruned.stretch > 1
    for result, (fields, summary) in [
        (pruned, command("sparsify", "links.csv", "--keep", "owned", *flags)),
        (grown, command("augment", cities, "--nearest", 3, *flags)),
    ]:
        for copy in result, pickle.loads(pickle.dumps(result)):
            assert copy.summary in summary
            assert "<svg" in copy._repr_html_()
        for name in fields.keys() - {"nodes", "edges", "promise", "seconds"}:
            assert getattr(result, name) == fields[name], name
    assert Path("python.csv").read_text() == Path("command.csv").read_text()


@pytest.mark.parametrize("as_files", list(itertools.product([False, True], repeat=2)))
def test_augment_takes_files_and_objects_alike(as_files):
    chain = pd.DataFrame({"from": [0, 1, 2], "to": [1, 2, 3], "km": 1, "gbps": 9})
    chain["duct"] = ["x", "y", "z"]
    offers = [
        (0, 3, 3, 9, "x", 1),
        (0, 3, 3, 1, "w", 1),
        (3, 0, 3, 9, "w", 5),
        (3, 4, 1, 9, "v", 2),
    ]
    offers = pd.DataFrame(offers, columns=[*chain, "price"])
    chain.to_csv("chain.csv", index=False)
    offers.to_csv("offers.csv", index=False)
    graph, candidates = (
        "chain.csv" if as_files[0] else chain,
        "offers.csv" if as_files[1] else offers,
    )
    promise = {"flow": 5, "capacity": "gbps", "risk_groups": "duct", "undirected": True}
    promise |= {"length": "km", "stretch": 2}
    plan = ftflow.augment(graph, 0, candidates=candidates, cost="price", exact=True, **promise)
    assert (plan.positions.tolist(), plan.cost, plan.optimal) == ([2, 3], 7, True)
    assert plan.exposed_nodes == ["4" if any(as_files) else 4]
    assert isinstance(plan.graph, ftflow.Graph if as_files[1] else pd.DataFrame)
    assert pickle.loads(pickle.dumps(plan)).summary == plan.summary
    whole = pd.concat([chain, offers], ignore_index=True)
    assert ftflow.verify(whole, [0, 1, 2, *(3 + plan.positions)], 0, independent=True, **promise)
    Path("pairs.csv").write_text("from,to\n0,3\n")
    with pytest.raises(ftflow.Error):
        ftflow.augment(graph, pairs="pairs.csv", candidates=candidates, output="pairs.csv")


def test_augment_names_nodes_and_columns_as_the_graph_does():
    chain = igraph.Graph.TupleList([("a", "b"), ("b", "c")])
    for source in "a", 0:
        assert ftflow.augment(chain, source, candidates=[("a", "c")]).added == 1
    table = pd.DataFrame({"row": [7, 8], "here": ["a", "b"], "there": ["b", "c"]})
    offers = pd.DataFrame({"row": [9], "here": ["a"], "there": ["c"]})
    plan = ftflow.augment(table, "a", candidates=offers, columns=("here", "there"))
    assert plan.edges == [("a", "c")]
    assert ftflow.augment(table, "a", candidates=[], columns=("here", "there")).exposed == 2


def test_nearest_nodes_make_a_tree_survive_a_cut():
    rng, tree = random.Random(1), nx.path_graph(12)
    for node in tree:
        tree.nodes[node].update(x=node, y=rng.random())
    plan = ftflow.augment(tree, all_pairs=True, nearest=4, length="coordinates")
    tree.add_edges_from(plan.edges)
    assert nx.edge_connectivity(tree) == 2 and plan.exposed == 0
    place = {node: (it["x"], it["y"]) for node, it in tree.nodes.items()}
    assert plan.cost == pytest.approx(sum(math.dist(place[u], place[v]) for u, v in plan.edges))
    route = ftflow.query(tree, 0, 1, flow=1, paths=True, length="coordinates")
    assert route.path_lengths == pytest.approx([math.dist(place[0], place[1])])


@pytest.mark.parametrize("seed", range(4))
def test_paths_have_the_least_total_length(seed):
    graph = nx.gnp_random_graph(9, 0.5, seed, directed=True)
    rng = random.Random(seed)
    for edge in graph.edges.values():
        edge.update(km=rng.randint(0, 9), capacity=1)
    found = ftflow.query(graph, 0, 1, paths=True, length="km")
    best = nx.max_flow_min_cost(graph, 0, 1, weight="km")
    assert sum(found.path_lengths) == nx.cost_of_flow(graph, best, weight="km")
    assert found.path_lengths == [nx.path_weight(graph, path, "km") for path in found.paths]


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        ("sparsify", {"source": 0, "stretch": 0.5}, "1 or more"),
        ("sparsify", {"source": 0, "stretch": "2"}, "must be a number"),
        ("sparsify", {"source": 0, "within": math.nan}, "finite"),
        ("sparsify", {"source": 0, "length": [1, -1, 1]}, "length of edge 1.*negative"),
        ("sparsify", {"source": 0, "length": [1]}, "1 values for 3 edges"),
        ("sparsify", {"source": 0, "length": "km"}, "no edge attribute"),
        ("sparsify", {"source": 0, "length": "coordinates"}, "no coordinates"),
        ("sparsify", {"source": 0, "all_pairs": True}, "no source"),
        ("sparsify", {"all_pairs": True, "target": 0}, "two targets"),
        ("sparsify", {"pairs": [(0, 1)], "target": 0}, "its own ends"),
        ("sparsify", {"pairs": [(0, 9)]}, "no node 9"),
        ("sparsify", {"pairs": [(0, 1, -2)]}, "negative"),
        ("sparsify", {"pairs": [(0, 0)]}, "no pair"),
        ("sparsify", {"pairs": []}, "no pair"),
        ("sparsify", {"pairs": (0, 1)}, "pairs= lists"),
        ("sparsify", {"pairs": {0: 1}}, "pairs= maps"),
        ("audit", {"source": 0, "stretch": 2}, "unexpected keyword"),
        ("query", {"source": 0, "target": 1, "length": "hops"}, "paths=True"),
        ("augment", {"source": 0}, "either"),
        ("augment", {"source": 0, "nearest": 0}, "at least 1"),
        ("augment", {"source": 0, "nearest": 2}, "no coordinates"),
        ("augment", {"source": 0, "candidates": [("0", "2")]}, "one type"),
        ("augment", {"source": 0, "candidates": [(0, 2)], "length": [1] * 4}, "names an attribute"),
    ],
)
def test_bad_input_is_refused(function, options, message):
    with pytest.raises((ftflow.Error, TypeError), match=message):
        getattr(ftflow, function)(nx.path_graph(4), **options)
