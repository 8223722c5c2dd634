"""How the package behaves in a process: threads, signals, forks, imports and the command."""

import contextlib
import json
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import ftflow
import numpy as np
import pytest
from ftflow import _native

COMMAND = [sys.executable, "-m", "ftflow"]


@pytest.fixture
def ctrl_c_heeded():
    """A process that a shell starts in the background begins with the signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_a_long_call_lets_threads_run_and_stops_on_ctrl_c(ctrl_c_heeded):
    # This would take hours, and the timer can only fire while the GIL is free.
    edges = np.random.default_rng(1).integers(0, 200_000, (1_000_000, 2))
    graph = ftflow.Graph(edges)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        ftflow.sparsify(graph, edges[0, 0], flow=2, faults=2, method="paper")
    assert ftflow.sparsify([(0, 1)], 0).kept == 1


def test_results_do_not_depend_on_threads(sparse_edges):
    graph = ftflow.Graph(sparse_edges)

    def kept(threads):
        return ftflow.sparsify(graph, 0, flow=2, threads=threads).edges

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(kept, [1, 2, 3, None] * 2)) == [kept(1)] * 8


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_process_can_go_on(sparse_edges):
    expected = ftflow.sparsify(sparse_edges, 0)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(ftflow.sparsify, (sparse_edges, 0)).get(60).edges == expected.edges


def test_a_panic_becomes_an_ordinary_exception():
    result = ftflow.sparsify([(0, 1), (1, 2)], 2)
    with pytest.raises(RuntimeError, match="a defect in ftflow"):
        _native.summary(ftflow.Graph([(0, 1)])._named, result._promise, result._fields)


def test_only_numpy_is_imported():
    code = "import ftflow, sys; print(ftflow.sparsify([(0, 1)], 0), *sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"networkx", "igraph", "pandas", "scipy", "dask"} & set(loaded)


def test_the_stubs_match_the_compiled_module(root):
    config = ["--mypy-config-file", root / "pyproject.toml"]
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "ftflow._native", *config], check=True)


def test_the_command_agrees_with_the_library(backbone):
    promise = ["-s", "Frankfurt", "--flow", "2"]
    args = [*COMMAND, "sparsify", backbone, *promise, "-o", "command.csv", "--json"]
    done = subprocess.run(args, capture_output=True, text=True, check=True)
    result = ftflow.sparsify(backbone, "Frankfurt", flow=2, output="library.csv")
    for field in ("kept", "lower_bound", "optimal", "reachable", "max_in_degree", "cost"):
        assert json.loads(done.stdout)[field] == getattr(result, field)
    assert ftflow.read("command.csv").edges == ftflow.read("library.csv").edges == result.edges

    check = [*COMMAND, "verify", backbone, "library.csv", *promise, "--independent"]
    statuses = [subprocess.call([*check, "--faults", faults]) for faults in ("1", "3", "x")]
    assert statuses == [0, 1, 2]


def test_ctrl_c_ends_the_command_with_130():
    os.mkfifo("links.txt")
    process = subprocess.Popen([*COMMAND, "sparsify", "links.txt", "-s", "a", "-o", "kept.txt"])
    # Opening waits until the command is reading.
    with open("links.txt", "w"):
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    assert os.listdir() == ["links.txt"]


def test_sigterm_leaves_no_temporary_file():
    # Packing this takes far longer than sending a signal.
    star = "[(0, node * 2654435761 % 999999937) for node in range(400_000)]"
    script = f"import ftflow; ftflow.write({star}, 'star.graphml.xz')"
    with subprocess.Popen([sys.executable, "-c", script]) as process:
        while not is_writing():
            assert process.poll() is None
            time.sleep(0.002)
        process.terminate()
    assert (process.returncode, os.listdir()) == (-signal.SIGTERM, [])


def is_writing():
    # The empty file that checks the folder comes and goes.
    with contextlib.suppress(FileNotFoundError):
        return any(os.path.getsize(name) for name in os.listdir())
