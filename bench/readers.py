"""Time ftflow's readers beside igraph's, and print a Markdown table.

Run it after `cargo build --release`. ftflow's time is that of the whole `ftflow info` process;
igraph's is that of its reader alone. Each is the best of a few runs, taken in turns.
"""

import json
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import igraph
import numpy as np

ROOT = Path(__file__).resolve().parent.parent
BINARY = ROOT / "target" / "release" / "ftflow"
FOLDER = ROOT / "target" / "bench"
DEGREE = 10
BLOCK = 100_000


def random_edges(count: int) -> Iterator[tuple[int, int]]:
    """Edges between uniformly random nodes, in no order: the worst case for the cache."""
    random = np.random.default_rng(1)
    for _ in range(count // BLOCK):
        yield from random.integers(count // DEGREE, size=(BLOCK, 2)).tolist()


def edge_list(count: int) -> Iterator[str]:
    return (f"{tail} {head}\n" for tail, head in random_edges(count))


def graphml(count: int) -> Iterator[str]:
    yield '<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield '<key id="w" for="edge" attr.name="weight" attr.type="double"/>\n'
    yield '<graph edgedefault="directed">\n'
    yield from (f'  <node id="n{node}"/>\n' for node in range(count // DEGREE))
    for tail, head in random_edges(count):
        yield f'  <edge source="n{tail}" target="n{head}"><data key="w">{head % 97}</data></edge>\n'
    yield "</graph>\n</graphml>\n"


def gml(count: int) -> Iterator[str]:
    yield "graph [\n  directed 1\n"
    yield from (f'  node [\n    id {n}\n    label "n{n}"\n  ]\n' for n in range(count // DEGREE))
    for tail, head in random_edges(count):
        yield f"  edge [\n    source {tail}\n    target {head}\n    weight {head % 97}\n  ]\n"
    yield "]\n"


def input_file(extension: str, lines: Callable[[int], Iterator[str]], count: int) -> Path:
    path = FOLDER / f"readers-{count}.{extension}"
    if not path.exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(".partial")
        with partial.open("w") as file:
            file.writelines(lines(count))
        partial.replace(path)
    return path


def race(path: Path, peer: Callable[[str], igraph.Graph], runs: int) -> tuple[float, float]:
    """The best seconds of ftflow and of igraph, which must agree on the number of edges."""
    ours, theirs = [], []
    for _ in range(runs):
        start = time.perf_counter()
        info = json.loads(subprocess.check_output([BINARY, "info", path, "--json"]))
        middle = time.perf_counter()
        graph = peer(str(path))
        theirs.append(time.perf_counter() - middle)
        ours.append(middle - start)
        if graph.ecount() != info["edges"]:
            raise SystemExit(f"{path}: igraph read {graph.ecount()} edges, ftflow {info['edges']}")
        del graph
    return min(ours), min(theirs)


def main() -> None:
    print("| format | edges | ftflow | igraph | times as fast |")
    print("|---|--:|--:|--:|--:|")
    for name, extension, lines, peer, counts in [
        ("edge list", "txt", edge_list, igraph.Graph.Read_Edgelist, (10**6, 10**7)),
        ("GraphML", "graphml", graphml, igraph.Graph.Read_GraphML, (10**5, 10**6)),
        ("GML", "gml", gml, igraph.Graph.Read_GML, (10**5, 10**6)),
    ]:
        for count, runs in zip(counts, (5, 2), strict=True):
            ours, theirs = race(input_file(extension, lines, count), peer, runs)
            print(
                f"| {name} | {count:,} | {ours:.3f} s | {theirs:.3f} s | {theirs / ours:.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
