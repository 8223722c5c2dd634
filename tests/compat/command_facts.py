"""Print what a script can rely on in the command whose path is the argument, one fact a line.

The flags come from its help. Exit statuses and JSON fields come from running `command-lines.txt`.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
BINARY = Path(sys.argv[1]).resolve()
# A flag's entry in the help, with the lines indented further that go on describing it.
FLAG = re.compile(
    r"^  (?:(-\w), |    )(--[\w-]+)((?: <[^>]+>)*)(\.\.\.)?(.*(?:\n {7,}.*)*)", re.MULTILINE
)
KINDS = {bool: "true or false", int: "a whole number", float: "a number", str: "a string"}
KINDS |= {list: "a list", dict: "an object", type(None): "null"}


def flag_facts(command: list[str]) -> Iterator[str]:
    """The flags of a command and of those below it."""
    text = subprocess.check_output([BINARY, *command, "-h"], encoding="utf-8")
    subject = " ".join(["ftflow", *command])
    for short, flag, values, more, description in FLAG.findall(text):
        arity = f"{values.count('<')}{' or more' if more else ''}"
        yield f"{subject} {flag}: takes {arity} value{'' if arity == '1' else 's'}"
        if short:
            yield f"{subject} {flag}: is also {short}"
        description = " ".join(description.split())
        # A default of several words is a description, which may be reworded.
        for default in re.findall(r"\[default: (\w+)\]", description):
            yield f"{subject} {flag}: has the default {default}"
        for words in re.findall(r"\[possible values: (.*?)\]", description):
            yield from (f"{subject} {flag}: takes {word}" for word in words.split(", "))
    listed = text.partition("Commands:\n")[2].partition("\n\n")[0]
    for name in re.findall(r"^  ([\w-]+)", listed, re.MULTILINE):
        if name != "help":
            yield from flag_facts([*command, name])


def field_facts(path: str, value: Any) -> Iterator[str]:
    """The kind of a JSON value, and of all that it holds."""
    if path:
        yield f"{path} is {KINDS[type(value)]}"
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from field_facts(f"{path}.{key}", inner)
    elif isinstance(value, list):
        for inner in value:
            yield from field_facts(f"{path}[]", inner)


def run_facts(folder: Path) -> Iterator[str]:
    shutil.copytree(HERE / "inputs", folder, dirs_exist_ok=True)
    for line in (HERE / "command-lines.txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            words = line.split()
            done = subprocess.run(
                [BINARY, *words],
                cwd=folder,
                capture_output=True,
                stdin=subprocess.DEVNULL,
                check=False,
            )
            yield f"{line}: exits with {done.returncode}"
            if "--json" in words and done.stdout:
                yield from (f"{line}: {it}" for it in field_facts("", json.loads(done.stdout)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(*sorted({*flag_facts([]), *run_facts(Path(scratch))}), sep="\n")
