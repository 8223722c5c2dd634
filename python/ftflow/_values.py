"""What the values of an attribute mean, for graphs that are held in memory."""

import json
import math
from collections.abc import Callable, Hashable, Iterable
from decimal import Decimal
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import Error
from ._options import LARGEST, Column

Blame: TypeAlias = Callable[[int], str]
"""Says whose value stands at a position, as in "the cost of the edge (1, 2)"."""

T = TypeVar("T")


def is_missing(value: Any) -> bool:
    """Whether `value` is None, or one of the ways in which NumPy and pandas spell that."""
    if isinstance(value, float | np.floating):
        return math.isnan(value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def plain(values: Column) -> list[Any]:
    """`values` as Python's own objects."""
    return values.tolist() if isinstance(values, np.ndarray) else list(values)


def text(value: Any) -> str | None:
    """`value` as a file would hold it."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if is_missing(value):
        return None
    if isinstance(value, bool | list | tuple | dict):
        return json.dumps(value, default=str, skipkeys=True, ensure_ascii=False)
    return str(value)


def texts(values: Column) -> list[str | None]:
    """Each of `values` as a file would hold it."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "iu":
        return list(map(str, values.tolist()))
    return list(map(text, values))


def _each(values: Column, read: Callable[[Any], T], blame: Blame) -> list[T]:
    """Read every value. `read` gets None for a blank, and raises an `Error` that ends a message."""
    results = []
    for position, value in enumerate(plain(values)):
        blank = is_missing(value) or (isinstance(value, str) and not value.strip())
        try:
            results.append(read(None if blank else value))
        except Error as flaw:
            what = "missing;" if blank else f"{value!r}, which"
            raise Error(f"{blame(position)} is {what} {flaw}") from None
    return results


def _number(value: Any) -> Any:
    try:
        number = Decimal(value) if isinstance(value, str) else value
        finite = isinstance(number, int) or math.isfinite(number)
    except (TypeError, ValueError, ArithmeticError):
        raise Error("is not a number") from None
    if not finite:
        raise Error("is not finite; give a large number instead")
    if number < 0:
        raise Error("is negative")
    return number


def _all_below(values: Column, bound: float) -> bool:
    """Whether `values` is an array of numbers from 0 to under `bound`."""
    if not isinstance(values, np.ndarray) or values.dtype.kind not in "iuf":
        return False
    return bool(values.min(initial=0) >= 0 and float(values.max(initial=0)) < bound)


def capacities(values: Column, default: int | None, blame: Blame) -> NDArray[np.uint64]:
    if _all_below(values, 2.0**63):
        whole = np.asarray(values).astype(np.uint64)
        if (whole == values).all():
            return whole

    def read(value: Any) -> int:
        if value is None:
            if default is None:
                raise Error("fill it in, or pass default_capacity=")
            return default
        number = _number(value)
        if number > LARGEST:
            raise Error("is too large; rescale the capacities")
        if number != int(number):
            raise Error("is not a whole number; rescale the capacities, for instance by 1000")
        return int(number)

    return np.array(_each(values, read, blame), np.uint64)


def costs(values: Column, blame: Blame) -> NDArray[np.float64]:
    if _all_below(values, math.inf):
        return np.asarray(values, np.float64)

    def read(value: Any) -> float:
        if value is None:
            raise Error("give every edge a value")
        return float(_number(value))

    return np.array(_each(values, read, blame), np.float64)


def ticks(values: Column, blame: Blame) -> NDArray[np.bool_]:
    def read(value: Any) -> bool:
        meaning = False if value is None else _native.ticked(str(value))
        if meaning is None:
            raise Error("is neither yes nor no; use True or False")
        return meaning

    return np.array(_each(values, read, blame), np.bool_)


def groups(values: Column) -> dict[Hashable, list[int]]:
    """The edges of each risk group. A value is a name, names split by `;`, or a list of names."""
    members: dict[Hashable, list[int]] = {}
    for position, value in enumerate(plain(values)):
        if isinstance(value, str):
            names = [name.strip() for name in value.split(";")]
        else:
            names = list(value) if isinstance(value, Iterable) else [value]
        for name in dict.fromkeys(names):
            if not is_missing(name) and name != "":
                # pandas turns whole numbers into floats in a column with gaps.
                whole = isinstance(name, float) and name.is_integer()
                members.setdefault(int(name) if whole else name, []).append(position)
    return members
