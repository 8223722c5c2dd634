"""Objects that are easy to misread give the right answer, a note or a refusal."""

import math
import pickle

import ftflow
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import rustworkx as rx

SQUARE = {"source": ["s", "a", "s", "b"], "target": ["a", "t", "b", "t"], "cap": [1, 2, 30, 40]}


@pytest.fixture(scope="module")
def traps(root):
    return root / "crates" / "ftflow-formats" / "tests" / "traps"


def says(result, words):
    return any(words in note for note in result.notes)


def test_a_series_goes_by_its_index():
    table = pd.DataFrame(SQUARE, index=[7, 3, 9, 5])
    mixed = table.iloc[[2, 0, 1, 3]]
    assert ftflow.query(table, "s", "t", capacity=mixed["cap"]).flow == 31
    cheapest = ftflow.sparsify(table, "s", target="t", faults=0, cost=mixed["cap"], exact=True)
    assert cheapest.cost == 3
    forced = ftflow.sparsify(table, "s", target="t", faults=0, keep=mixed["cap"] > 20)
    assert forced.edges == [("s", "b"), ("b", "t")]
    assert ftflow.verify(table, mixed["cap"] > 20, "s", target="t", faults=0)
    assert ftflow.query(table.iloc[2:], "s", "t", capacity=table["cap"]).flow == 30
    with pytest.raises(ftflow.Error, match="to_numpy"):
        ftflow.Graph(table, capacity=pd.Series([1, 2, 3, 4]))


def test_a_series_finds_the_edges_of_a_graph():
    table = pd.DataFrame(SQUARE)
    graph = nx.from_pandas_edgelist(table.iloc[::-1])
    by_ends = table.set_index(["source", "target"])["cap"]
    assert ftflow.query(graph, "s", "t", capacity=by_ends).flow == 31
    with pytest.raises(ftflow.Error, match="0 values for the edge"):
        ftflow.Graph(graph, capacity=by_ends.iloc[1:])
    table.to_csv("links.csv", index=False)
    costs = table["cap"].iloc[[2, 0, 1, 3]]
    assert ftflow.sparsify("links.csv", "s", target="t", faults=0, cost=costs, exact=True).cost == 3
    with pytest.raises(ftflow.Error, match="sort_index"):
        ftflow.Graph(table[["source", "target"]].to_numpy(), capacity=costs)


def test_ends_are_found_in_the_index():
    table = pd.DataFrame(SQUARE | {"key": 0, "km": 5.0}).rename(
        columns={"source": "u", "target": "v"}
    )
    streets = table.set_index(["u", "v", "key"])
    result = ftflow.sparsify(streets, "s", capacity="cap", flow=31, faults=0)
    assert result.graph.equals(streets) and not result.notes
    assert ftflow.verify(streets, streets.iloc[2:], "s", target="t", faults=0)
    unnamed = ftflow.Graph(streets.droplevel("key").rename_axis([None, None]))
    assert unnamed.edges[0] == ("s", "a") and says(unnamed, "from the index")


@pytest.mark.parametrize("nodes", ["ab", "abcd", range(2), range(3), range(5)])
def test_an_adjacency_table_is_a_matrix(nodes):
    graph = nx.path_graph(nodes)
    nx.set_edge_attributes(graph, 5, "weight")
    matrix = nx.to_pandas_adjacency(graph)
    assert ftflow.Graph(matrix, undirected=True).edges == list(graph.edges)
    assert ftflow.query(matrix, nodes[0], nodes[-1], capacity="weight").flow == 5
    kept = ftflow.sparsify(matrix, nodes[0], faults=0).graph
    assert kept.equals(matrix.where(np.triu(matrix) > 0, 0))
    assert ftflow.verify(matrix, kept, nodes[0], faults=0)


def test_other_shapes_are_read_rightly_or_refused(traps):
    tails, heads = SQUARE["source"], SQUARE["target"]
    for columns in [
        (tails, heads),
        (pd.Series(tails), pd.Series(heads)),
        (pl.Series(tails), heads),
    ]:
        result = ftflow.sparsify(columns, "s", target="t")
        assert result.edges == list(zip(tails, heads, strict=True))
        assert list(map(type, result.graph)) == list(map(type, columns))
        assert ftflow.verify(columns, result.graph, "s", target="t")
    for unclear in [
        [tails, heads],
        tuple(zip(*zip(tails, heads, strict=True), strict=True)),
        ([0, 1, 2], [1, 2, 3]),
        ([0, 0], [1, 2]),
        [[0, 1, 1], [1, 0, 1], [1, 1, 0]],
        pd.read_csv(traps / "gephi-matrix.csv", sep=";"),
    ]:
        with pytest.raises(ftflow.Error, match="columns="):
            ftflow.Graph(unclear)
    labelled = pd.read_csv(traps / "gephi-matrix.csv", sep=";", index_col=0)
    assert ftflow.query(labelled, 1, 4).flow == 2
    weighted = [(0, 1, 5), (1, 2, 4), (0, 2, 7)]
    assert ftflow.Graph(weighted).edges == ftflow.Graph(pd.DataFrame(weighted)).edges


def test_a_subgraph_that_was_numbered_anew_is_refused():
    graph = igraph.Graph([(0, 1), (1, 2), (2, 3), (0, 2)], directed=True)
    with pytest.raises(ftflow.Error, match="delete_vertices=False"):
        ftflow.verify(graph, graph.subgraph_edges([1, 2]), 0, target=2, faults=0)
    whole = graph.subgraph_edges([1, 2], delete_vertices=False)
    assert not ftflow.verify(graph, whole, 0, target=2, faults=0)
    graph.vs["name"] = list("sabt")
    assert not ftflow.verify(graph, graph.subgraph_edges([1, 2]), "s", target="b", faults=0)
    graph.vs["name"] = [10, 11, 12, 13]
    assert says(ftflow.Graph(graph), "taken as an index")


def test_what_is_masked_is_missing():
    edges = np.array([[0, 1], [1, 2], [0, 2]])
    with pytest.raises(ftflow.Error, match="edge 2 is missing"):
        ftflow.Graph(np.ma.array(edges, mask=edges * [[0], [0], [1]]))
    capacities = np.ma.array([5, 5, 9], mask=[0, 0, 1])
    with pytest.raises(ftflow.Error, match="default_capacity"):
        ftflow.Graph(edges, capacity=capacities)
    assert ftflow.query(edges, 0, 2, capacity=capacities, default_capacity=0).flow == 5
    with pytest.raises(ftflow.Error, match="masked"):
        ftflow.verify(edges, capacities > 0, 0)


@pytest.mark.parametrize("read", [pd.read_csv, pl.read_csv])
@pytest.mark.parametrize(
    ("name", "source", "target", "options"),
    [
        ("type-mutual.csv", "s", "t", {}),
        ("gmns-link.csv", 1, 4, {"capacity": "capacity"}),
        ("inf-capacity.csv", "S", "t", {"capacity": "capacity", "capacity_unit": 0.1}),
        ("list-pandas.csv", "s", "t", {"risk_groups": "duct", "fail_group": "A"}),
        ("netbox-import.csv", "core1", "tor1", {"undirected": True}),
        ("librenms-links.csv", 1, 3, {"undirected": True}),
        ("librenms-links.csv", 1, 3, {"undirected": True, "reciprocal": "merge"}),
    ],
)
def test_a_table_means_what_its_file_means(traps, read, name, source, target, options):
    flow = ftflow.query(read(traps / name), source, target, **options)
    expected = ftflow.query(traps / name, source, target, **options)
    assert flow.flow == expected.flow > 0
    assert says(flow, "both ends") == says(expected, "both ends")


def test_names_in_a_table_mean_what_they_mean_in_a_file():
    def graph(*heads):
        return ftflow.Graph(pd.DataFrame({"from": "s", "to": list(heads)}))

    assert graph("a", " a").nodes == ["s", "a"]
    assert says(graph("NA"), "missing") and says(graph(2, "2"), "alike")
    assert says(graph("2", "2.0"), "alike")
    for missing in ("", "#N/A"):
        with pytest.raises(ftflow.Error, match="edge 1"):
            graph("a", missing)


def test_to_pandas_reads_back(traps):
    street = nx.DiGraph([(1, 2, {"oneway": False, "from": "x", "to": "y", "source": "survey"})])
    worded = pd.DataFrame({"source": [1], "target": [2], "Type": ["Directed"]})
    for graph in [
        ftflow.read(traps / "gephi-mixed.gml"),
        ftflow.read(traps / "gmns-link.csv"),
        ftflow.read(traps / "gmns-link.csv", directed=True),
        ftflow.Graph(street),
        ftflow.Graph(worded, undirected=True),
    ]:
        again = ftflow.Graph(graph.to_pandas())
        assert (again.edges, again.direction) == (graph.edges, graph.direction)


def test_polars_comes_back_as_polars():
    table = pl.DataFrame(SQUARE)
    result = ftflow.sparsify(table, "s", target="t", faults=0, cost=table["cap"], exact=True)
    assert result.graph.equals(table.head(2))
    for kept in (result.graph, table["cap"] < 3):
        assert ftflow.verify(table, kept, "s", target="t", faults=0)
    assert ftflow.batch(table, table.select("source", "target")).tolist() == [1] * 4


@pytest.mark.parametrize("kind", [rx.PyGraph, rx.PyDiGraph])
def test_rustworkx_comes_back_as_rustworkx(kind):
    graph = kind()
    graph.add_nodes_from(["gone", "s", "a", "t"])
    graph.add_edges_from([(0, 1, 1), (1, 2, 1), (1, 3, 9), (2, 3, 5), (2, 3, 2)])
    graph.remove_node(0)
    result = ftflow.sparsify(graph, 1, faults=0, cost="weight", exact=True)
    assert type(result.graph) is kind and result.graph.nodes() == ["s", "a", "t"]
    assert list(result.graph.weighted_edge_list()) == [(1, 2, 1), (2, 3, 2)]
    assert ftflow.verify(graph, result.graph, 1, faults=0) and graph.num_edges() == 4
    assert ftflow.query(pickle.loads(pickle.dumps(ftflow.Graph(graph))), 1, 3).flow == 2
    with pytest.raises(ftflow.Error, match="anew"):
        ftflow.verify(graph, graph.subgraph([1, 2, 3]), 1)


def test_capacities_may_be_infinite_or_fractions():
    graph = nx.DiGraph([("s", "a"), ("a", "t", {"cap": 0.3}), ("a", "b", {"cap": math.inf})])
    options = {"capacity": "cap", "default_capacity": math.inf}
    with pytest.raises(ftflow.Error, match="capacity_unit=1"):
        ftflow.Graph(graph, **options)
    read = ftflow.Graph(graph, capacity_unit=0.1, **options)
    assert ftflow.query(read, "s", "t").flow == 3
    flow = ftflow.query(read, "s", "b", paths=True, cut="nearest")
    assert [flow.flow, flow.cut_capacity, *flow.path_flows] == [math.inf] * 3
    result = ftflow.sparsify(read, "s", flow=5, output="kept.graphml")
    assert ftflow.verify(read, "kept.graphml", "s", flow=5) and result.kept == 3
    assert nx.read_graphml("kept.graphml")["a"]["b"]["cap"] == math.inf
    assert says(ftflow.Graph(graph, capacity_unit=1, **options), "less than one unit")


def test_a_link_and_its_reverse_are_merged_on_request():
    table = pd.DataFrame({"u": [1, 2, 2, 3, 1], "v": [2, 1, 3, 2, 3], "cap": [10, 4, 7, 7, 1]})
    options = {"undirected": True, "capacity": "cap"}
    assert says(ftflow.Graph(table, **options), 'reciprocal="merge"')
    graph = ftflow.Graph(table, reciprocal="merge", **options)
    assert graph.edges == [(1, 2), (2, 3), (1, 3)] and ftflow.query(graph, 1, 3).flow == 5
    result = ftflow.sparsify(graph, 1, flow=1, faults=0, cost=[1, 1, 1, 1, 5], exact=True)
    assert result.graph.equals(table.head(4))
    for kept in (result.graph, result.edges, result.mask, table["cap"] > 1):
        assert ftflow.verify(graph, kept, 1, faults=0)


def test_names_may_mean_labels(traps):
    path = traps / "nx-ints.gml"
    assert says(ftflow.read(path), 'names="label"')
    assert ftflow.query(path, 1, 4, names="label").flow == 2
    result = ftflow.sparsify(path, 1, names="label")
    assert ftflow.verify(path, result.edges, 1, names="label")
    ftflow.index(path, flow=2, output="graph.ftx")
    assert says(ftflow.query("graph.ftx", 1, 3), 'names="label"')
    index = pickle.loads(pickle.dumps(ftflow.Index.open("graph.ftx", names="label")))
    assert index.query(1, 4).flow == ftflow.query("graph.ftx", 1, 4, names="label").flow == 2


def test_a_file_may_bring_its_sources_and_targets(root):
    grid = root / "examples" / "grid.m"
    assert ftflow.query(grid, target="Harbour", capacity="rateA").flow == 80
    assert "Dam" in ftflow.sparsify(grid).summary
    star = root / "crates" / "ftflow-formats" / "tests" / "samples" / "star.stp"
    assert ftflow.sparsify(star, faults=0, cost="weight", exact=True).cost == 6
