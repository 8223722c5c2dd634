"""What the benchmarks of plans share: running the command, checking its result, and tables."""

import csv
import json
import os
import random
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import networkx as nx

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ["FTFLOW_DATA"])
SCRATCH = ROOT / "target" / "bench" / "plans"

Row = dict[str, str]
Job = TypeVar("Job")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Plan:
    """What was minimised, what is proven of it, and the seconds of the search."""

    value: float
    bound: float
    optimal: bool
    seconds: float


def ftflow(*arguments: str | Path) -> dict[str, Any]:
    """The JSON of a command that must say yes. It has one thread."""
    command = [ROOT / "target" / "release" / "ftflow", *arguments, "--json", "--threads", "1", "-q"]
    result: dict[str, Any] = json.loads(subprocess.check_output(command))
    return result


def plan(graph: Path, promise: list[str], search: list[str]) -> Plan:
    """Run `sparsify`, and have the independent checker accept the result."""
    with tempfile.TemporaryDirectory() as folder:
        kept = Path(folder) / "kept.graphml"
        result = ftflow("sparsify", graph, *promise, *search, "-o", kept)
        ftflow("verify", graph, kept, *promise, "--independent")
    keys = ("kept", "lower_bound") if result["cost"] is None else ("cost", "cost_bound")
    return Plan(result[keys[0]], result[keys[1]], result["optimal"], result["seconds"])


def each(run: Callable[[Job], Result], jobs: Iterable[Job]) -> list[Result]:
    """The results of jobs that each wait for one process, with one on each core."""
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(run, jobs))


def rows(name: str) -> list[Row]:
    with (DATA / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def read_links(path: Path) -> nx.Graph:
    with path.open(encoding="utf-8") as file:
        links = csv.DictReader(file)
        return nx.Graph((it["source"], it["target"], {"km": float(it["km"])}) for it in links)


def write_table(name: str, heading: str, lines: Iterable[Iterable[object]]) -> Path:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    text = "".join(",".join(map(str, line)) + "\n" for line in lines)
    (SCRATCH / name).write_text(f"{heading}\n{text}", encoding="utf-8")
    return SCRATCH / name


def with_invented_columns(path: Path) -> Path:
    """A backbone with seeded capacities of 1 to 40, and two ducts for every three links."""
    links, rng = list(read_links(path).edges(data="km")), random.Random(1)
    ducts = 2 * len(links) // 3
    lines = [(*link, rng.choice([1, 4, 10, 10, 40]), rng.randrange(ducts)) for link in links]
    return write_table(path.name, "source,target,km,capacity,duct", lines)


def over(value: float, base: float) -> float:
    return value / base - 1


def shown(seconds: float) -> str:
    return f"{seconds * 1e3:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"


def head(columns: str) -> None:
    row(*columns.split("|"))
    print("|---" * len(columns.split("|")) + "|")


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
