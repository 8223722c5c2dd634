"""The examples in the docstrings and in the manual."""

import doctest
import importlib
import pkgutil
import re
import shutil
from pathlib import Path

import ftflow
import pytest

MODULES = ["ftflow", *(f"ftflow.{it.name}" for it in pkgutil.iter_modules(ftflow.__path__))]


def run(tests):
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for test in tests:
        runner.run(test)
    assert runner.failures == 0
    return runner.tries


def test_docstrings():
    finder, tests = doctest.DocTestFinder(), []
    for module in map(importlib.import_module, MODULES):
        tests += finder.find(module, extraglobs=vars(ftflow))
    assert run(tests) > 20


@pytest.mark.parametrize("page", ["python.md", "cluster.md"])
def test_manual(page, root):
    shutil.copytree(root / "examples", "examples")
    text = re.sub("^```.*$", "", Path(root, "docs", page).read_text(), flags=re.MULTILINE)
    assert run([doctest.DocTestParser().get_doctest(text, {}, page, page, 0)]) > 5
