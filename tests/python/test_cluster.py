"""A real cluster of two worker processes, on loopback."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import distributed
import ftflow
import ftflow.dask
import networkx as nx
import numpy as np
import psutil
import pytest

OPTIONS = {"flow": 2, "faults": 1}


@pytest.fixture(scope="module")
def client():
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    )
    with cluster, distributed.Client(cluster, set_as_default=False) as client:
        yield client


@pytest.fixture(scope="module")
def expected(sparse_edges, tmp_path_factory):
    path = tmp_path_factory.mktemp("expected") / "index.ftx"
    ftflow.index(sparse_edges, per_source=True, output=path, **OPTIONS)
    return path.read_bytes()


def on_delivery(monkeypatch, action):
    """Calls `action` after each result arrives. Returns the list of the pieces that have."""
    run, delivered = ftflow.dask._run, []

    def watched(client, cargo, job, pieces, deliver):
        def deliver_and_act(number, result):
            deliver(number, result)
            delivered.append(pieces[number])
            action(len(delivered))

        run(client, cargo, job, pieces, deliver_and_act)

    monkeypatch.setattr(ftflow.dask, "_run", watched)
    return delivered


@pytest.fixture
def killed(client, monkeypatch):
    """Kills one of the cluster's workers once the third result has arrived."""
    client.wait_for_workers(2)
    victim = min(client.run(os.getpid).values())
    delivered = on_delivery(monkeypatch, lambda done: done == 3 and os.kill(victim, signal.SIGKILL))
    yield
    assert len(delivered) > 3
    assert victim not in client.run(os.getpid).values()


def test_a_build_survives_a_killed_worker(client, killed, sparse_edges, expected):
    ftflow.dask.index(sparse_edges, "index.ftx", shards=40, client=client, **OPTIONS)
    assert Path("index.ftx").read_bytes() == expected
    assert os.listdir() == ["index.ftx"]


def test_a_batch_survives_a_killed_worker(client, killed, sparse_edges):
    rng = np.random.default_rng(2)
    queries = sparse_edges[rng.integers(0, len(sparse_edges), (20_000, 2))].reshape(-1, 4)
    queries = queries[queries[:, 0] != queries[:, 1]]
    flows = ftflow.dask.batch(sparse_edges, queries, client=client)
    assert np.array_equal(flows, ftflow.batch(sparse_edges, queries))


def test_a_stopped_build_resumes(client, sparse_edges, expected, monkeypatch):
    def stop(done):
        if done == 4:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        first = on_delivery(patch, stop)
        ftflow.dask.index(sparse_edges, "index.ftx", shards=10, client=client, **OPTIONS)
    shards = sorted(Path("index.ftx.shards").iterdir())
    assert len(shards) == 4
    assert not Path("index.ftx").exists()
    damaged = ftflow.Index.open(shards[0]).sources
    shards[0].write_bytes(shards[0].read_bytes()[:-9])

    # Shards for another promise must not be taken.
    assert ftflow.dask.index(sparse_edges, "index.ftx", flow=1, client=client).flow == 1

    second = on_delivery(monkeypatch, lambda done: None)
    index = ftflow.dask.index(sparse_edges, "index.ftx", shards=3, client=client, **OPTIONS)
    assert sum(map(len, first + second)) == len(index.sources) + len(damaged)
    assert Path("index.ftx").read_bytes() == expected


def test_a_file_needs_to_be_on_the_client_only(client, backbone):
    Path("map.graphml").write_bytes(backbone.with_suffix(".graphml").read_bytes())
    options = {"capacity": "gbps", "flow": 100, "risk_groups": "duct"}
    ftflow.dask.index("map.graphml", "cluster.ftx", client=client, **options)
    ftflow.index("map.graphml", per_source=True, output="alone.ftx", **options)
    assert Path("cluster.ftx").read_bytes() == Path("alone.ftx").read_bytes()


def test_a_sweep_sends_the_graph_to_each_worker_once(client):
    def visit(graph, source):
        graph.copy = getattr(graph, "copy", os.urandom(8))
        return ftflow.sparsify(graph, source, flow=2).edges, os.getpid(), graph.copy

    grid = nx.grid_2d_graph(6, 6)
    results = ftflow.dask.sweep(visit, grid, client=client)
    assert list(results) == list(grid)
    for source, (edges, *_) in results.items():
        assert edges == ftflow.sparsify(grid, source, flow=2).edges
    copies = {result[1:] for result in results.values()}
    assert len(copies) == len(dict(copies))
    held = client.run(lambda dask_worker: list(dask_worker.plugins))
    assert "ftflow" not in str(held)


def test_an_error_on_a_worker_names_the_row(client):
    queries = [(0, 1)] * 50 + [(0, 1, 1, 0)]
    with pytest.raises(ftflow.NotFoundError, match="query 50: the edge from 1 to 0"):
        ftflow.dask.batch([(0, 1)], queries, client=client)


def test_without_a_client_it_listens_on_loopback_only(monkeypatch):
    hosts = set()

    def look(done):
        for process in [psutil.Process(), *psutil.Process().children()]:
            sockets = process.net_connections() if done == 1 else []
            hosts.update(it.laddr.ip for it in sockets if it.status == psutil.CONN_LISTEN)

    on_delivery(monkeypatch, look)
    assert ftflow.dask.batch([(0, 1)], [(0, 1), (1, 0)]).tolist() == [1, 0]
    assert hosts == {"127.0.0.1"}


def test_a_terminated_client_leaves_no_plugin(client):
    def plugins():
        names = [*client.cluster.scheduler.plugins, *client.cluster.scheduler.worker_plugins]
        return [name for name in names if name.startswith("ftflow")]

    def wait_for(count):
        deadline = time.monotonic() + 120
        while len(plugins()) != count:
            assert time.monotonic() < deadline, plugins()
            time.sleep(0.05)

    script = (
        "import sys, time, distributed, ftflow.dask\n"
        "client = distributed.Client(sys.argv[1])\n"
        "ftflow.dask.sweep(lambda graph, source: time.sleep(2), [(0, 1), (1, 2)], client=client)"
    )
    wait_for(0)
    with subprocess.Popen([sys.executable, "-c", script, client.scheduler.address]) as process:
        wait_for(2)
        process.terminate()
    assert process.returncode == -signal.SIGTERM
    wait_for(0)
