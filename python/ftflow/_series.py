"""Matching the values of a pandas Series to the edges, by its index."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import Error
from ._inputs import Input, is_a, objects, series_values
from ._notes import note
from ._tables import Table


def aligned(series: Any, held: Input, option: str) -> NDArray[Any]:
    """The values of `series` in the order of the edges of `held`. `option` serves messages."""
    values = series_values(series)
    if not is_a(series, "pandas", "Series"):
        return values
    index, own = series.index, held.index if isinstance(held, Table) else None
    if own is not None and index.equals(own):
        return values
    if own is not None and index.is_unique and own.is_unique and index.nlevels == own.nlevels:
        places = index.get_indexer(own)
        if (places >= 0).all():
            return np.asarray(values.take(places))
    if len(index) and all(isinstance(label, tuple) and len(label) in (2, 3) for label in index):
        return values.take(_by_ends(index.tolist(), held, option))
    if own is not None:
        raise Error(
            f"the index of {option} does not match that of the table; reindex it, or pass its "
            "to_numpy() to go by order"
        )
    counts = index.dtype.kind in "iu"
    if counts and index.is_monotonic_increasing:
        return values
    # An array or a list may well come from the same table, in the same order, as the Series.
    if counts and not isinstance(held, Table) and sorted(index) == list(range(len(held.ends))):
        return np.asarray(values.take(index.argsort()))
    if counts:
        raise Error(
            f"the index of {option} is not in order, and the edges have none; pass its "
            "sort_index() to go by the index, or its to_numpy() to go by order"
        )
    note(f"the index of {option} names no edges, so its values were taken in order")
    return values


def _by_ends(labels: list[tuple[Any, ...]], held: Input, option: str) -> list[int]:
    """For each edge, the place of its `(u, v)` or `(u, v, key)` among `labels`."""
    found = held.nodes.positions(objects([node for label in labels for node in label[:2]]))
    ends = found.reshape(-1, 2)
    keyed = held.shows_keys and all(len(label) == 3 for label in labels)
    if not keyed and np.array_equal(ends, held.ends):
        return list(range(len(labels)))
    places: dict[tuple[Any, ...], list[int]] = {}
    for place, (pair, label) in enumerate(zip(ends.tolist(), labels, strict=True)):
        places.setdefault((*pair, label[2] if keyed else None), []).append(place)
    keys = held.keys if keyed and held.keys is not None else [None] * len(held.ends)
    links = np.broadcast_to(held.links, len(held.ends))
    order = []
    for (tail, head), key, link in zip(held.ends.tolist(), keys, links, strict=True):
        some = places.get((tail, head, key)) or (link and places.get((head, tail, key))) or []
        if len(some) != 1:
            edge = tuple(held.nodes.at([tail, head]))
            raise Error(f"{option} has {len(some)} values for the edge {edge!r}; give it one")
        order.append(some[0])
    return order
