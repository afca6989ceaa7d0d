"""The kinds of argument, and the forms and types of answers."""

import array
import tracemalloc
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_array_equal

import heavypath as hp

INTEGERS = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", ">i4", np.longlong, object]


def line(count):
    """A path, on which the LCA is the smaller number."""
    return hp.Tree.from_parents(np.arange(count) - 1)


@pytest.mark.parametrize("dtype", INTEGERS)
def test_every_integer_type(dtype):
    a, b = np.random.default_rng(1).integers(100, size=(2, 10_000))
    assert_array_equal(line(100).lca(a.astype(dtype), b), np.minimum(a, b))
    assert_array_equal(line(100).ancestor(99, a.astype(dtype)), 99 - a)
    parents, weights = np.array([[0, 0, 1], [0, 5, 7]]).astype(dtype)
    assert hp.Tree.from_parents(parents, weights).distance(parents[2], parents[0]) == 5


def test_strides_and_broadcasting():
    tree, cube = line(100), np.random.default_rng(1).integers(100, size=(30, 31, 32))
    cube.flags.writeable = False
    packed = np.zeros(5000, [("flag", "u1"), ("vertex", "i8")])
    packed["vertex"] = cube.ravel()[:5000]
    for a, b in [
        (cube[::-1, ::2], cube[:, ::-2, ::-1]),
        (cube.T, cube[0].T[:, :, None]),
        (np.asfortranarray(cube), 7),
        (cube.ravel()[::3], np.broadcast_to(np.int8(5), 9920)),
        (packed["vertex"], np.array(50)),
        (np.array(3), np.array(4)),
        (cube[:, :0], cube[0, 0]),
        ([], []),
    ]:
        assert_array_equal(tree.lca(a, b), np.minimum(a, b))
        assert tree.distance(a, b).shape == tree.path(a, b).shape == np.broadcast(a, b).shape
        assert_array_equal(tree.distance(a, b), np.abs(np.subtract(a, b)))


@pytest.mark.parametrize("dtype", ["i8", "i4", "u4", "u2"])
def test_arrays_are_not_copied(dtype):
    tree, both = line(1000), np.zeros((500_000, 2), dtype)
    column = pd.Series(both[:, 1])
    tracemalloc.start()
    found = tree.lca(both[:, 0], column)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert found.nbytes <= peak < found.nbytes + 100_000


@pytest.mark.parametrize(
    "make",
    [list, tuple, iter, np.array, pd.Series, pd.Index, pd.array, pd.Categorical, pl.Series],
)
def test_lists_and_columns(tree, make):
    assert tree.lca(make([2, 4]), 3).tolist() == [1, 0]
    assert tree.lca(make(["A", "C"]), "B").tolist() == ["x", "r"]
    assert tree.ids(make(["A", "C"])).tolist() == [2, 4]
    graph = hp.EdgeTree.from_edges(make(["a", "b"]), make(["b", "c"]), make([1.5, 2.5]))
    assert graph.reach("c", make([1.5, 2.0])).tolist() == [3, 2]


def test_other_columns(tree):
    assert tree.depth(array.array("h", [2, 4])).tolist() == [2, 1]
    assert tree.depth(pl.Series(["A", "C"], dtype=pl.Categorical)).tolist() == [2, 1]
    assert tree.depth(pd.Series(["A", "C"], dtype="string[pyarrow]")).tolist() == [2, 1]
    assert tree.depth(pd.DataFrame({"a": ["A"], "b": ["C"]})).tolist() == [[2, 1]]
    assert tree.depth(["A", "C"] * 40_000).tolist() == [2, 1] * 40_000
    tree.set_values(pd.Series([5, 7], ["C", "A"]))
    assert tree.value().tolist() == [0, 0, 7, 0, 5]
    tree.set_values(pd.Series(range(5)).sort_values(ascending=False))
    assert tree.value().tolist() == [0, 1, 2, 3, 4]


def test_vertices_come_back_as_asked(tree):
    assert (tree.lca(2, 3), tree.lca(np.int8(2), "B"), tree.lca("vertex:2", "B")) == (1, "x", "x")
    assert type(tree.lca(np.int64(2), 3)) is int
    assert tree.parent(["A", 1, "r"]).tolist() == ["x", "r", None]
    assert tree.parent([2, 0]).dtype == np.int64
    assert ("A" in tree, "Z" in tree, 4 in tree, 5 in tree, 1.0 in tree) == (1, 0, 1, 0, 0)
    odd = hp.Tree.from_newick("((A,A)none,(007,7));")
    names = ["vertex:0", "vertex:1", "vertex:2", "vertex:3", "vertex:4", "007", "7"]
    assert odd.labels().tolist() == names
    assert odd.ids(names).tolist() == list(range(7))
    assert (odd.labels(5), odd.labels(-1), odd.labels(2, raw=True)) == ("007", None, "A")


def test_integer_labels_need_by(taxonomy):
    for ask in (
        lambda: taxonomy.lca(22, 24),
        lambda: taxonomy.depth([1]),
        lambda: taxonomy.mark(1),
    ):
        with pytest.raises(ValueError, match="by='label' or by='index'"):
            ask()
    assert taxonomy.lca("22", "Panthera leo") == "20"
    assert taxonomy.lca(22, 24, by="label") == 20
    assert taxonomy.lca(4, 6, by="index") == taxonomy.ids(20) == 2
    assert taxonomy.parent(np.array([[22, 1]]), by="label").tolist() == [[21, -1]]
    assert taxonomy.depth().shape == (11,)
    assert taxonomy.distance_matrix().shape == (4, 4)
    with pytest.warns(hp.Notice, match="99 was merged into 32"):
        assert taxonomy.name([99], by="label").tolist() == ["Canis lupus"]
    tree = hp.Tree.from_edges([30, 30], [10, 20], root=10, by="label")
    assert (tree.path(20, 10), tree.path(0, 1, by="index")) == ([20, 30, 10], [0, 1])
    assert tree.depth(tree.leaves()).tolist() == [2]
    assert hp.Tree.from_newick("((1,2),3);").lca(1, 2, by="label") == "vertex:1"


def test_numbers_are_exact():
    big = 2**53 + 1
    tree = hp.Tree.from_parents([-1, 0, 0, -1], [None, big, 2, None])
    assert tree.distance(1, 2) == big + 2
    assert tree.distance([1], 2, dtype=np.int64).tolist() == [big + 2]
    assert tree.distance_matrix([1], [0, 2], dtype=int).tolist() == [[big, big + 2]]
    with pytest.raises(ValueError, match=r"answer\[1\]: there is no answer"):
        tree.distance(1, [2, 3], dtype=int)
    tree.add("edge", 0, 2, 0.1)
    assert tree.distance(1, 2, dtype=Decimal) == Decimal(big) + Decimal("2.1")
    with pytest.raises(ValueError, match=r"2\.1 is no integer"):
        tree.distance_matrix([0], [2], dtype=int)
    tree.set_values([2**70, 0.5, Decimal("1e-9"), 0])
    assert tree.value(dtype=Decimal).tolist() == [2**70, Decimal("0.5"), Decimal("1e-9"), 0]
    with pytest.raises(ValueError, match="does not fit in int64"):
        tree.value([0], dtype=int)
    floats = hp.Tree.from_parents([-1, 0, 1], np.array([np.nan, 1e9, 3e-9]))
    assert floats.distance([1], [2]).tolist() == [3e-9]
    assert floats.distance(1, 2, dtype=Decimal) == Decimal.from_float(3e-9)
    floats.mark(1)
    assert floats.nearest([0], dtype=Decimal).distance.tolist() == [10**9]
    assert hp.Tree.from_parents([-1, 0], [0, 2.0**100]).weight(1, dtype=int) == 2**100
    unsigned = hp.EdgeTree.from_edges([0], [1], np.array([2**64 - 1], np.uint64))
    assert unsigned.bottleneck(0, 1) == 2**64 - 1
    assert unsigned.reach(0, [2**64 - 1, 2**64, -(10**5000), np.inf]).tolist() == [2, 1, 2, 1]


def test_empty_and_deep_trees():
    for empty in (hp.Tree.from_parents([]), hp.Tree.from_edges([], [])):
        assert empty.distance_matrix().shape == (0, 0)
        assert empty.depth().size == empty.labels().size == empty.nearest().vertex.size == 0
    assert hp.Tree.from_edges([], [], root=0).path(0, 0) == [0]
    assert hp.Tree.from_edges([0], [1], vertex_count=3).roots().tolist() == [0, 2]
    assert len(line(300_000).path(0, 299_999)) == 300_000
    deep = hp.Tree.from_newick("(" * 100_000 + "A" + ")" * 100_000 + ";")
    assert deep.depth("A") == 100_000
