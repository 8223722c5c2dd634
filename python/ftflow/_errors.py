"""Exceptions. The compiled module makes its own through the functions here."""

import os
import re


class Error(ValueError):
    """The input or the options allow no answer. The message gives the cause and the cure."""

    __module__ = "ftflow"


class NotFoundError(Error, KeyError):
    """There is no such node, edge, attribute or risk group."""

    __module__ = "ftflow"

    def __str__(self) -> str:
        # KeyError would put the message in quotes.
        return BaseException.__str__(self)


class FileError(Error):
    """A file's content is damaged, ambiguous or past a limit."""

    __module__ = "ftflow"

    file: str | None = None
    """The file's name, if it is known."""
    line: int | None = None
    """The line, from 1, if the trouble has one."""


_SWITCHES = {
    "--directed": "directed=True",
    "--undirected": "undirected=True",
    "--header": "header=True",
    "--no-header": "header=False",
    "--mark": "mark=True",
    "--no-formula-guard": "no_formula_guard=True",
    "--columns FROM,TO": "columns=(FROM, TO)",
    "--capacity-unit 1": "capacity_unit=1",
    "--columns 1,2": "columns=(1, 2)",
    "--columns 1,3": "columns=(1, 3)",
    "--risk-groups NAME": "risk_groups=NAME",
}
_WITH_VALUE = "capacity|decimal|encoding|failure|format|names|reciprocal|separator|sets-format"
_OTHERS = "capacity-unit|columns|default-capacity|flow|output-format|sheet"
_FLAG = re.compile(
    rf"(?<![\w\"-])(?:({'|'.join(_SWITCHES)})"
    rf"|(?:(?<=pass )|(?<=or ))--({_WITH_VALUE}) (?!with\b)(\w[\w-]*)"
    rf"|--({_WITH_VALUE}|{_OTHERS}))(?![\w-])"
)


def reworded(message: str) -> str:
    """`message` with the command's flags spelled as keywords."""

    def keyword(match: re.Match[str]) -> str:
        switch, valued, value, bare = match.groups()
        if switch:
            return _SWITCHES[switch]
        return (valued or bare).replace("-", "_") + (f'="{value}"' if valued else "=")

    return _FLAG.sub(keyword, message)


def from_request(message: str) -> Error:
    return Error(reworded(message))


def from_name(message: str) -> Error:
    return NotFoundError(reworded(message))


def from_content(message: str, file: str | None = None, line: int | None = None) -> Error:
    error = FileError(reworded(message))
    error.file, error.line = file or None, line
    return error


def from_system(message: str, number: int | None, file: str) -> OSError:
    if number is None:
        return OSError(message)
    # OSError picks its subclass by the number, which on Windows goes in the fourth place.
    return OSError(number, os.strerror(number), file, number)
