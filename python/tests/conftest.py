from pathlib import Path

import pytest

import heavypath as hp

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def tree():
    """The vertices are r, x, A, B, C."""
    return hp.Tree.from_newick("((A:0.1,B:0.2)x:3,C:4)r;")


@pytest.fixture
def graph():
    return hp.EdgeTree.from_edges(["a", "b", "a", "c"], ["b", "c", "c", "d"], [5, 3, 1, 4])


@pytest.fixture
def taxonomy():
    return hp.read(ROOT / "examples" / "taxonomy")


@pytest.fixture
def root(monkeypatch):
    """The checkout, as the working directory."""
    monkeypatch.chdir(ROOT)
    return ROOT
