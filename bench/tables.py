"""Run each benchmark, put its table into docs/benchmarks.md, and draw the plot."""

from __future__ import annotations

import os
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "benchmarks.md"
IN_RUST = ["sources", "references", "scale", "methods", "models", "independent"]
IN_PYTHON = ["release", "cliffs", "plans", "routes", "readers", "queries", "bindings"]
ONLY_REAL = ["references", "cliffs", "plans", "routes", "independent", "queries"]


def run(table: str) -> str:
    """Print one benchmark's Markdown as it comes, and return it."""
    command = [str(ROOT / "target" / "release" / "preservers"), table]
    if table in IN_PYTHON:
        command = [sys.executable, str(ROOT / "bench" / f"{table}.py")]
    lines = []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        for line in process.stdout or []:
            print(line, end="", flush=True)
            lines.append(line)
    if process.returncode:
        raise SystemExit(f"the benchmark {table} failed")
    return "".join(lines).strip()


def store(table: str, text: str) -> None:
    """Replace what stands between the marks of one table in the page."""
    before, start, rest = PAGE.read_text().partition(f"<!-- {table} -->\n")
    _, end, after = rest.partition("<!-- end -->")
    PAGE.write_text(f"{before}{start}{text}\n{end}{after}")


def plot(table: str) -> None:
    """Draw the BFS units of the large graphs in the table `sources`."""
    head, _, *body = ([cell.strip() for cell in line.split("|")] for line in table.splitlines())
    rows = [dict(zip(head, cells, strict=True)) for cells in body]
    rows = [row for row in rows if int(row["edges"].replace(",", "")) >= 300_000]
    figure, axes = plt.subplots(figsize=(7, 3.4), layout="constrained")
    for column, marker in [("central source", "o"), ("median source", "s"), ("worst source", "^")]:
        units = [float(row[column]) for row in rows]
        axes.plot(units, [row["graph"] for row in rows], marker, label=column, alpha=0.8)
    axes.set(
        xscale="log", xlabel="time of the first answer at λ = k = 2, in breadth-first searches"
    )
    axes.invert_yaxis()
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    figure.savefig(PAGE.with_suffix(".png"), dpi=110)


def main() -> None:
    known = IN_RUST + IN_PYTHON
    for table in sys.argv[1:] or known:
        if table not in known:
            raise SystemExit(f"there is no table {table}: choose from {', '.join(known)}")
        if table in ONLY_REAL and "FTFLOW_DATA" not in os.environ:
            print(f"{table} is left out: FTFLOW_DATA is not set", file=sys.stderr)
            continue
        text = run(table)
        print()
        store(table, text)
        if table == "sources":
            plot(text)


if __name__ == "__main__":
    main()
