"""The keyword options that several functions share, and their checks."""

import difflib
import operator
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, TypeGuard

import numpy as np
from numpy.typing import NDArray

from ._errors import Error

Path: TypeAlias = str | os.PathLike[str]
Node: TypeAlias = Any
"""Any hashable object."""
Edge: TypeAlias = tuple[Any, ...]
"""`(u, v)`, or `(u, v, key)` in a networkx multigraph."""
Positions: TypeAlias = NDArray[np.uint32]
Column: TypeAlias = Sequence[Any] | NDArray[Any]
Failure: TypeAlias = Literal["link", "unit", "node"]
Disjoint: TypeAlias = Literal["edges", "nodes"]

LARGEST = 2**64 - 1


class Reading(TypedDict, total=False):
    """How to read a graph. `Graph` explains each."""

    capacity: Hashable | Column
    default_capacity: float | None
    capacity_unit: float | None
    directed: bool | None
    undirected: bool | None
    reciprocal: Literal["merge", "keep"] | None
    names: Literal["id", "label"] | None
    columns: Sequence[Hashable] | None
    format: str | None
    separator: str | None
    header: bool | None
    sheet: str | None
    encoding: str | None
    decimal: Literal["point", "comma"] | None
    no_formula_guard: bool
    threads: int | None


class Model(Reading, total=False):
    """What a fault is. `sparsify` explains each."""

    failure: Failure
    disjoint: Disjoint
    risk_groups: Hashable | Column | Mapping[Any, Iterable[Any]]


class Promising(Model, total=False):
    """Whom the promise is made to."""

    target: Node
    targets: Iterable[Node] | os.PathLike[str] | None


class Planning(Promising, total=False):
    """Promises to pairs, and of short routes. `sparsify` explains each."""

    all_pairs: bool
    pairs: Any
    length: Hashable | Column
    stretch: float | None
    within: float | None


def check_keywords(options: Mapping[str, object], known: Iterable[str]) -> None:
    """Refuse a keyword as Python does for a function that lists its own."""
    for name in options.keys() - known:
        near = difflib.get_close_matches(name, {*known, "flow", "faults"} - {name}, 1)
        hint = f"; did you mean {near[0]!r}?" if near else ""
        raise TypeError(f"unexpected keyword argument {name!r}{hint}")


def only(options: Mapping[str, Any], known: Iterable[str]) -> dict[str, Any]:
    """Those of the `known` options that are set."""
    return {name: options[name] for name in known if options.get(name) is not None}


def count(name: str, value: Any, least: int = 0) -> int:
    """A whole number. One too large for 64 bits is as good as the largest that fits."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    number = operator.index(value)
    if number < least:
        raise Error(f"{name} must be at least {least}, not {number}")
    return min(number, LARGEST)


def threads(options: Mapping[str, Any]) -> int | None:
    given = options.get("threads")
    return None if given is None else count("threads", given, 1)


def is_path(value: object) -> TypeGuard[Path]:
    return isinstance(value, str | os.PathLike)


def is_name(value: object) -> bool:
    """Whether `value` names an attribute, rather than listing values."""
    return isinstance(value, str) or not isinstance(value, Iterable)
