"""Prune a network so that it keeps its flow after any k failures.

>>> import ftflow
>>> edges = [("s", "a"), ("s", "b"), ("s", "c"), ("a", "t"), ("b", "t"), ("c", "t")]
>>> result = ftflow.sparsify(edges, "s", flow=1, faults=1)
>>> result.kept, result.optimal
(5, True)
>>> ftflow.verify(edges, result.graph, "s", flow=1, faults=1).valid
True

`Graph` lists what may be passed as a graph. `ftflow.dask` spreads work over a cluster.
"""

from . import _native, instances
from ._audit import Audit, Exposure, Threat, audit
from ._augment import Augmentation, augment
from ._errors import Error, FileError, NotFoundError
from ._graph import Graph, read, write
from ._index import Index, batch, index, query
from ._promise import Faults
from ._query import Flow
from ._sparsify import Preserver, sparsify
from ._verify import Explanation, Verdict, explain, verify

__version__: str = _native.VERSION

__all__ = [
    "Audit",
    "Augmentation",
    "Error",
    "Explanation",
    "Exposure",
    "Faults",
    "FileError",
    "Flow",
    "Graph",
    "Index",
    "NotFoundError",
    "Preserver",
    "Threat",
    "Verdict",
    "audit",
    "augment",
    "batch",
    "explain",
    "index",
    "instances",
    "query",
    "read",
    "sparsify",
    "verify",
    "write",
]
