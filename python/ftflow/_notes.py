"""What a user should hear about a call: logged as it happens, and kept with the result."""

import functools
import logging
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from typing import ParamSpec, TypeVar

from ._errors import reworded

_log = logging.getLogger("ftflow")

_gathered: ContextVar[list[str] | None] = ContextVar("notes", default=None)
"""The notes of the call that is running, which each thread has for itself."""


class Noted:
    """A result that carries the notes of the call that made it."""

    # No dataclass field, so that it takes no part in constructors, equality and repr.
    _notes: tuple[str, ...] = ()

    @property
    def notes(self) -> list[str]:
        """Every note of the call that made this, including those on reading its graph."""
        return list(self._notes)


P = ParamSpec("P")
T = TypeVar("T")
N = TypeVar("N", bound=Noted)


def show(message: str) -> None:
    """Log a note. The compiled module calls this from any of its threads."""
    _log.warning("%s", reworded(message))


def keep(messages: Iterable[str]) -> None:
    """Add notes that have been shown to those of the running call."""
    if (gathered := _gathered.get()) is not None:
        gathered.extend(map(reworded, messages))


def note(message: str) -> None:
    """Log a note, and add it to those of the running call."""
    show(message)
    keep([message])


def with_notes(call: Callable[[], T]) -> tuple[T, tuple[str, ...]]:
    """What `call` returns, and its distinct notes. They count for the calls around it too."""
    gathered: list[str] = []
    token = _gathered.set(gathered)
    try:
        result = call()
    finally:
        _gathered.reset(token)
    keep(gathered)
    return result, tuple(dict.fromkeys(gathered))


def noting(function: Callable[P, N]) -> Callable[P, N]:
    """Make `function` leave its notes with its result."""

    @functools.wraps(function)
    def run(*args: P.args, **kwargs: P.kwargs) -> N:
        result, notes = with_notes(lambda: function(*args, **kwargs))
        if notes:
            # The result may be frozen.
            vars(result)["_notes"] = notes
        return result

    return run
