"""Print what a program can rely on in the installed Python package, one fact a line."""

import importlib
import inspect
import typing
from collections.abc import Iterator
from typing import Any

MODULES = ["ftflow", "ftflow.dask", "ftflow.instances"]
# Of the special methods, these are the ones that a caller's syntax depends on.
SPECIAL = ["bool", "call", "contains", "eq", "getitem", "hash", "int", "iter", "len", "str"]


def choices(annotation: Any) -> Iterator[str]:
    """The words in a `Literal`, also one inside a union."""
    if typing.get_origin(annotation) is typing.Literal:
        yield from map(repr, typing.get_args(annotation))
    else:
        for part in typing.get_args(annotation):
            yield from choices(part)


def keyword_facts(name: str, annotation: Any) -> Iterator[str]:
    yield f"takes {name} by name"
    yield from (f"takes {name}={choice}" for choice in choices(annotation))


def function_facts(function: Any) -> Iterator[str]:
    yield "can be called"
    parameters = inspect.signature(function, eval_str=True).parameters.values()
    for place, it in enumerate(it for it in parameters if it.name != "self"):
        if it.kind is it.VAR_KEYWORD:
            # `**options: Unpack[Keywords]` names its keywords in a `TypedDict`.
            for keywords in typing.get_args(it.annotation):
                for name, annotation in typing.get_type_hints(keywords).items():
                    yield from keyword_facts(name, annotation)
        elif it.kind is not it.VAR_POSITIONAL:
            if it.kind is not it.KEYWORD_ONLY:
                yield f"takes {it.name} at position {place}"
            if it.kind is not it.POSITIONAL_ONLY:
                yield from keyword_facts(it.name, it.annotation)
            if it.default is it.empty:
                yield f"needs {it.name}"
            elif it.default is not None:
                yield f"has the default {it.name}={it.default!r}"


def class_facts(path: str, cls: type) -> Iterator[tuple[str, str]]:
    ours = [base for base in cls.__mro__ if base.__module__.startswith("ftflow")]
    for base in cls.__mro__[1:-1]:
        if not base.__name__.startswith("_"):
            yield path, f"is a {base.__name__}"
    for name in SPECIAL:
        if any(vars(base).get(f"__{name}__") for base in ours):
            yield path, f"has __{name}__"
    names = {name for base in ours for name in [*vars(base), *inspect.get_annotations(base)]}
    for name in names - {name for name in names if name.startswith("_")}:
        member = getattr(cls, name, None)
        if inspect.isfunction(member) or inspect.ismethod(member):
            yield from ((f"{path}.{name}", fact) for fact in function_facts(member))
        else:
            yield path, f"has the attribute {name}"
    # Users make only graphs themselves. All other objects come from calls.
    if path == "ftflow.Graph":
        yield from ((path, fact) for fact in function_facts(cls))


def facts() -> Iterator[tuple[str, str]]:
    yield (
        "ftflow.__version__",
        f"is a {type(importlib.import_module('ftflow').__version__).__name__}",
    )
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            path, item = f"{module.__name__}.{name}", getattr(module, name)
            yield path, "is exported"
            if inspect.isclass(item):
                yield from class_facts(path, item)
            elif callable(item):
                yield from ((path, fact) for fact in function_facts(item))


if __name__ == "__main__":
    print(*sorted({f"{subject}: {fact}" for subject, fact in facts()}), sep="\n")
