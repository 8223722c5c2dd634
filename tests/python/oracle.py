"""Small random networks in every type of input, and the definition read with networkx's flow."""

import itertools
import random
from collections import Counter

import ftflow
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse

NODES = 5


def random_edges(seed, *, parallel=True, undirected=False, count=13):
    """Rows of tail, head and capacity, in which every node occurs."""
    rng = random.Random(seed)
    pairs = [(rng.randrange(node), node) for node in range(1, NODES)]
    pairs += [(rng.randrange(NODES), rng.randrange(NODES)) for _ in range(count - len(pairs))]
    if seed % 3 == 0:
        # The source lies behind a bottleneck.
        pairs = [(0, 1)] + [(u or 1, v or 2) for u, v in pairs]
    if undirected:
        pairs = [tuple(sorted(pair)) for pair in pairs]
    if not parallel:
        pairs = list(dict.fromkeys(pairs))
    return [(u, v, rng.randint(1, 3)) for u, v in pairs]


def max_flow(edges, source, target, undirected):
    graph = nx.DiGraph()
    graph.add_nodes_from([source, target])
    for u, v, capacity in edges:
        for tail, head in [(u, v), (v, u)][: 1 + undirected] if u != v else []:
            before = graph.get_edge_data(tail, head, {"capacity": 0})["capacity"]
            graph.add_edge(tail, head, capacity=before + capacity)
    return nx.maximum_flow_value(graph, source, target, flow_func=nx.flow.edmonds_karp)


def without(edges, failed):
    return list((Counter(edges) - Counter(failed)).elements())


def is_preserver(edges, kept, flow, faults, undirected):
    """Tries every set of failed edges, and every target, from node 0."""
    assert not without(kept, edges)
    spare = without(edges, kept)
    for count in range(faults + 1):
        # A fault among the dropped edges only lowers what is promised.
        for failed in set(itertools.combinations(sorted(kept), count)):
            left = without(kept, failed)
            for target in range(1, NODES):
                got = max_flow(left, 0, target, undirected)
                if got < flow and got < max_flow(left + spare, 0, target, undirected):
                    return False
    return True


class Kind:
    """A type of input: how to make one from rows, and how to get the rows back."""

    parallel = True
    undirected = False
    labels = range(NODES)
    capacity = "gbps"

    def options(self):
        return {"undirected": True} if self.undirected else {}

    def rows(self, graph):
        place = {label: node for node, label in enumerate(self.labels)}
        rows = [(place[u], place[v], int(capacity)) for u, v, capacity in self.listed(graph)]
        return [(*sorted(row[:2]), row[2]) for row in rows] if self.undirected else rows

    def labelled(self, edges):
        return [(self.labels[u], self.labels[v], capacity) for u, v, capacity in edges]


class Networkx(Kind):
    labels = ((0, 0), "1", 1, frozenset({2}), 2.5)

    def __init__(self, graph_class):
        self.graph_class = graph_class
        self.parallel = graph_class().is_multigraph()
        self.undirected = not graph_class().is_directed()

    def options(self):
        return {}

    def make(self, edges, folder):
        graph = self.graph_class()
        graph.add_nodes_from(self.labels)
        graph.add_weighted_edges_from(self.labelled(edges), weight="gbps")
        return graph

    def listed(self, graph):
        return graph.edges(data="gbps")


class Igraph(Kind):
    def __init__(self, undirected, labels):
        self.undirected, self.labels = undirected, labels

    def options(self):
        return {}

    def make(self, edges, folder):
        graph = igraph.Graph(NODES, [edge[:2] for edge in edges], directed=not self.undirected)
        graph.es["gbps"] = [edge[2] for edge in edges]
        if isinstance(self.labels, str):
            graph.vs["name"] = list(self.labels)
        return graph

    def listed(self, graph):
        return self.labelled((edge.source, edge.target, edge["gbps"]) for edge in graph.es)


class Pandas(Kind):
    def __init__(self, undirected, labels):
        self.undirected, self.labels = undirected, labels

    def make(self, edges, folder):
        return pd.DataFrame(self.labelled(edges), columns=["From", "To", "gbps"]).iloc[:, ::-1]

    def listed(self, graph):
        return graph[["From", "To", "gbps"]].itertuples(index=False)


class Scipy(Kind):
    capacity = "weight"

    def __init__(self, matrix_class, undirected=False):
        self.matrix_class, self.undirected = matrix_class, undirected
        self.parallel = matrix_class is scipy.sparse.coo_array

    def make(self, edges, folder):
        if self.undirected:
            edges = edges + [(v, u, capacity) for u, v, capacity in edges if u != v]
        tails, heads, values = np.array(edges, int).reshape(-1, 3).T
        return self.matrix_class(scipy.sparse.coo_array((values, (tails, heads)), (NODES, NODES)))

    def listed(self, graph):
        entries = graph.tocoo()
        rows = zip(entries.row, entries.col, entries.data, strict=True)
        return [row for row in rows if row[0] <= row[1] or not self.undirected]


class Numpy(Kind):
    capacity = 2

    def __init__(self, labels, dtype):
        self.labels, self.dtype = labels, dtype

    def make(self, edges, folder):
        return np.array(self.labelled(edges), self.dtype).reshape(-1, 3)

    def listed(self, graph):
        return graph.tolist()


class Tuples(Kind):
    labels = "sabct"

    def make(self, edges, folder):
        return [(u, v, {"gbps": capacity}) for u, v, capacity in self.labelled(edges)]

    def listed(self, graph):
        return [(u, v, attributes["gbps"]) for u, v, attributes in graph]


class File(Kind):
    labels = ("s", "007", "7", "São Paulo", "t")

    def make(self, edges, folder):
        path = folder / f"{len(list(folder.iterdir()))}.csv"
        pd.DataFrame(self.labelled(edges), columns=["from", "to", "gbps"]).to_csv(path, index=False)
        return path

    def listed(self, graph):
        return ftflow.Graph(graph).to_pandas().itertuples(index=False)


KINDS = {
    "Graph": Networkx(nx.Graph),
    "DiGraph": Networkx(nx.DiGraph),
    "MultiGraph": Networkx(nx.MultiGraph),
    "MultiDiGraph": Networkx(nx.MultiDiGraph),
    "igraph": Igraph(False, range(NODES)),
    "igraph-named-undirected": Igraph(True, "sabct"),
    "pandas": Pandas(False, "sabct"),
    "pandas-numbers-undirected": Pandas(True, (70, -3, 10**15, 4, 5)),
    "coo": Scipy(scipy.sparse.coo_array),
    "csr": Scipy(scipy.sparse.csr_array),
    "csc-symmetric": Scipy(scipy.sparse.csc_matrix, undirected=True),
    "lil": Scipy(scipy.sparse.lil_array),
    "numpy": Numpy(range(NODES), np.int32),
    "numpy-floats-with-gaps": Numpy((9, 2, 4, 30, 7), float),
    "tuples": Tuples(),
    "file": File(),
}
