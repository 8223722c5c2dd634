"""Time the command where it is slowest, beside a build of the first release, and print Markdown.

Run it after `cargo build --release`, in a clone with its history, with `FTFLOW_DATA` set. It needs
GNU time. Times are those of the whole command by the clock, on all cores, so the machine must be
idle. Arguments name the parts to run: `real`, `sizes`, `flows`, `tight`.
"""

import json
import os
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import release

SCRATCH = release.ROOT / "target" / "bench" / "cliffs"
TODAY, RELEASE = (it / "target" / "release" / "ftflow" for it in (release.ROOT, release.FOLDER))
CUT_OFF_SECONDS = 60
# The exit status of `timeout` then.
TIMED_OUT = 124
# A command runs again until it has had so many seconds or runs.
ENOUGH_SECONDS, MOST_RUNS = 1.0, 5
REAL = [
    "sparsify chicago-regional.csv.gz -s 7000 --capacity capacity --flow 5000 -k 1",
    "sparsify chicago-regional.csv.gz -s 7000 --capacity capacity --flow 5000 -k 2",
    "audit chicago-regional.csv.gz -s 7000 --capacity capacity --flow 5000 -k 2",
    "sparsify road-NY.txt.gz -s 1000 --failure node --flow 2 -k 1",
    "sparsify road-NY.txt.gz -s 1000 --failure node --flow 2 -k 2",
    "sparsify soc-Slashdot0902.txt.gz --undirected -s 2494 --flow 2 -k 2",
    "sparsify soc-Slashdot0902.txt.gz -s 2494 --flow 100 -k 2",
    "sparsify soc-Slashdot0902.txt.gz -s 2494 --flow 100000 -k 2",
    "sparsify ak-4102.max.gz --flow 10000 -k 1 --failure unit",
    "sparsify cit-HepTh.txt.gz -s 25992 --flow 8 -k 3",
    "sparsify cit-HepTh.txt.gz -s 25992 --flow 100 -k 2",
    "sparsify soc-Slashdot0902.txt.gz -s 31491 --flow 100 -k 2",
    "sparsify soc-Slashdot0902.txt.gz -s 78028 --failure node --flow 2 -k 2",
    "sparsify cit-HepTh.txt.gz -s 25992 --failure node --flow 2 -k 2",
]

Edges = Iterator[tuple[int, int, int]]
"""Tail, head and capacity. Node 0 is the source."""


@dataclass(frozen=True)
class Run:
    """A command's seconds, its peak memory in kilobytes, and its JSON."""

    seconds: float
    memory: int
    result: dict[str, Any]


def run_once(command: list[str | Path]) -> Run | None:
    """`None` if the command is cut off."""
    watched = ["time", "-f", "%M", "timeout", str(CUT_OFF_SECONDS), *command, "--json", "-q"]
    started = time.perf_counter()
    done = subprocess.run(watched, capture_output=True, encoding="utf-8", check=False)
    seconds = time.perf_counter() - started
    if done.returncode == TIMED_OUT:
        return None
    if done.returncode:
        sys.exit(f"this failed: {' '.join(map(str, command))}\n{done.stderr}")
    return Run(seconds, int(done.stderr.split()[-1]), json.loads(done.stdout))


def run(*command: str | Path) -> Run | None:
    """The best of a few runs."""
    runs: list[Run] = []
    while len(runs) < MOST_RUNS and sum(it.seconds for it in runs) < ENOUGH_SECONDS:
        if not (last := run_once(list(command))):
            return None
        runs.append(last)
    return min(runs, key=lambda it: it.seconds)


def first_answer(verb: str, graph: Path, *promise: str, binary: Path = TODAY) -> Run | None:
    """Run `sparsify` or `audit`. The release has no search for a better answer to leave out."""
    quick = ["--quick"] if verb == "sparsify" and binary == TODAY else []
    return run(binary, verb, graph, *promise, *quick)


def verify(graph: Path, *promise: str) -> Run | None:
    """Have `verify` accept the first answer."""
    kept = SCRATCH / f"kept{Path(graph.name.removesuffix('.gz')).suffix}"
    written = run_once([TODAY, "sparsify", graph, *promise, "--quick", "-o", kept])
    return written and run(TODAY, "verify", graph, kept, *promise)


def shown(it: Run | None) -> str:
    if not it:
        return f"over {CUT_OFF_SECONDS} s"
    return f"{it.seconds * 1000:.0f} ms" if it.seconds < 1 else f"{it.seconds:.1f} s"


def ratio(above: Run | None, below: Run | None) -> str:
    if not below:
        return ""
    if not above:
        return f"over {CUT_OFF_SECONDS / below.seconds:,.0f}×"
    return f"{above.seconds / below.seconds:.1f}×"


def count(it: Run | None, field: str) -> str:
    return f"{it.result[field]:,}" if it and field in it.result else ""


def table(head: str, rows: Iterable[list[str]]) -> None:
    print(f"| {head.replace('|', ' | ')} |\n" + "|---" * (head.count("|") + 1) + "|")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print()


def road(edges: int) -> Edges:
    """A square grid that lacks a fifth of its two-way streets. Every eighth line is a wide road."""
    rng, side = random.Random(1), round((edges / 3.3) ** 0.5)
    centre = side // 16 * 8 * (side + 1)
    for node in range(side * side):
        y, x = divmod(node, side)
        for step, along, line in [(1, x, y), (side, y, x)]:
            is_wide = line % 8 == 0
            if along + 1 < side and (is_wide or rng.random() < 0.8):
                capacity = rng.choice([6, 8] if is_wide else [1, 2, 3])
                a, b = ((end - centre) % (side * side) for end in (node, node + step))
                yield from [(a, b, capacity), (b, a, capacity)]


def heavy_tailed(edges: int) -> Edges:
    """Ten edges a node, whose ends follow a power law of exponent 2.5."""
    rng = random.Random(1)
    for _ in range(edges):
        tail, head = (int(rng.random() ** 3 * edges / 10) for _ in range(2))
        yield tail, head, rng.randint(1, 8)


def citations(edges: int) -> Edges:
    """Acyclic: each node has twelve edges to later ones, of which the nearer are likelier."""
    rng, nodes = random.Random(1), edges // 12
    for tail in range(nodes - 1):
        for _ in range(12 if tail else 500):
            yield tail, tail + 1 + int(rng.random() ** 2 * (nodes - 1 - tail)), 1


def chain(edges: int) -> Edges:
    """Complete blocks of eight nodes, each joined to the next by two edges in either direction."""
    for first in range(0, edges // 60 * 8, 8):
        block = range(first, first + 8)
        yield from ((a, b, 1) for a in block for b in block if a != b)
        for a, b in [(first - 1, first), (first - 2, first + 1)] if first else []:
            yield from [(a, b, 1), (b, a, 1)]


def generate(family: Callable[[int], Edges], edges: int, scale: int = 1) -> Path:
    """Write a graph whose capacities are `scale` times as large, and up to a tenth more."""
    rng, path = random.Random(2), SCRATCH / "graph.csv"
    with path.open("w", encoding="utf-8") as file:
        file.write("source,target,capacity\n")
        for tail, head, capacity in family(edges):
            # Without that tenth, the flows would all be multiples of the scale.
            more = rng.randint(0, scale // 10) if scale > 1 else 0
            file.write(f"{tail},{head},{capacity * scale + more}\n")
    return path


def real() -> None:
    def row(line: str) -> list[str]:
        verb, name, *promise = line.split()
        graph = Path(os.environ["FTFLOW_DATA"], "graphs", name)
        old, new = (first_answer(verb, graph, *promise, binary=it) for it in (RELEASE, TODAY))
        check = ratio(verify(graph, *promise), new) if verb == "sparsify" else ""
        sizes = [count(old, "kept"), count(new, "kept"), count(new, "lower_bound")]
        return [f"`{line}`", shown(old), shown(new), ratio(old, new), *sizes, check]

    table("command|release|now|times as fast|kept by the release|kept|bound|verify", map(row, REAL))


def sizes() -> None:
    def row(verb: str, family: Callable[[int], Edges], edges: int, promise: str) -> list[str]:
        small, large = (
            first_answer(verb, generate(family, it), "-s", "0", *promise.split())
            for it in (edges, 10 * edges)
        )
        memory = f"{large.memory / small.memory:.1f}×" if small and large else ""
        times = [shown(small), shown(large), ratio(large, small)]
        return [name_of(family), f"`{verb} {promise}`", f"{edges:,}", *times, memory]

    jobs = [
        ("sparsify", road, 40_000, "--capacity capacity --flow 10 -k 1"),
        ("sparsify", road, 40_000, "--capacity capacity --flow 10 -k 2"),
        ("audit", road, 40_000, "--capacity capacity --flow 10 -k 2"),
        ("sparsify", road, 100_000, "--failure node --flow 2 -k 1"),
        ("sparsify", road, 100_000, "--failure node --flow 2 -k 2"),
        ("sparsify", heavy_tailed, 200_000, "--undirected --flow 2 -k 2"),
        ("sparsify", heavy_tailed, 200_000, "--flow 100 -k 2"),
        ("sparsify", heavy_tailed, 200_000, "--flow 100000 -k 2"),
        ("sparsify", citations, 35_000, "--flow 8 -k 3"),
        ("sparsify", chain, 60_000, "--flow 2 -k 2"),
    ]
    head = "graph|command|edges|time|with ten times the edges|time grows|memory grows"
    table(head, (row(*job) for job in jobs))


def flows() -> None:
    def row(family: Callable[[int], Edges], failure: str) -> list[str]:
        promise = ["-s", "0", "--capacity", "capacity", "--failure", failure, "-k", "2", "--flow"]
        runs = [
            first_answer("sparsify", generate(family, 100_000, scale), *promise, str(flow))
            for flow, scale in [(10, 1), (61, 6), (63, 6), (65, 6), (1000, 100)]
        ]
        return [name_of(family), failure, *map(shown, runs), ratio(runs[-1], runs[0])]

    jobs = [(family, failure) for family in (road, heavy_tailed) for failure in ("unit", "link")]
    head = "graph|failure|λ = 10|λ = 61|λ = 63|λ = 65|λ = 1,000|1,000 over 10"
    table(head, (row(*job) for job in jobs))


def tight() -> None:
    def row(flow: int, faults: int) -> list[str]:
        graph, promise = SCRATCH / "tight.txt", ["--flow", str(flow), "-k", str(faults)]
        run_once([TODAY, "generate", "lower-bound", "--nodes", "10000", *promise, "-o", graph])
        fast, paper, old_paper = (
            first_answer("sparsify", graph, "-s", "s", *promise, "--method", method, binary=binary)
            for method, binary in [("fast", TODAY), ("paper", TODAY), ("paper", RELEASE)]
        )
        times = [shown(fast), shown(paper), ratio(fast, paper), ratio(fast, old_paper)]
        return [str(flow), str(faults), count(fast, "edges"), *times]

    jobs = [(1, 1), (2, 2), (4, 2), (2, 4), (8, 3)]
    head = "λ|k|edges of the tight family|fast|paper|fast over paper|over the release's paper"
    table(head, (row(*job) for job in jobs))


def name_of(family: Callable[[int], Edges]) -> str:
    return family.__name__.replace("_", "-")


def main() -> None:
    parts = {part.__name__: part for part in (real, sizes, flows, tight)}
    if not parts.keys() >= set(sys.argv[1:]):
        sys.exit(f"usage: cliffs.py [{'|'.join(parts)}]...")
    SCRATCH.mkdir(parents=True, exist_ok=True)
    release.unpack()
    release.build("ftflow")
    for name in sys.argv[1:] or parts:
        parts[name]()


if __name__ == "__main__":
    main()
