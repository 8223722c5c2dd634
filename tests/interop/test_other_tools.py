"""Files that ftflow writes open in networkx, igraph, SciPy and Graphviz, and theirs in ftflow.

FTFLOW_BIN names the binary. With FTFLOW_DATA, the files of other tools are rewritten too.
"""

import csv
import json
import os
import shutil
import subprocess
from pathlib import Path

import igraph
import networkx as nx
import pytest
import scipy.io

BINARY = os.environ.get("FTFLOW_BIN")
pytestmark = [
    pytest.mark.skipif(not BINARY, reason="FTFLOW_BIN is not set"),
    pytest.mark.filterwarnings("ignore::RuntimeWarning"),
]

NAMES = [
    "s",
    "007",
    "7",
    "Old Port",
    'the "hub"',
    "R&D <1>",
    "Bodø",
    "表",
    "=1+1",
    "a,b;c",
    "node",
]


def ftflow(*args):
    done = subprocess.run([BINARY, *map(str, args), "--json"], capture_output=True, check=False)
    assert done.returncode == 0, done.stderr.decode()
    return json.loads(done.stdout)


def counts(graph):
    if isinstance(graph, igraph.Graph):
        return graph.vcount(), graph.ecount()
    return graph.number_of_nodes(), graph.number_of_edges()


def graphviz(path):
    if not shutil.which("gc"):
        pytest.skip("Graphviz is not installed")
    out = subprocess.run(["gc", "-n", "-e", path], capture_output=True, text=True, check=True)
    assert not out.stderr
    return tuple(int(word) for word in out.stdout.split()[:2])


def node_link(path):
    data = json.loads(path.read_text(encoding="utf-8"))
    if "elements" in data:
        return nx.cytoscape_graph(data)
    return nx.node_link_graph(data, edges="links" if "links" in data else "edges")


def dimacs(path):
    lines = path.read_text(encoding="utf-8").splitlines()
    # Of these libraries, none opens the undirected kind.
    if lines[0].startswith("p edge"):
        return int(lines[0].split()[2]), sum(line.startswith("e ") for line in lines)
    return counts(igraph.Graph.Read_DIMACS(str(path)))


def matrix(path):
    rows, _, entries, *_ = scipy.io.mminfo(path)
    assert scipy.io.mmread(path).nnz >= entries
    return rows, entries


OPENERS = [
    ("graphml", lambda path: counts(nx.read_graphml(path))),
    ("graphml", lambda path: counts(igraph.Graph.Read_GraphML(str(path)))),
    ("gml", lambda path: counts(nx.read_gml(path, label="id"))),
    ("gml", lambda path: counts(igraph.Graph.Read_GML(str(path)))),
    ("gexf", lambda path: counts(nx.read_gexf(path))),
    ("json", lambda path: counts(node_link(path))),
    ("cyjs", lambda path: counts(node_link(path))),
    ("net", lambda path: counts(nx.read_pajek(path))),
    ("net", lambda path: counts(igraph.Graph.Read_Pajek(str(path)))),
    ("max", dimacs),
    ("mtx", matrix),
    ("dot", graphviz),
]
each_opener = pytest.mark.parametrize(("extension", "opener"), OPENERS)


@pytest.fixture(params=[nx.MultiDiGraph, nx.MultiGraph])
def graph(request):
    graph = request.param()
    for index, name in enumerate(NAMES):
        graph.add_node(name, x=float(index), y=index * 1e-7, role="core" if index % 2 else "a b")
    for index, name in enumerate(NAMES[:-1]):
        for step in (1, 1, 2, 3):
            other = NAMES[(index + step) % (len(NAMES) - 1)]
            graph.add_edge(name, other, gbps=10 * step + index, leased=index % 3 == 0, km=1e20)
    return graph


@pytest.fixture
def source(graph, tmp_path):
    nx.write_graphml(graph, tmp_path / "whole.graphml")
    return tmp_path / "whole.graphml"


@each_opener
def test_a_kept_graph_opens_with_the_same_counts(source, extension, opener):
    kept = source.with_name(f"kept.{extension}")
    promise = ["-s", "s", "--flow", 25, "--capacity", "gbps"]
    result = ftflow("sparsify", source, *promise, "-o", kept)
    assert 0 < result["kept"] < result["edges"]
    assert opener(kept) == (result["nodes"], result["kept"])
    assert ftflow("verify", source, kept, *promise, "--independent")["valid"]


@pytest.mark.parametrize(
    ("extension", "read"),
    [
        ("graphml", nx.read_graphml),
        ("gml", nx.read_gml),
        ("gexf", nx.read_gexf),
        ("json", node_link),
    ],
)
def test_names_and_attributes_arrive(graph, source, extension, read):
    marked = source.with_name(f"marked.{extension}")
    result = ftflow("sparsify", source, "-s", "s", "--mark", "-o", marked)
    again = read(marked)
    assert again.is_directed() == graph.is_directed()
    for name, attributes in graph.nodes(data=True):
        assert attributes.items() <= again.nodes[name].items()

    def edges(graph):
        return sorted(
            (
                ends if graph.is_directed() else sorted(ends),
                data["gbps"],
                data["leased"],
                data["km"],
            )
            for *ends, data in graph.edges(data=True)
        )

    assert edges(again) == edges(graph)
    assert sum(kept for *_, kept in again.edges(data="kept")) == result["kept"]


def test_tables_open(source, tmp_path):
    result = ftflow("sparsify", source, "-s", "s", "--no-formula-guard", "-o", tmp_path / "k.csv")
    with open(tmp_path / "k.csv", encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == result["kept"]
    assert {row[end] for row in rows for end in ("source", "target")} == set(NAMES[:-1])

    nx.write_edgelist(nx.complete_graph(6, nx.DiGraph), tmp_path / "g.txt")
    result = ftflow("sparsify", tmp_path / "g.txt", "-s", 0, "-o", tmp_path / "k.txt")
    assert counts(igraph.Graph.Read_Edgelist(str(tmp_path / "k.txt"))) == (
        6,
        result["kept"],
    )
    assert (
        counts(nx.read_edgelist(tmp_path / "k.txt", create_using=nx.DiGraph))[1] == result["kept"]
    )


@pytest.mark.parametrize(
    "write",
    [
        nx.write_gml,
        nx.write_gexf,
        nx.write_graphml,
        lambda graph, path: nx.write_pajek(nx.relabel_nodes(graph, {'the "hub"': "hub"}), path),
        lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="edges"))),
        lambda graph, path: path.write_text(json.dumps(nx.cytoscape_data(graph))),
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_files_of_networkx_give_its_flow(graph, tmp_path, write):
    write(graph, tmp_path / "nameless")
    info = ftflow("info", tmp_path / "nameless")
    assert (info["nodes"], info["edges"]) == counts(graph)
    simple = nx.DiGraph()
    simple.add_edges_from(
        (a, b, {"capacity": graph.number_of_edges(a, b)}) for a in graph for b in graph[a]
    )
    flow = ftflow("query", tmp_path / "nameless", "--from", "Old Port", "--to", "Bodø")["flow"]
    assert flow == nx.maximum_flow_value(simple, "Old Port", "Bodø")


def samples():
    folder = Path(os.environ.get("FTFLOW_DATA", "")) / "formats"
    if "FTFLOW_DATA" not in os.environ:
        return [pytest.param(None, marks=pytest.mark.skip(reason="FTFLOW_DATA is not set"))]
    return [pytest.param(path, id=path.name) for path in sorted(folder.glob("*/*"))]


@pytest.mark.parametrize("sample", samples())
def test_files_of_other_tools_open_after_rewriting(sample, tmp_path):
    mixed = ftflow("info", sample)["directed"] == "mixed"
    # An unknown source is answered with names that exist.
    refusal = subprocess.run(
        [BINARY, "sparsify", sample, "-s", "nobody"], capture_output=True, check=False
    )
    name = refusal.stderr.decode().split('names are "')[1].split('"')[0]
    for extension, opener in OPENERS:
        kept = tmp_path / f"kept.{extension}"
        result = ftflow("sparsify", sample, "-s", name, *["--directed"] * mixed, "-o", kept)
        assert opener(kept) == (result["nodes"], result["kept"]), extension


def test_awkward_files_open_in_networkx_and_graphviz(tmp_path):
    traps = Path(__file__).resolve().parents[2] / "crates" / "ftflow-formats" / "tests" / "traps"

    def converted(name, source, extension):
        path = tmp_path / f"kept.{extension}"
        ftflow("sparsify", traps / name, "-s", source, "-o", path)
        return path

    def loaded(*args):
        return json.loads(converted(*args).read_text())

    assert len(nx.read_gml(converted("duplabel.graphml", "s", "gml"))) == 2
    keyed = nx.read_gexf(converted("key.csv", "s", "gexf"))
    assert list(keyed.edges) == [("s", "t", 0), ("s", "t", 1)]
    elements = nx.cytoscape_graph(loaded("value.json", "s", "cyjs"))
    assert (list(elements), list(elements.edges)) == (["s", "t"], [("s", "t")])
    assert (0, 1) in nx.node_link_graph(loaded("tuple-nodes.json", "[0,0]", "json"), edges="edges")
    assert "AT&T" in nx.read_pajek(converted("amp.csv", "AT&T", "net"))
    if shutil.which("dot"):
        drawing = subprocess.check_output(["dot", "-Tsvg", converted("latin1.dot", "Köln", "dot")])
        assert ">Köln</text>" in drawing.decode()
