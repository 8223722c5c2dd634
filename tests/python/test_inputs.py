"""What each type of input keeps, and what is refused."""

import io
import json
import pickle
import re
from pathlib import Path
from xml.etree import ElementTree

import ftflow
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

TRIANGLE = [("s", "a"), ("s", "b"), ("a", "b")]


def bundle():
    """Three edges from s to t, of which the middle one is the worst in every way."""
    graph = nx.MultiDiGraph(title="bundle")
    graph.add_node("alone", colour="red")
    graph.add_edge("s", "t", "east", gbps=100, price=1.5, duct="east")
    graph.add_edge("s", "t", "old", gbps=1, price=9, duct=["east", "west"], owned=True)
    graph.add_edge("s", "t", "west", gbps=100, price=2, duct="west")
    return graph


def test_networkx_keeps_keys_and_attributes_and_shares_none():
    graph = bundle()
    result = ftflow.sparsify(graph, "s", cost="price")
    graph.remove_edge("s", "t", "west")
    assert result.edges == list(result.graph.edges) == [("s", "t", "east"), ("s", "t", "west")]
    assert result.cost == 3.5
    assert result.graph.graph == {"title": "bundle"}
    assert result.graph.nodes["alone"] == {"colour": "red"}
    result.graph.edges["s", "t", "east"]["gbps"] = 0
    assert graph.edges["s", "t", "east"]["gbps"] == 100


def test_capacities_count_only_when_asked_for(caplog):
    graph = nx.DiGraph([("s", "t", {"capacity": 7, "weight": 3})])
    assert ftflow.query(graph, "s", "t").flow == 1
    assert 'pass capacity="capacity"' in caplog.text
    assert ftflow.query(graph, "s", "t", capacity="capacity").flow == 7
    assert ftflow.query(graph, "s", "t", capacity=[2**63 + 1]).flow == 2**63 + 1


@pytest.mark.parametrize(
    "keep", ["owned", [("s", "t", "old")], [1], [False, True, False], np.array([0, 1, 0])]
)
def test_ways_to_say_which_edges_must_stay(keep):
    assert ftflow.sparsify(bundle(), "s", faults=0, cost="price", keep=keep).positions.tolist() == [
        1
    ]


@pytest.mark.parametrize("groups", ["duct", {"east": [0, ("s", "t", "old")], "west": [1, 2]}])
def test_risk_groups(groups):
    verdict = ftflow.verify(bundle(), [0, 1], "s", risk_groups=groups)
    assert (verdict.failed_groups, verdict.target) == (["east"], "t")
    assert ftflow.query(bundle(), "s", "t", risk_groups=groups, fail_group="west").flow == 1


def test_parallel_edges_are_told_apart_or_guessed_with_a_note():
    options = {"capacity": "gbps", "flow": 100}
    assert ftflow.verify(bundle(), [("s", "t", "west"), ("s", "t", "east")], "s", **options)
    assert not ftflow.verify(bundle(), [("s", "t", "west"), ("s", "t", "old")], "s", **options)
    guessed = ftflow.verify(bundle(), [("s", "t"), ("s", "t")], "s", **options)
    assert guessed.valid
    assert "for 2 kept edges" in guessed.notes[0]
    with pytest.raises(KeyError, match="more often"):
        ftflow.verify(bundle(), [("s", "t")] * 4, "s")


def test_failure_models_and_their_faults():
    graph = [("s", "a", 5), ("s", "b", 5), ("a", "t", 5), ("b", "t", 5)]
    assert ftflow.verify(graph, graph[:3], "s", failure="node").failed_nodes == ["a"]
    verdict = ftflow.verify(graph, graph[:3], "s", capacity=2, failure="unit", flow=4, faults=2)
    assert [units for _, units in verdict.failed_units] == [2]
    assert ftflow.sparsify(graph, "s", target="a").edges == [("s", "a")]
    assert ftflow.sparsify(graph, ["a", "b"]).edges == [("a", "t"), ("b", "t")]
    flow = ftflow.query(graph, "s", "t", capacity=2, reduce=[("a", "t", 2)], cut="nearest")
    assert (flow.flow, flow.cut) == (8, [("s", "b"), ("a", "t")])
    assert ftflow.query(graph, "s", "t", fail_node="a", fail=("s", "b")).flow == 0


def test_tuples_are_nodes_where_the_graph_has_them():
    grid = nx.grid_2d_graph(3, 3)
    assert ftflow.sparsify(grid, (0, 0), faults=0).kept == 8
    assert ftflow.sparsify(grid, ((0, 0), (2, 2)), faults=0).kept == 7
    assert ftflow.query(grid, (0, 0), (2, 2), fail=((0, 0), (0, 1))).flow == 1
    ftflow.index(grid, flow=2, output="grid.ftx")
    assert ftflow.query("grid.ftx", (0, 0), (2, 2)).flow == 2


def test_nodes_that_read_alike_work_in_memory_only():
    edges = [(1, "1"), ("1", " 1")]
    index = pickle.loads(pickle.dumps(ftflow.index(edges)))
    assert index.query(1, " 1", paths=True).paths == [[1, "1", " 1"]]
    for save in (index.save, lambda path: ftflow.write(edges, path)):
        with pytest.raises(ftflow.Error, match="read the same"):
            save("alike.ftx")


def test_a_table_gives_what_its_file_gives(backbone):
    options = {
        "flow": 100,
        "capacity": "gbps",
        "cost": "km",
        "risk_groups": "duct",
        "minimal": True,
    }
    table = pd.read_csv(backbone).set_index(
        pd.RangeIndex(1000).astype(str)[: len(pd.read_csv(backbone))]
    )
    result, from_file = (ftflow.sparsify(it, "Frankfurt", **options) for it in (table, backbone))
    assert result.summary == from_file.summary
    promise = {name: options[name] for name in ("flow", "capacity", "risk_groups")}
    assert ftflow.verify(table, result.graph, "Frankfurt", independent=True, **promise)
    pd.testing.assert_frame_equal(result.graph, table[from_file.mask])
    assert ftflow.Graph(ftflow.read(backbone).to_pandas()).direction == "undirected"


def test_other_shapes_of_array():
    tails, heads = np.array([0, 0, 0]), np.array([1, 1, 1], np.uint8)
    assert [len(it) for it in ftflow.sparsify((tails, heads), 0).graph] == [2, 2]
    records = np.rec.fromarrays([heads, tails], names="target,source")
    assert ftflow.query(records, 0, 1).flow == 3
    assert ftflow.query(np.array([[0, 1, 5], [1, 2, 4], [0, 2, 1]]), 0, 2, capacity=2) == 5
    assert ftflow.sparsify([(0, 2), (0, 1), (2, 0)], 1, keep=(2, 0)).edges == [(2, 0)]
    wide = np.array([[9, 0, 1]] * 3)
    result = ftflow.sparsify(wide, 0, columns=(1, 2))
    assert ftflow.verify(wide, result.graph, 0, columns=(1, 2), independent=True)
    assert ftflow.verify(wide, result.edges, 0, columns=(1, 2), independent=True)
    assert ftflow.query(np.array([["s", "t"]] * 2), "s", "t").flow == 2


def test_a_stored_zero_is_no_edge_and_a_repeat_is_one():
    matrix = scipy.sparse.csr_array(([1, 1, 1, 0], [1, 1, 1, 2], [0, 4, 4, 4]), (3, 3))
    result = ftflow.sparsify(matrix, 0)
    assert (result.reachable, result.graph.nnz, matrix.nnz) == (2, 2, 4)


def test_igraph_takes_names_and_indices():
    graph = igraph.Graph.TupleList(TRIANGLE, directed=True)
    assert ftflow.query(graph, 0, "b").flow == 2


def test_graphs_without_edges():
    assert list(ftflow.sparsify(nx.empty_graph(3), 0, capacity="gbps").graph) == [0, 1, 2]
    assert ftflow.verify(TRIANGLE, [], "b")
    assert ftflow.batch(TRIANGLE, []).shape == (0,)


@pytest.mark.parametrize("name", ["kept.graphml", "kept.csv.gz", "kept.gml", "kept.json"])
def test_files_round_trip(name, backbone):
    result = ftflow.sparsify(backbone, "Frankfurt", flow=2, output=name)
    assert ftflow.verify(backbone, name, "Frankfurt", flow=2, independent=True)
    ftflow.write(result.graph, f"again-{name}")
    assert ftflow.read(name).to_pandas().equals(ftflow.read(f"again-{name}").to_pandas())
    assert ftflow.read(name).to_networkx().number_of_edges() == result.kept
    assert ftflow.verify(backbone, ftflow.read(name), "Frankfurt", flow=2, independent=True)


def test_a_graph_from_memory_is_written_with_its_attributes():
    result = ftflow.sparsify(
        bundle(), "s", capacity="gbps", flow=100, output="a.graphml", mark=True
    )
    edges = nx.read_graphml("a.graphml").edges(data=True)
    assert [(it["gbps"], it["kept"]) for *_, it in edges] == [(100, True), (1, False), (100, True)]
    result.write("kept.json")
    assert len(json.loads(Path("kept.json").read_text())["edges"]) == 2
    assert ftflow.verify(bundle(), "kept.json", "s", capacity="gbps", flow=100, independent=True)


def test_the_notebook_and_the_report_show_names_as_text():
    graph = nx.MultiGraph([("<b>", 1), ("<b>", "1"), (1, "1"), (1, "1")])
    result = ftflow.sparsify(graph, "<b>", report="report.html")
    shown = ElementTree.fromstring(f"<div>{result._repr_html_().replace('<br>', '')}</div>")
    assert "Kept 3 of 4 links" in shown.find("p").text
    assert "<b>" in "".join(shown.find(".//{*}svg").itertext())
    assert shown.find(".//{*}b") is None
    assert "<svg" in Path("report.html").read_text()


def test_index_files_shards_and_batches(sparse_edges):
    options = {"flow": 2, "per_source": True, "sources": range(20)}
    whole = ftflow.index(sparse_edges, output="whole.ftx", **options)
    parts = [ftflow.index(sparse_edges, shard=(part, 2), **options) for part in (1, 2)]
    ftflow.Index.merge(parts).save("merged.ftx")
    assert Path("merged.ftx").read_bytes() == Path("whole.ftx").read_bytes()
    assert parts[1].sources == list(range(1, 20, 2))
    queries = np.column_stack([np.arange(20), np.arange(20, 40), sparse_edges[:20]])
    np.savetxt("queries.txt", queries, "%d")
    expected = [
        ftflow.query(sparse_edges, x, y, flow=2, fail=(u, v)).flow for x, y, u, v in queries
    ]
    for index in (whole, ftflow.Index.open("whole.ftx")):
        for form in (queries, pd.DataFrame(queries), queries.tolist(), "queries.txt"):
            assert index.batch(form).tolist() == expected


def test_a_table_of_queries_may_have_short_rows():
    table = pd.read_csv(io.StringIO("x,y,u,v\n0,1,,\n0,1,0,1\n"))
    assert ftflow.batch([(0, 1), (0, 1)], table).tolist() == [2, 1]
    assert ftflow.batch(nx.MultiGraph([(0, 1), (0, 1)]), table).tolist() == [2, 1]


def test_instances():
    tight = ftflow.instances.lower_bound(40, flow=2, faults=2)
    graph = pickle.loads(pickle.dumps(tight.graph))
    assert ftflow.sparsify(graph, tight.source, flow=2, faults=2).edges == tight.graph.edges
    Path("sets.txt").write_text("a b\nb\nc\n")
    hard = ftflow.instances.set_cover("sets.txt", flow=2)
    promise = {"flow": hard.flow, "faults": hard.faults}
    assert ftflow.verify(hard.graph, hard.encode([0, 2]), hard.source, independent=True, **promise)
    assert {0, 2} <= set(hard.decode(ftflow.sparsify(hard.graph, hard.source, **promise)))


REFUSALS = [
    (KeyError, "did you mean 'a'", lambda: ftflow.sparsify(TRIANGLE, "A")),
    (KeyError, "from 0 to 1", lambda: ftflow.sparsify(np.array([[0, 1]]), 2)),
    (KeyError, "whole numbers", lambda: ftflow.sparsify(np.array([[0, 1]]), "0")),
    (KeyError, "choose from 'gbps'", lambda: ftflow.sparsify(bundle(), "s", capacity="gb")),
    (KeyError, "undirected=True", lambda: ftflow.verify(TRIANGLE, [("b", "a")], "s")),
    (KeyError, "undirected=True", lambda: ftflow.query(TRIANGLE, "s", "b", fail=[("b", "a")])),
    (KeyError, "no edge 3", lambda: ftflow.verify(TRIANGLE, [3], "s")),
    (KeyError, "no edge -1", lambda: ftflow.verify(TRIANGLE, [-1], "s")),
    (KeyError, "query 1: there is no node", lambda: ftflow.batch(TRIANGLE, [["s", "a"], ["s", 5]])),
    (KeyError, "query 0: there is no node -1", lambda: ftflow.batch([(0, 1)], np.array([[0, 1, -1, -1]]))),
    (ValueError, 'pass failure="node"', lambda: ftflow.batch(TRIANGLE, [("s", "b", "a")])),
    (ValueError, "blank", lambda: ftflow.batch(TRIANGLE, [("s", None, "a")])),
    (ValueError, "both the source and the target", lambda: ftflow.query(TRIANGLE, "s", "s")),
    (ValueError, "name the source", lambda: ftflow.sparsify(TRIANGLE)),
    (ValueError, "at least one source", lambda: ftflow.sparsify(TRIANGLE, [])),
    (ValueError, "flow must be at least 1", lambda: ftflow.sparsify(TRIANGLE, "s", flow=0)),
    (ValueError, "at least 0", lambda: ftflow.sparsify(TRIANGLE, "s", faults=-1)),
    (ValueError, 'choose from "link"', lambda: ftflow.audit(TRIANGLE, "s", failure="edge")),
    (ValueError, "undirected graph", lambda: ftflow.sparsify(TRIANGLE, "s", method="forests")),
    (ValueError, "1.5, which is not a whole", lambda: ftflow.Graph(bundle(), capacity="price")),
    (ValueError, "default_capacity=", lambda: ftflow.Graph(bundle(), capacity="owned")),
    (ValueError, "negative", lambda: ftflow.Graph(TRIANGLE, capacity=np.array([1, -1, 1]))),
    (ValueError, "not finite", lambda: ftflow.sparsify(TRIANGLE, "s", cost=np.full(3, np.inf))),
    (ValueError, "2 values for 3 edges", lambda: ftflow.sparsify(TRIANGLE, "s", cost=[1, 2])),
    (ValueError, "edge 1 is missing", lambda: ftflow.Graph(np.array([[0, 1], [1, np.nan]]))),
    (ValueError, "adjacency matrix", lambda: ftflow.Graph(np.eye(4))),
    (ValueError, "transpose", lambda: ftflow.Graph(np.zeros((2, 9), int))),
    (ValueError, "square", lambda: ftflow.Graph(scipy.sparse.eye(2, 3))),
    (ValueError, "symmetric", lambda: ftflow.Graph(scipy.sparse.csr_array([[0, 1], [2, 0]]), undirected=True)),
    (ValueError, "columns=", lambda: ftflow.Graph(pd.DataFrame({"x": [1], "y": [2], "z": [3]}))),
    (ValueError, "to_directed", lambda: ftflow.Graph(nx.path_graph(2), directed=True)),
    (ValueError, "not read with", lambda: ftflow.audit(ftflow.Graph(bundle()), "s", capacity="gbps")),
    (ValueError, "is not kept", lambda: ftflow.explain(TRIANGLE, [0], "s", edge=("a", "b"))),
    (ValueError, "up to 1 only", lambda: ftflow.index(TRIANGLE, per_source=True).query("s", "b", flow=2)),
    (ValueError, "pass risk_groups= to ftflow.index", lambda: ftflow.query(ftflow.index(bundle(), risk_groups="duct"), "s", "t", risk_groups="owned")),
    (ValueError, "pass capacity= to ftflow.index", lambda: ftflow.batch(ftflow.index(bundle(), capacity="gbps"), [], capacity=1)),
    (TypeError, "did you mean 'faults'", lambda: ftflow.sparsify(TRIANGLE, "s", fault=2)),
    (TypeError, "name the groups", lambda: ftflow.audit([(0, 1)], 0, risk_groups=[[0]])),
    (ValueError, "is directed", lambda: ftflow.verify(TRIANGLE, nx.Graph(TRIANGLE), "s")),
    (ValueError, "not written", lambda: ftflow.sparsify(TRIANGLE, "s", output="kept.xlsx")),
    (TypeError, "whole number", lambda: ftflow.sparsify(TRIANGLE, "s", flow=1.5)),
    (TypeError, "not dict", lambda: ftflow.sparsify({"s": ["t"]}, "s")),
    (TypeError, "[(u, v), ...]", lambda: ftflow.query([(0, 1)], 0, 1, fail=[0, 1])),
    (FileNotFoundError, "absent.csv", lambda: ftflow.sparsify("absent.csv", "s")),
    (OSError, "absent", lambda: ftflow.sparsify(TRIANGLE, "s", output="absent/kept.csv")),
]  # fmt: skip


@pytest.mark.parametrize(("kind", "words", "call"), REFUSALS, ids=[it[1] for it in REFUSALS])
def test_refusals(kind, words, call):
    with pytest.raises(kind, match=re.escape(words)):
        call()


def test_trouble_in_a_file_names_the_line_and_the_keyword():
    Path("links.csv").write_text("from,to,gbps\na,b,1\nb,c,\n")
    with pytest.raises(ftflow.FileError, match="pass default_capacity=") as caught:
        ftflow.read("links.csv", capacity="gbps")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line) == ("links.csv", 3)
    with pytest.raises(ftflow.FileError):
        ftflow.Index.open("links.csv")
    with pytest.raises(ftflow.Error, match="input"):
        ftflow.sparsify("links.csv", "a", output="links.csv")
