from pathlib import Path

import numpy as np
import pytest


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def backbone(root):
    return root / "examples" / "backbone.csv"


@pytest.fixture(scope="session")
def sparse_edges():
    """Many of its nodes are weak, so that sources need preservers of their own."""
    return np.random.default_rng(1).integers(0, 600, (2400, 2))
