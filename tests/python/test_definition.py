"""Every type of input against networkx's own maximum flow, under every set of faults."""

import itertools
import pickle
import random

import ftflow
import pytest
from oracle import KINDS, NODES, is_preserver, max_flow, random_edges, without


class Case:
    def __init__(self, kind, seed, folder):
        self.kind, self.folder, self.undirected = kind, folder, kind.undirected
        self.weighted = seed % 2 == 1
        self.rows = random_edges(seed, parallel=kind.parallel, undirected=kind.undirected)
        self.graph, self.source = kind.make(self.rows, folder), kind.labels[0]
        self.flow, self.faults = [(1, 1), (2, 1), (2, 1), (1, 2), (1, 2), (3, 1)][seed]
        self.reading = kind.options() | ({"capacity": kind.capacity} if self.weighted else {})
        self.options = self.reading | {"flow": self.flow, "faults": self.faults}

    def counted(self, rows):
        return [(u, v, capacity if self.weighted else 1) for u, v, capacity in rows]

    def keeps_promise(self, kept):
        edges = self.counted(self.rows)
        return is_preserver(edges, self.counted(kept), self.flow, self.faults, self.undirected)

    def flow_after(self, failed, source, target):
        return max_flow(self.counted(without(self.rows, failed)), source, target, self.undirected)


@pytest.fixture(params=itertools.product(KINDS, range(6)), ids=str)
def case(request, tmp_path):
    name, seed = request.param
    return Case(KINDS[name], seed, tmp_path)


def test_sparsify_gives_a_preserver_of_the_same_type(case):
    before = case.kind.rows(case.graph)
    result = ftflow.sparsify(case.graph, case.source, **case.options)
    kept = case.kind.rows(result.graph)
    assert case.keeps_promise(kept)
    assert result.lower_bound <= result.kept == len(kept) == result.mask.sum()
    assert type(result.graph) in (type(case.graph), ftflow.Graph)
    assert case.kind.rows(case.graph) == before
    for form in (result, result.graph, result.mask, result.positions):
        assert ftflow.verify(case.graph, form, case.source, independent=True, **case.options)
    assert pickle.loads(pickle.dumps(result)).summary == result.summary


def test_verify_agrees_with_the_definition(case):
    rng = random.Random(1)
    for dropped in (1, 2, 4):
        kept = rng.sample(case.rows, max(len(case.rows) - dropped, 1))
        part = case.kind.make(kept, case.folder)
        verdict = ftflow.verify(case.graph, part, case.source, **case.options)
        plain = ftflow.verify(case.graph, part, case.source, independent=True, **case.options)
        assert verdict.valid == plain.valid == case.keeps_promise(kept)
        if not verdict:
            rows = case.kind.rows(case.graph)
            failed = [rows[position] for position in verdict.failed_positions]
            target = case.kind.labels.index(verdict.target)
            assert len(failed) <= case.faults
            assert verdict.flow_in_graph == min(case.flow, case.flow_after(failed, 0, target))
            assert verdict.flow_in_kept < verdict.flow_in_graph


def test_every_edge_of_a_minimal_result_is_needed(case):
    result = ftflow.sparsify(case.graph, case.source, minimal=True, **case.options)
    kept = case.kind.rows(result.graph)
    for edge in result.edges:
        assert ftflow.explain(case.graph, result, case.source, edge=edge, **case.options).needed
    assert not case.keeps_promise(kept[1:])


def test_queries_and_the_audit_under_every_fault_set(case):
    graph, labels = ftflow.Graph(case.graph, **case.reading), case.kind.labels
    rows = case.kind.rows(case.graph)
    indexes = [ftflow.index(graph, per_source=form, **case.options) for form in (False, True)]
    audit = ftflow.audit(graph, case.source, **case.options)
    for target in range(1, NODES):
        ends, worst = (case.source, labels[target]), case.flow
        for count in range(case.faults + 1):
            for failed in itertools.combinations(range(len(rows)), count):
                flow = case.flow_after([rows[at] for at in failed], 0, target)
                worst = min(worst, flow)
                assert ftflow.query(graph, *ends, fail_positions=failed).flow == flow
                for index in indexes:
                    assert index.query(*ends, fail_positions=failed).flow == min(flow, case.flow)
        assert audit[labels[target]].worst_flow == worst


def test_a_batch_fails_the_largest_edge_between_two_nodes(case):
    queries, expected = [], []
    for (x, y), (u, v, _) in zip(itertools.permutations(range(NODES), 2), case.rows, strict=False):
        largest = max(row for row in case.rows if row[:2] == (u, v))
        for row, failed in [((x, y), []), ((x, y, u, v), [largest])]:
            queries.append([case.kind.labels[node] for node in row])
            expected.append(case.flow_after(failed, x, y))
    assert ftflow.batch(case.graph, queries, **case.reading).tolist() == expected
    capped = ftflow.batch(case.graph, queries, flow=2, **case.reading)
    assert capped.tolist() == [min(flow, 2) for flow in expected]


def test_the_first_answer_keeps_the_promise_and_is_no_smaller(case):
    first = ftflow.sparsify(case.graph, case.source, quick=True, **case.options)
    assert case.keeps_promise(case.kind.rows(first.graph))
    assert first.kept >= ftflow.sparsify(case.graph, case.source, **case.options).kept
