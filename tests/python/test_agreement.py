"""A table in memory means what the same table in a file means to the command."""

import json
import subprocess
import sys
from pathlib import Path

import ftflow
import networkx as nx
import pandas as pd
import pytest

PARALLEL = "from,to,cap\ns,a,1\ns,a,100\n"
SINGLE = "from,to,cap\ns,a,100\ns,b,100\n"


def table(name, rows):
    Path(name).write_text(rows, encoding="utf-8")
    return pd.read_csv(name)


def command(*arguments):
    line = [sys.executable, "-m", "ftflow", *arguments, "--json"]
    return subprocess.run(line, capture_output=True, text=True, check=False)


def ways(graph, kept):
    """The two tables as files, as objects, and as one of each."""
    frames = table("graph.csv", graph), table("kept.csv", kept)
    # An index of its own, so that no row's label happens to be that of a row of the graph.
    frames[1].index += 1000
    rows = [(row.pop("from"), row.pop("to"), row) for row in frames[1].to_dict("records")]
    parts = ["kept.csv", ftflow.read("kept.csv"), frames[1], rows]
    return [(whole, part) for whole in ("graph.csv", frames[0]) for part in parts]


VERIFY = [
    "verify",
    "graph.csv",
    "kept.csv",
    "-s",
    "s",
    "--capacity",
    "cap",
    "--flow",
    "100",
    "-k",
    "0",
]
PROMISE = {"capacity": "cap", "flow": 100, "faults": 0}


@pytest.mark.parametrize(
    ("graph", "kept", "valid", "note"),
    [
        (PARALLEL, "from,to\ns,a\n", True, "which of several parallel edges"),
        (PARALLEL, "from,to,cap\ns,a,1\n", False, None),
        (PARALLEL, "from,to,C.A.P.\ns,a,1.0\n", False, None),
        (PARALLEL, "from,to,cap,kept\ns,a,1,yes\ns,a,100,no\n", False, "only the edges whose"),
        (SINGLE, "from,to,Kept\ns,a,x\ns,b,-\n", False, "only the edges whose"),
        ("from,to,cap,new\ns,a,100,0\ns,a,1,1\n", "from,to,new\ns,a,True\n", False, None),
        ("from,to,cap,km\ns,a,100,5\ns,a,1,7\n", "from,to,cap,km\ns,a,1,9\n", False, None),
        ("from,to,cap,km\ns,a,100,5\ns,a,100,7\ns,a,100,5\n", "from,to\ns,a\n", True, "parallel"),
        (SINGLE, "from,to,Type\ns,a,Undirected\ns,b,Undirected\n", True, None),
    ],
)
def test_kept_edges_are_matched_alike(graph, kept, valid, note):
    pairs = ways(graph, kept)
    ran = command(*VERIFY)
    assert json.loads(ran.stdout)["valid"] == valid
    for whole, part in pairs:
        verdict = ftflow.verify(whole, part, "s", **PROMISE)
        assert verdict.valid == valid
        assert [note in it and it in ran.stderr for it in verdict.notes] == [True] * bool(note)


@pytest.mark.parametrize(
    ("graph", "kept", "words"),
    [
        (SINGLE, "from,to,cap\ns,a,1\ns,b,100\n", 'with capacity "1"'),
        (PARALLEL, "from,to,cap\ns,a,50\n", 'with capacity "50"'),
        (SINGLE, "from,to\ns,a\ns,a\n", "more often than the graph has it"),
        (SINGLE, "from,to\na,s\n", "one runs the other way"),
    ],
)
def test_kept_edges_are_refused_alike(graph, kept, words):
    pairs = ways(graph, kept)
    ran = command(*VERIFY)
    assert (ran.returncode, words in ran.stderr) == (2, True)
    for whole, part in pairs:
        with pytest.raises(ftflow.FileError if isinstance(part, str) else KeyError, match=words):
            ftflow.verify(whole, part, "s", **PROMISE)


def test_attributes_outweigh_an_index_that_was_reset():
    graph = table("graph.csv", PARALLEL)
    assert ftflow.verify(graph, graph[1:].reset_index(drop=True), "s", **PROMISE)
    assert not ftflow.verify(graph, graph[:1][["from", "to"]], "s", **PROMISE)


def test_marks_that_came_along_from_the_graph_drop_nothing():
    graph = nx.DiGraph([("s", "a", {"kept": True}), ("a", "b", {"kept": False})])
    result = ftflow.sparsify(graph, "s", keep="kept")
    assert ftflow.verify(graph, result.graph, "s", independent=True)


def test_a_guess_between_risk_groups_is_noted():
    graph, groups = [("s", "a")] * 3, {"north": [0, 1]}
    assert ftflow.verify(graph, graph[:2], "s").notes == []
    assert "parallel" in ftflow.verify(graph, graph[:2], "s", risk_groups=groups).notes[0]


@pytest.mark.parametrize(
    ("heading", "cells", "direction"),
    [
        ("Type", ["Undirected", ""], "mixed"),
        ("direction", ["mutual", "undirected"], "undirected"),
        ("type_2", ["Directed", "Undirected"], "mixed"),
        ("Type", ["Undirected", "fibre"], "directed"),
    ],
)
def test_a_column_of_directions_is_read_alike(heading, cells, direction):
    frame = table("graph.csv", f"from,to,{heading}\ns,a,{cells[0]}\na,b,{cells[1]}\n")
    in_memory, in_file = ftflow.Graph(frame), ftflow.read("graph.csv")
    assert in_memory.direction == in_file.direction == direction
    assert in_memory.notes == in_file.notes
    assert bool(in_file.notes) == ("fibre" in cells)


def test_headings_and_ticks_are_read_alike():
    rows = "from,to,Link Speed,must-stay\ns,a,7,\ns,a,2, Keep\ns,a,1,-\ns,a,1,\ufeffx\n"
    for graph in (table("graph.csv", rows), "graph.csv"):
        assert ftflow.query(graph, "s", "a", capacity="link_speed").flow == 11
        assert ftflow.sparsify(graph, "s", faults=0, keep="Must stay").positions.tolist() == [1, 3]
