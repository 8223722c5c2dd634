"""Finding edges by their ends."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._options import Positions


class Pairs:
    """The edges of a graph, sorted by kind and ends."""

    def __init__(self, ends: Positions, links: NDArray[np.bool_], nodes: int) -> None:
        self._nodes = nodes
        tails, heads = ends.T.astype(np.int64)
        codes = np.where(links, self._code(tails, heads, True), self._code(tails, heads, False))
        self._order = codes.argsort(kind="stable")
        self._codes = codes[self._order]

    def _code(self, tails: Any, heads: Any, link: bool) -> Any:
        if link:
            return -1 - self._code(np.minimum(tails, heads), np.maximum(tails, heads), False)
        return tails * self._nodes + heads

    def _span(self, tails: Any, heads: Any, link: bool) -> tuple[Any, Any]:
        """Where the links, or else the one-way edges, between these ends lie in `_order`."""
        code = self._code(tails, heads, link)
        return self._codes.searchsorted(code), self._codes.searchsorted(code, "right")

    def has_repeats(self) -> bool:
        """Whether two edges have the same kind and ends."""
        return bool((self._codes[1:] == self._codes[:-1]).any())

    def between(self, tail: int, head: int) -> list[int]:
        """The edges that lead from `tail` to `head`: one-way ones, then links."""
        spans = (self._span(np.int64(tail), np.int64(head), link) for link in (False, True))
        return [edge for start, end in spans for edge in self._order[start:end].tolist()]
