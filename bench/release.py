"""Time the jobs of the table `sources` beside a build of the first release, and print Markdown.

Run it after `cargo build --release`, in a clone with its history. The two builds take turns at
each job, so that both meet the same disturbances. By default each has one thread and the measure
is processor time, which suits a busy machine; `--clock` uses all cores and the time on the clock.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tarfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "d053eed"
FOLDER = ROOT / "target" / "bench" / RELEASE
BINARY = Path("target", "release", "turns")
# A job runs at least so often, and then again until it has had so many seconds or runs.
LEAST_RUNS, ENOUGH_SECONDS, MOST_RUNS = 3, 0.2, 15
COLUMNS = [
    "central source",
    "median source",
    "worst source",
    "two uplinks",
    "λ = 8, k = 3",
    "verify",
]

Job = tuple[str, str]
"""A graph and a kind of job, as `turns.rs` names them."""


def unpack() -> None:
    """Put the release's source into its folder."""
    if not (FOLDER / "Cargo.toml").exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        archive = FOLDER / "source.tar"
        subprocess.run(["git", "archive", "-o", archive, RELEASE], cwd=ROOT, check=True)
        with tarfile.open(archive) as files:
            files.extractall(FOLDER, filter="data")


def build(binary: str) -> None:
    """Build one of the release's programs."""
    command = ["cargo", "build", "--quiet", "--release", "--target-dir", "target", "--bin", binary]
    subprocess.run(command, cwd=FOLDER, check=True)


def build_release() -> None:
    """Build today's timer against the release's library."""
    unpack()
    ours, theirs = (root / "crates" / "ftflow-bench" for root in (ROOT, FOLDER))
    shutil.rmtree(theirs)
    shutil.copytree(ours, theirs)
    for name, later in [
        ("Cargo.toml", ', features = ["clp"]'),
        ("src/bin/turns.rs", ".quick(true)"),
    ]:
        text = (ours / name).read_text(encoding="utf-8")
        (theirs / name).write_text(text.replace(later, ""), encoding="utf-8")
    build("turns")


class Timer:
    """One build's `turns`."""

    def __init__(self, root: Path, by_clock: bool) -> None:
        self.by_clock = by_clock
        threads = {} if by_clock else {"RAYON_NUM_THREADS": "1"}
        pipe, env = subprocess.PIPE, os.environ | threads
        self.process = subprocess.Popen(
            [root / BINARY], stdin=pipe, stdout=pipe, env=env, encoding="utf-8"
        )

    def say(self, line: str) -> None:
        print(line, file=self.process.stdin, flush=True)

    def hear(self) -> list[str]:
        """The cells of its next line. There are none after the last job."""
        assert self.process.stdout
        line = self.process.stdout.readline().strip()
        if not line and self.process.wait():
            sys.exit("a timer failed")
        return line.split("\t") if line else []

    def run(self) -> tuple[float, int]:
        """The seconds and the kept edges of the current job."""
        self.say("run")
        clock, processor, kept = self.hear()
        return float(clock if self.by_clock else processor), int(kept)


def take_turns(timers: list[Timer]) -> Iterator[tuple[Job, list[tuple[float, int]]]]:
    """Each job, with each timer's best run."""
    while job := timers[0].hear():
        assert all(timer.hear() == job for timer in timers[1:])
        rounds: list[list[tuple[float, int]]] = []
        while len(rounds) < LEAST_RUNS or (
            len(rounds) < MOST_RUNS and sum(runs[0][0] for runs in rounds) < ENOUGH_SECONDS
        ):
            rounds.append([timer.run() for timer in timers])
        yield (job[0], job[1]), [min(runs) for runs in zip(*rounds, strict=True)]
        for timer in timers:
            timer.say("next")


def figures(seconds: dict[str, list[float]]) -> dict[str, float]:
    """One build's time for each column, given its times on one graph by kind of job."""
    sampled = seconds["random source"]
    summary = {"median source": statistics.median(sampled), "worst source": max(sampled)}
    return {kind: times[0] for kind, times in seconds.items()} | summary


def main() -> None:
    if sys.argv[1:] not in ([], ["--clock"]):
        sys.exit("usage: release.py [--clock]")
    by_clock = bool(sys.argv[1:])
    build_release()
    seconds: dict[str, list[dict[str, list[float]]]]
    seconds = defaultdict(lambda: [defaultdict(list), defaultdict(list)])
    growth: dict[str, list[int]] = defaultdict(list)
    for (graph, kind), runs in take_turns([Timer(root, by_clock) for root in (ROOT, FOLDER)]):
        for times, (best, _) in zip(seconds[graph], runs, strict=True):
            times[kind].append(best)
        growth[graph].append(runs[0][1] - runs[1][1])

    measure = "time on the clock, on all cores" if by_clock else "processor time, on one thread"
    print(f"The measure is {measure}, and the best of at least {LEAST_RUNS} runs.\n")
    print(f"| graph | {' | '.join(COLUMNS)} | most extra edges |")
    print("|---" * (len(COLUMNS) + 2) + "|")
    for graph, builds in seconds.items():
        today, release = map(figures, builds)
        cells = [f"{today[it] / release[it]:.2f}×" if it in today else "" for it in COLUMNS]
        print(f"| {graph} | {' | '.join(cells)} | {max(growth[graph]):,} |")


if __name__ == "__main__":
    main()
