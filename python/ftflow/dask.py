"""Work that outgrows one machine, on a Dask cluster. It needs `pip install "ftflow[dask]"`.

Each function runs on `client`, else on Dask's current client, else on a cluster that it starts on
this machine's loopback address and stops again. A script that lets it start one needs the usual
`if __name__ == "__main__":` guard. The graph goes once to each worker, also to one that joins
later, and the tasks of a lost worker run again elsewhere.
"""

import contextlib
import dataclasses
import functools
import hashlib
import itertools
import os
import pathlib
import uuid
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar, Unpack

import numpy as np
from numpy.typing import NDArray

try:
    import distributed
except ImportError as error:
    raise ImportError('ftflow.dask needs Dask: pip install "ftflow[dask]"') from error

from . import _native
from ._errors import FileError
from ._graph import Graph, prepare
from ._index import Index, build, index_for, source_positions
from ._notes import note, noting
from ._options import Model, Node, Path, Reading, check_keywords, count, threads
from ._promise import Promise, promise_from
from ._query import AskingGraph, Scene, batch_cells

__all__ = ["batch", "index", "sweep"]

T = TypeVar("T")

_TASKS_PER_THREAD = 4
"""Enough to even out the load, and to lose little with a worker."""

_MOST_ROWS = 1 << 20
"""The queries of one task: some tens of megabytes to send."""


class _Cargo(distributed.WorkerPlugin):
    """What all tasks of a call need. Unlike scattered data, it outlives any worker."""

    def __init__(self, content: Any) -> None:
        self.content = content


def _sweeper(owner: str, cargo: str) -> distributed.SchedulerPlugin:
    """What removes `cargo` from the cluster if the client `owner` goes without doing so."""

    # A class within a function travels whole, so the scheduler needs no ftflow.
    class Sweeper(distributed.SchedulerPlugin):
        name = f"{cargo}-sweeper"

        def remove_client(self, scheduler: Any, client: str) -> None:
            if client == owner:
                scheduler.remove_plugin(self.name)
                if cargo in scheduler.worker_plugins:
                    scheduler.loop.add_callback(scheduler.unregister_worker_plugin, None, cargo)

    return Sweeper()


def _task(name: str, job: Callable[[Any, Any], T], piece: Any) -> T:
    cargo: Any = distributed.get_worker().plugins[name]
    return job(cargo.content, piece)


@contextlib.contextmanager
def _connected(client: distributed.Client | None) -> Iterator[distributed.Client]:
    if client is None:
        with contextlib.suppress(ValueError):
            client = distributed.default_client()
    if client is not None:
        yield client
        return
    cluster = distributed.LocalCluster(
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    )
    with cluster, distributed.Client(cluster, set_as_default=False) as own:
        yield own


def _task_count(client: distributed.Client) -> int:
    # A cluster that grows on demand may have no worker yet.
    return _TASKS_PER_THREAD * max(sum(client.nthreads().values()), 4)


def _run(
    client: distributed.Client,
    cargo: Any,
    job: Callable[[Any, Any], T],
    pieces: Sequence[Any],
    deliver: Callable[[int, T], object],
) -> None:
    """Run `job(cargo, piece)` for each piece, and deliver each result with its number when done."""
    name = f"ftflow-{uuid.uuid4().hex}"
    numbers: dict[Any, int] = {}
    try:
        client.register_plugin(_sweeper(client.id, name))
        client.register_plugin(_Cargo(cargo), name=name)
        waiting, running = iter(enumerate(pieces)), distributed.as_completed(loop=client.loop)

        def submit(how_many: int) -> None:
            for number, piece in itertools.islice(waiting, how_many):
                # Dask would search an argument for further tasks, item by item.
                call = functools.partial(_task, name, job, piece)
                future = client.submit(call, key=f"{name}-{number}")
                numbers[future] = number
                running.add(future)

        # Only so many at a time, so that the scheduler never holds a whole large table.
        submit(_task_count(client))
        for future in running:
            result = future.result()
            deliver(numbers.pop(future), result)
            future.release()
            submit(1)
    finally:
        # Whatever stopped the work may have stopped the cluster, and is the error to show.
        with contextlib.suppress(Exception):
            client.cancel(list(numbers))
            client.unregister_worker_plugin(name)
        with contextlib.suppress(Exception):
            client.unregister_scheduler_plugin(f"{name}-sweeper")


def _build_shard(cargo: tuple[Graph, Promise, int], sources: NDArray[np.int64]) -> bytes:
    graph, promise, threads = cargo
    promise = dataclasses.replace(promise, sources=sources.tolist())
    return build(graph, promise, "shard", threads)._native.to_bytes()


def _finished(folder: pathlib.Path, prefix: str) -> Iterator[Index]:
    """The sound shards of this build. A damaged one is deleted, and so built again."""
    for path in sorted(folder.glob(f"{prefix}-*.ftx")):
        try:
            shard = Index.open(path)
            shard.check()
        except FileError as damage:
            note(f"building {path.name} again: {damage}")
            path.unlink()
        else:
            yield shard


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"".join(parts)).hexdigest()[:16]


@noting
def index(
    graph: Any,
    output: Path,
    *,
    flow: int = 1,
    faults: int = 1,
    sources: Iterable[Node] | os.PathLike[str] | None = None,
    shards: int | None = None,
    client: distributed.Client | None = None,
    **options: Unpack[Model],
) -> Index:
    """Build a per-source index in shards, merge them, and save the result to `output`.

    The file equals that of `ftflow.index(graph, per_source=True)`, whose arguments these are.
    Finished shards wait on this machine in the folder `<output>.shards`. If the build stops, the
    same call resumes from them, with any number of workers; when it is done they are deleted.

    Args:
        shards: into how many tasks to deal the sources; by default four for each of the cluster's
            threads. Each shard repeats the part that sources share, in time and in size.
        threads: the threads of one task; by default 1.
    """
    check_keywords(options, Model.__optional_keys__)
    shards = None if shards is None else count("shards", shards, 1)
    whole = prepare(graph, options)
    whole._check_output(output, index=True)
    wanted = np.unique(np.array(source_positions(whole, sources), np.int64))
    promise = promise_from([], whole, {**options, "flow": flow, "faults": faults})
    # Shards of another graph, other options, other sources or another release get other names.
    plain = build(whole, promise, "plain", None)._native.to_bytes()
    prefix = _digest(_native.VERSION.encode(), wanted.tobytes(), plain)
    folder = pathlib.Path(f"{os.fspath(output)}.shards")
    folder.mkdir(exist_ok=True)

    left = wanted
    for shard in _finished(folder, prefix):
        left = left[~shard._native.sources()[left]]
    if len(left):
        with _connected(client) as connected:
            parts = min(shards or _task_count(connected), len(left))
            pieces = [left[part::parts] for part in range(parts)]

            def save(number: int, content: bytes) -> None:
                name = f"{prefix}-{_digest(pieces[number].tobytes())}.ftx"
                _native.Index.from_bytes(content).save(folder / name)

            _run(connected, (whole, promise, threads(options) or 1), _build_shard, pieces, save)

    paths = sorted(folder.glob(f"{prefix}-*.ftx"))
    if paths:
        merged = _native.Index.merge([_native.Index.open(path) for path in paths])
    else:
        merged = build(whole, promise, "shard", None)._native
    merged.save(output)
    for path in paths:
        path.unlink()
    with contextlib.suppress(OSError):
        folder.rmdir()
    return Index(merged, whole._input.nodes, whole)


def _answer(cargo: tuple[Index, Scene, int], piece: tuple[int, Any]) -> NDArray[np.int64]:
    (found, scene, threads), (first, cells) = cargo, piece
    return found._native.batch(scene, cells.ravel(), cells.shape[1], first, threads)


def batch(
    graph: Any,
    queries: Any,
    *,
    faults: int = 2,
    client: distributed.Client | None = None,
    **options: Unpack[AskingGraph],
) -> NDArray[np.int64]:
    """Answer a large table of what-if queries as `ftflow.batch` does, in pieces.

    `graph` may be an index. `queries` is an array, a pandas table or a list of rows. `threads` are
    those of one task, by default 1.
    """
    found, asking = index_for(graph, options, faults)
    scene, cells = found._scene(asking), batch_cells(queries, found._nodes)
    flows = np.empty(len(cells), np.int64)
    with _connected(client) as connected:
        rows = min(len(cells) // _task_count(connected) + 1, _MOST_ROWS)
        pieces = [(first, cells[first : first + rows]) for first in range(0, len(cells), rows)]

        def place(number: int, values: NDArray[np.int64]) -> None:
            flows[number * rows :][: len(values)] = values

        # The workers need no names.
        cargo = Index(found._native), scene, threads(options) or 1
        _run(connected, cargo, _answer, pieces, place)
    return flows


def _visit(cargo: tuple[Graph, Callable[[Graph, Node], T]], sources: list[int]) -> list[T]:
    graph, function = cargo
    return [function(graph, source) for source in graph._input.nodes.at(sources)]


def sweep(
    function: Callable[[Graph, Node], T],
    graph: Any,
    sources: Iterable[Node] | os.PathLike[str] | None = None,
    *,
    client: distributed.Client | None = None,
    **options: Unpack[Reading],
) -> dict[Node, T]:
    """Call `function(graph, source)` for each of `sources`, by default all nodes.

    The function gets the graph as an `ftflow.Graph`, read with `options`. It should return little:
    a `Preserver` or an `Audit` brings its whole graph back with it. Returns the results by source.
    """
    check_keywords(options, Reading.__optional_keys__)
    whole = prepare(graph, options)
    chosen = source_positions(whole, sources)
    results: dict[int, T] = {}
    with _connected(client) as connected:
        parts = min(_task_count(connected), len(chosen))
        pieces = [chosen[part::parts] for part in range(parts)]

        def place(number: int, values: list[T]) -> None:
            results.update(zip(pieces[number], values, strict=True))

        _run(connected, (whole, function), _visit, pieces, place)
    return dict(zip(whole._input.nodes.at(chosen), map(results.__getitem__, chosen), strict=True))
