"""What `sparsify` and `augment` share: the options of the search, and the files that they write."""

import os
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native, _values
from ._errors import Error
from ._file import File
from ._graph import Graph
from ._kept import all_copies
from ._options import Path, Positions, is_name, is_path


def check_time_limit(seconds: float | None) -> None:
    if seconds is not None and not seconds >= 0:
        raise Error(f"time_limit must be a number of seconds, 0 or more, not {seconds!r}")


def check_outputs(
    graph: Graph,
    output: Path | None,
    output_format: str | None,
    mark: bool,
    report: Path | None,
    inputs: Iterable[Any],
) -> None:
    """Fail before the search if a file cannot be written, or would replace one of the `inputs`."""
    if output is not None:
        graph._check_output(output)
        graph._named.check_format(output, (output_format, mark, False, None))
    if report is not None:
        graph._check_output(report, exact_names=False)
        if output is not None and os.path.realpath(output) == os.path.realpath(report):
            raise Error(f"{report} is both output= and report=; give each its own file")
    files = [given for given in inputs if is_path(given)]
    for path in (output, report):
        if path is not None:
            _native.check_output(path, files, False)


def find_keep(graph: Graph, keep: Any) -> Positions:
    if keep is None:
        return np.empty(0, np.uint32)
    if not is_name(keep):
        return all_copies(graph, keep)
    if isinstance(graph._input, File):
        return graph._core.marked(str(keep))
    return all_copies(graph, _values.ticks(graph._column(keep, "keep"), graph._blame("mark")))


def find_costs(graph: Graph, cost: Any) -> NDArray[np.float64] | None:
    if cost is None:
        return None
    if is_name(cost) and isinstance(graph._input, File):
        return graph._core.costs(str(cost))
    return _values.costs(graph._column(cost, "cost"), graph._options, graph._blame("cost"))
