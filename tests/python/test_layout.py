"""No two files import each other, directly or round a longer cycle, and neither do two folders.

This reads the source only, so it needs no build.
"""

import ast
import graphlib
import re
from collections.abc import Iterator
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CRATES = sorted(path.parent.name for path in ROOT.glob("crates/*/Cargo.toml"))

Module = tuple[str, ...]
"""A module's path, such as `("graph", "named")`. The root is `()`."""
Imports = dict[Module, set[Module]]
"""For each file, the files that define what it uses."""

NOT_CODE = re.compile(
    r"""//[^\n]* | /\*.*?\*/ | \bb?r(\#*)".*?"\1 | "(?:[^"\\]|\\.)*" | '(?:[^'\\]|\\.)'""",
    re.DOTALL | re.VERBOSE,
)
INLINE_MODULE = re.compile(r"(#\[cfg\(test\)\]\s*)?(?:pub(?:\([^)]*\))?\s+)?\bmod\s+\w+\s*\{")
USE = re.compile(r"\buse\s+([\w{][^;]*);")
PATH = re.compile(r"(?<![\w:])\w+(?:::\w+)+")


def rust_code(source: str) -> str:
    """`source` without comments, strings and test modules."""
    code = NOT_CODE.sub(" ", source)
    while found := INLINE_MODULE.search(code):
        end, depth = found.end(), 1
        while depth:
            depth += {"{": 1, "}": -1}.get(code[end], 0)
            end += 1
        # Any other inline module counts as part of its file, which is its `super`.
        inside = re.sub(r"(?<!::)\bsuper::", "self::", code[found.end() : end - 1])
        code = code[: found.start()] + ("" if found[1] else inside) + code[end:]
    return code


def use_paths(tree: str) -> Iterator[tuple[str, Module]]:
    """Each name that a `use` brings in, with its path. A glob has the name `*`."""
    prefixes: list[list[str]] = [[]]
    for text, mark in re.findall(r"([^{},]*)([{},]|$)", tree):
        path, _, alias = text.strip().partition(" as ")
        words = re.findall(r"\w+|\*", path)
        if mark == "{":
            prefixes.append(prefixes[-1] + words)
            continue
        if words:
            whole = prefixes[-1] + (words if words != ["self"] else [])
            yield alias.strip() or whole[-1], tuple(word for word in whole if word != "*")
        if mark == "}":
            prefixes.pop()


class Crate:
    """The files of a Rust library, and where the paths in them lead."""

    def __init__(self, source: Path) -> None:
        self.code: dict[Module, str] = {}
        for file in source.rglob("*.rs"):
            parts = file.relative_to(source).with_suffix("").parts
            module = parts[:-1] if parts[-1] == "mod" or parts == ("lib",) else parts
            self.code[module] = rust_code(file.read_text(encoding="utf-8"))
        for module, code in list(self.code.items()):
            for name in re.findall(r"#\[cfg\(test\)\]\s*(?:pub\S*\s+)?mod\s+(\w+);", code):
                self.code.pop((*module, name), None)
        self.uses = {
            module: [pair for tree in USE.findall(code) for pair in use_paths(tree)]
            for module, code in self.code.items()
        }

    def defines(self, module: Module, name: str) -> bool:
        item = rf"\b(?:fn|struct|enum|union|trait|type|const|static)\s+{name}\b"
        return re.search(item, self.code[module]) is not None

    def resolve(self, module: Module, path: Module) -> Module | None:
        """The file that defines `path` as `module` spells it. None if another crate does."""
        first, rest = path[0], path[1:]
        if first in ("crate", "self", "super"):
            start = {"crate": (), "self": module, "super": module[:-1]}[first]
        elif (*module, first) in self.code:
            start = (*module, first)
        else:
            for name, origin in self.uses[module]:
                if name == first and origin[0] != first:
                    return self.resolve(module, origin + rest)
            return None
        return self.inside(start, rest)

    def inside(self, module: Module, path: Module) -> Module | None:
        """The file that defines `module::path`, past any re-exports."""
        if not path:
            return module
        # A function may have the name of its module, as in `pub use read::read`.
        is_module = (*module, path[0]) in self.code or path[0] == "super"
        if is_module or any(name == path[0] for name, _ in self.uses[module]):
            return self.resolve(module, path)
        globs = [self.resolve(module, origin) for name, origin in self.uses[module] if name == "*"]
        homes = [it for it in (module, *globs) if it is not None and self.defines(it, path[0])]
        return homes[0] if homes else module

    def imports(self) -> Imports:
        found: Imports = {}
        for module, code in self.code.items():
            paths = [path for _, path in self.uses[module]]
            paths += [tuple(path.split("::")) for path in PATH.findall(USE.sub("", code))]
            homes = (self.resolve(module, path) for path in paths if path)
            found[module] = {home for home in homes if home is not None}
        return found


def python_imports(package: Path) -> Imports:
    """Imports inside functions and under `TYPE_CHECKING` count too."""
    files = {file.stem: file for file in package.glob("*.py")}
    found: Imports = {}
    for name, file in files.items():
        paths = []
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                start = ".".join(filter(None, [package.name if node.level else "", node.module]))
                paths += [f"{start}.{alias.name}".split(".") for alias in node.names]
            elif isinstance(node, ast.Import):
                paths += [[*alias.name.split("."), ""] for alias in node.names]
        used = {path[1] for path in paths if path[0] == package.name}
        # A stub stands for a compiled module, which imports nothing.
        used = {it for it in used if not (package / f"{it}.pyi").exists()}
        found[(name,)] = {(it if it in files else "__init__",) for it in used}
    return found


def cycle(imports: Imports, depth: int | None = None) -> list[str]:
    """A cycle among the files, or among the folders at `depth`. It is empty if there is none."""
    order: graphlib.TopologicalSorter[Module] = graphlib.TopologicalSorter()
    for module, used in imports.items():
        order.add(module[:depth], *({home[:depth] for home in used} - {module[:depth]}))
    try:
        order.prepare()
    except graphlib.CycleError as error:
        return ["::".join(module) or "the root" for module in reversed(error.args[1])]
    return []


@pytest.mark.parametrize("depth", [None, 1], ids=["files", "folders"])
@pytest.mark.parametrize("crate", CRATES)
def test_a_crate_has_no_cycle(crate: str, depth: int | None) -> None:
    found = cycle(Crate(ROOT / "crates" / crate / "src").imports(), depth)
    assert not found, " uses ".join(found)


def test_the_python_package_has_no_cycle() -> None:
    found = cycle(python_imports(ROOT / "python" / "ftflow"))
    assert not found, " uses ".join(found)


def written(folder: Path, files: dict[str, str]) -> Path:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.mark.parametrize(
    ("low", "among_files", "among_folders"),
    [
        ("", set(), set()),
        ("use crate::High;", {"a::low", "b::high"}, {"a", "b"}),
        ("use crate::{b::{self, other::Other as O}};", {"a::low", "b", "b::high"}, {"a", "b"}),
        ("fn f() { crate::b::High::new(); }", {"a::low", "b::high"}, {"a", "b"}),
        ("use super::super::b::other::Other;", set(), {"a", "b"}),
        ("use super::SHARED;", {"a", "a::low"}, set()),
        ("use super::*;", {"a", "a::low"}, set()),
        ('// crate::High\nconst A: &str = "crate::High";', set(), set()),
        ("#[cfg(test)]\nmod tests { use crate::High; fn f() { '}'; } }", set(), set()),
    ],
)
def test_rust_cycles_are_found(
    tmp_path: Path, low: str, among_files: set[str], among_folders: set[str]
) -> None:
    files = {
        "lib.rs": "mod a; mod b; pub use b::High;",
        "a/mod.rs": "mod low; pub use low::Low; const SHARED: u8 = 1;",
        "a/low.rs": "pub struct Low;\n" + low,
        "b/mod.rs": "mod high; pub mod other; pub use high::High;",
        "b/high.rs": "use crate::a::Low; pub struct High(Low);",
        "b/other.rs": "pub struct Other;",
    }
    imports = Crate(written(tmp_path, files)).imports()
    assert (set(cycle(imports)), set(cycle(imports, 1))) == (among_files, among_folders)


@pytest.mark.parametrize("line", ["from .a import x", "from . import a", "import package.a"])
def test_python_cycles_are_found(tmp_path: Path, line: str) -> None:
    files = {"a.py": "from .b import f", "b.py": f"def f():\n    {line}"}
    assert set(cycle(python_imports(written(tmp_path / "package", files)))) == {"a", "b"}
