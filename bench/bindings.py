"""Time the Python package beside the Rust library, and measure what a per-source index costs.

Builds both for release, reads real graphs from the folder that FTFLOW_DATA names, if it is set, and
prints Markdown. docs/cluster.md explains the estimate for a hundred workers.
"""

from __future__ import annotations

import logging
import multiprocessing
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = ROOT / "target" / "bench" / "python"
REAL_GRAPHS = ["soc-Slashdot0902.txt.gz", "cit-HepTh.txt.gz", "road-NY.txt.gz"]
EDGES, NODES, QUERIES = 1_000_000, 100_000, 500_000
ROUNDS = 9
SAMPLE = 1024
WORKERS, SHARDS = 100, 400


def load() -> Any:
    """The release build, rather than whichever is installed."""
    sys.path.insert(0, str(PACKAGE))
    import ftflow

    return ftflow


def heavy_tailed(rng: np.random.Generator) -> NDArray[np.int64]:
    """Random edges whose ends are drawn by a power law, in favour of node 0."""
    return (NODES * rng.random((EDGES, 2)) ** 2).astype(np.int64)


def timed(job: Callable[[], Any], clock: Callable[[], float]) -> tuple[float, Any]:
    start = clock()
    result = job()
    return clock() - start, result


def ratios(edges: NDArray[np.int64], rng: np.random.Generator, folder: Path) -> list[list[str]]:
    ftflow = load()
    # The source and the target are nodes of random edges, and an edge at each of them fails.
    out, into = (edges[rng.integers(0, EDGES, QUERIES)] for _ in range(2))
    queries = np.column_stack([out[:, 0], into[:, 1], out, into])
    queries = queries[(out[:, 0] != into[:, 1]) & (out != into).any(axis=1)]
    for name, rows in [("edges", edges), ("queries", queries)]:
        rows.astype("<u4").tofile(folder / name)
    index = ftflow.index(edges, flow=2, faults=2)
    jobs = {
        "sparsify": lambda: len(ftflow.sparsify(edges, 0, flow=2, faults=2, quick=True).graph),
        "batch": lambda: int(index.batch(queries).sum()),
    }
    titles = [f"`sparsify` of {EDGES:,} edges in an array", f"a batch of {len(queries):,} queries"]
    command = ["cargo", "run", "-q", "--release", "-p", "ftflow-bench", "--bin", "bindings", "--"]
    command += [str(folder / "edges"), str(folder / "queries"), "0"]
    table, pipe = [], subprocess.PIPE
    with subprocess.Popen(command, cwd=ROOT, stdin=pipe, stdout=pipe, text=True) as rust:
        assert rust.stdin and rust.stdout
        for (name, job), title in zip(jobs.items(), titles, strict=True):
            times = []
            for _ in range(ROUNDS):
                print(name, file=rust.stdin, flush=True)
                theirs, checksum = rust.stdout.readline().split()
                ours, result = timed(job, time.perf_counter)
                if result != int(checksum):
                    sys.exit(f"{name}: Python gives {result}, and Rust {checksum}")
                times.append((float(theirs), ours))
            in_rust, in_python = np.min(times, axis=0)
            ratio = in_python / in_rust
            table.append([title, duration(in_rust), duration(in_python), f"{ratio:.2f}"])
    return table


def per_source(name: str, path: Path) -> tuple[list[str], list[str]]:
    """The measured costs and the estimate. It runs in a process of its own, as on a worker."""
    ftflow = load()
    logging.getLogger("ftflow").disabled = True
    graph = ftflow.Graph(np.load(path) if path.suffix == ".npy" else path, threads=1)
    nodes = graph.nodes
    sample = [nodes[at] for at in np.random.default_rng(1).choice(len(nodes), SAMPLE, False)]

    def build(sources: list[Any]) -> tuple[float, Any]:
        options = {"flow": 2, "faults": 2, "per_source": True, "threads": 1}
        return timed(lambda: ftflow.index(graph, sources=sources, **options), time.process_time)

    fixed, empty = min((build([]) for _ in range(2)), key=lambda run: run[0])
    # The shard grows until its sources outweigh the shared part, whose time varies by as much.
    sampled = 16
    seconds, shard = build(sample[:sampled])
    while seconds < 10 * fixed and sampled < len(sample):
        sampled = min(4 * sampled, len(sample))
        seconds, shard = build(sample[:sampled])
    each = max(seconds - fixed, 0) / sampled
    size = (shard.bytes - empty.bytes) / sampled
    peak = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    memory = 1024 * int(peak)
    merging = timed(lambda: ftflow.Index.merge([shard] * 8), time.process_time)[0] / (
        8 * shard.bytes
    )

    own = len(nodes) * size
    stored = SHARDS * empty.bytes + own
    measured = [duration(fixed), amount(empty.bytes), duration(each), amount(size), amount(memory)]
    measured.append(f"{amount(1 / merging)}/s")
    estimate = [
        duration(fixed + len(nodes) * each),
        duration((SHARDS * fixed + len(nodes) * each) / WORKERS),
        duration(merging * stored),
        amount(memory + 3 * own / SHARDS),
        amount(stored),
        amount(empty.bytes + own),
    ]
    return [name, f"{len(nodes):,}", str(sampled), *measured], [name, *estimate]


def scaled(value: float, units: list[tuple[float, str]]) -> str:
    unit, name = next((unit for unit in units if value >= unit[0]), units[-1])
    return f"{value / unit:.{1 if value < 100 * unit else 0}f} {name}"


def duration(seconds: float) -> str:
    return scaled(seconds, [(3600, "h"), (60, "min"), (1, "s"), (1e-3, "ms")])


def amount(size: float) -> str:
    return scaled(size, [(1e9, "GB"), (1e6, "MB"), (1e3, "kB"), (1, "B")])


def show(text: str, headings: str, rows: list[list[str]]) -> None:
    columns = headings.split(", ")
    lines = (f"| {' | '.join(row)} |" for row in [columns, ["---"] * len(columns), *rows])
    print(text, "", *lines, "", sep="\n")


def main() -> None:
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--upgrade"]
    subprocess.run([*install, "--target", str(PACKAGE), str(ROOT)], check=True)
    rng = np.random.default_rng(1)
    edges = heavy_tailed(rng)
    with tempfile.TemporaryDirectory() as scratch:
        show(
            f"Python beside Rust on a generated heavy-tailed graph, λ = k = 2, best of {ROUNDS}."
            " Both build the graph within the time of `sparsify`.",
            "call, Rust, Python, ratio",
            ratios(edges, rng, Path(scratch)),
        )
        if data := os.environ.get("FTFLOW_DATA"):
            graphs = {name.split(".")[0]: Path(data, "graphs", name) for name in REAL_GRAPHS}
        else:
            graphs = {"heavy-tailed": Path(scratch, "edges.npy")}
            np.save(graphs["heavy-tailed"], edges)
        fresh = multiprocessing.get_context("spawn")
        with ProcessPoolExecutor(1, fresh, max_tasks_per_child=1) as pool:
            costs = list(pool.map(per_source, graphs, graphs.values()))
    show(
        "A per-source index, λ = k = 2, in processor time on one thread. The part that sources share"
        " takes the time T and the size S; a random source adds t and s on average.",
        "graph, n, sampled, T, S, t, s, memory, merging",
        [measured for measured, _ in costs],
    )
    show(
        f"An estimate from those, for all sources in {SHARDS} shards. No such cluster was run.",
        f"graph, one thread, {WORKERS} workers, merge, memory a worker, shards on disk, index",
        [estimate for _, estimate in costs],
    )


if __name__ == "__main__":
    main()
