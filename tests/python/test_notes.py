"""Results carry the notes of their call."""

import dataclasses
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import ftflow
import pytest

UNUSED = 'each edge counts 1; to use its "capacity", pass capacity="capacity"'
EDGES = [("s", "a", {"capacity": 5})]

CALLS = {
    "Graph": ftflow.Graph,
    "Preserver": lambda graph: ftflow.sparsify(graph, "s"),
    "Verdict": lambda graph: ftflow.verify(graph, [0], "s"),
    "Explanation": lambda graph: ftflow.explain(graph, [0], "s", edge=0),
    "Audit": lambda graph: ftflow.audit(graph, "s"),
    "Flow": lambda graph: ftflow.query(graph, "s", "a"),
    "Index": ftflow.index,
}


@pytest.mark.parametrize("kind", CALLS)
def test_every_result_has_the_notes_on_reading(kind, caplog):
    Path("links.csv").write_text("from,to,capacity\ns,a,5\n")
    for graph in (EDGES, "links.csv", ftflow.read("links.csv")):
        caplog.clear()
        result = CALLS[kind](graph)
        assert type(result).__name__ == kind
        assert result.notes == pickle.loads(pickle.dumps(result)).notes == [UNUSED]
        # A graph that is read once is logged once.
        assert caplog.messages == ([] if isinstance(graph, ftflow.Graph) else [UNUSED])
    assert CALLS[kind]([("s", "a")]).notes == []


def test_notes_on_building_and_writing_are_kept_too():
    index = ftflow.index(EDGES, per_source=True)
    assert index.notes[0] == UNUSED
    assert "will take about" in index.notes[1]
    assert index.query("s", "a").notes == []
    written = ftflow.sparsify([("s", "a")], "s", output="kept.mtx")
    assert "number their nodes" in written.notes[0]
    assert ftflow.instances.lower_bound(20).notes == []


def test_notes_are_no_part_of_an_answer():
    verdict, flow = ftflow.verify(EDGES, [0], "s"), ftflow.query(EDGES, "s", "a")
    assert verdict.notes == flow.notes == [UNUSED]
    assert (verdict, flow) == (ftflow.Verdict(valid=True), ftflow.Flow(1, None))
    assert (repr(verdict), repr(flow)) == ("Verdict(valid=True)", "Flow(flow=1)")
    assert "notes" not in dataclasses.asdict(verdict)


def test_threads_do_not_mix_their_notes():
    Path("links.csv").write_text("from,to,capacity\ns,a,5\n")
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(CALLS["Preserver"], ["links.csv", [("s", "a")]] * 50)
    assert [result.notes for result in results] == [[UNUSED], []] * 50
