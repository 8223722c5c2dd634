"""What the values of an attribute mean, for graphs that are held in memory."""

import json
import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from decimal import Decimal
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import Error
from ._notes import note
from ._options import LARGEST, Column, only

Blame: TypeAlias = Callable[[int], str]
"""Says whose value stands at a position, as in "the cost of the edge (1, 2)"."""

T = TypeVar("T")


def is_missing(value: Any) -> bool:
    """Whether `value` is None, or one of the ways in which NumPy and pandas spell that."""
    if isinstance(value, float | np.floating):
        return math.isnan(value)
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant")


def plain(values: Column) -> list[Any]:
    """`values` as Python's own objects."""
    return values.tolist() if isinstance(values, np.ndarray) else list(values)


def text(value: Any) -> str | None:
    """`value` as a file would hold it."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if is_missing(value):
        return None
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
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
    """`value`, if it is a number of at least 0."""
    try:
        is_number = isinstance(value, int) or not math.isnan(value)
    except (TypeError, ValueError, ArithmeticError):
        is_number = False
    if not is_number:
        raise Error("is not a number")
    if value < 0:
        raise Error("is negative")
    return int(value) if isinstance(value, bool) else value


def _all_below(values: Column, bound: float) -> bool:
    """Whether `values` is an array of numbers from 0 to under `bound`."""
    if not isinstance(values, np.ndarray) or values.dtype.kind not in "iuf":
        return False
    return bool(values.min(initial=0) >= 0 and float(values.max(initial=0)) < bound)


def capacities(values: Column, reading: Mapping[str, Any], blame: Blame) -> NDArray[np.uint64]:
    """The capacities under the options `reading`. One without a limit is `LARGEST`."""
    unit = reading.get("capacity_unit")
    if unit is None and _all_below(values, 2.0**63):
        whole = np.asarray(values).astype(np.uint64)
        if (whole == values).all():
            return whole
    from_text = _native.NumberReader(only(reading, ["capacity_unit", "decimal"]))
    from_number = _native.NumberReader(only(reading, ["capacity_unit"]))
    vanished = 0

    def read(value: Any) -> int:
        nonlocal vanished
        if value is None:
            if (value := reading.get("default_capacity")) is None:
                raise Error("fill it in, or pass default_capacity=")
            if value == LARGEST:
                return LARGEST
        if isinstance(value, str):
            capacity = from_text.capacity(value)
            vanished += capacity == 0 and from_text.cost(value) > 0
            return capacity
        number = _number(value)
        if unit is None and number <= LARGEST and number == int(number):
            return int(number)
        # The shortest digits of a float are those that the user wrote: 0.3 is three tenths.
        exact = isinstance(number, int | Decimal | np.number)
        capacity = from_number.capacity(str(number if exact else float(number)))
        vanished += capacity == 0 and bool(number > 0)
        return capacity

    found = np.array(_each(values, read, blame), np.uint64)
    if vanished:
        note(
            f"a capacity of less than one unit counts as 0, on {vanished:,} of the edges; "
            "a smaller capacity_unit= keeps it"
        )
    return found


def costs(values: Column, reading: Mapping[str, Any], blame: Blame) -> NDArray[np.float64]:
    if _all_below(values, math.inf):
        return np.asarray(values, np.float64)
    from_text = _native.NumberReader(only(reading, ["decimal"]))

    def read(value: Any) -> float:
        if value is None:
            raise Error("give every edge a value")
        if isinstance(value, str):
            return from_text.cost(value)
        if _number(value) == math.inf:
            raise Error("is not finite; give a large number instead")
        return float(value)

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
            names: list[Any] = _native.list_items(value)
        else:
            names = list(value) if isinstance(value, Iterable) else [value]
        for name in dict.fromkeys(names):
            if not is_missing(name) and name != "":
                # pandas turns whole numbers into floats in a column with gaps.
                whole = isinstance(name, float) and name.is_integer()
                members.setdefault(int(name) if whole else name, []).append(position)
    for name, positions in members.items():
        if name in _native.SHEET_ERRORS:
            raise Error(f"the risk group of edge {positions[0]} is {name}; correct or clear it")
    doubts = (_native.doubt_about_group(name) for name in members if isinstance(name, str))
    if doubt := next(filter(None, doubts), None):
        note(doubt)
    return members
