"""Sparse matrices in, and distances and linkages against SciPy's."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.cluster import hierarchy
from scipy.sparse import csgraph
from scipy.spatial.distance import pdist, squareform

import heavypath as hp


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.coo_matrix, sparse.lil_array])
@pytest.mark.parametrize("symmetric", [False, True])
def test_distances_in_a_spanning_forest(kind, symmetric):
    rng = np.random.default_rng(1)
    forest = csgraph.minimum_spanning_tree(rng.random((80, 80)) * (rng.random((80, 80)) < 0.02))
    tree = hp.Tree.from_scipy(kind(forest + forest.T if symmetric else forest), root=5)
    expected = csgraph.shortest_path(forest, directed=False)
    expected[np.isinf(expected)] = np.nan
    assert_allclose(tree.distance_matrix(range(80), range(80)), expected, rtol=1e-12)
    assert tree.depth(5) == 0


def test_what_counts_as_an_edge():
    entries = ([0, 9, 1, 2], ([0, 1, 1, 1], [1, 1, 2, 2]))
    matrix = sparse.coo_array(entries, shape=(4, 4))
    assert_array_equal(hp.Tree.from_scipy(matrix).distance(0, range(4)), [0, 0, 3, np.nan])
    assert matrix.nnz == 4
    lopsided = sparse.csr_array([[0, 1], [2, 0]])
    assert hp.EdgeTree.from_scipy(lopsided).bottleneck(0, 1) == 2
    with pytest.raises(ValueError, match="two weights between 0 and 1"):
        hp.Tree.from_scipy(lopsided)
    with pytest.raises(ValueError, match=r"square.*\(2, 3\)"):
        hp.Tree.from_scipy(sparse.csr_array((2, 3)))
    with pytest.raises(TypeError, match="sparse"):
        hp.Tree.from_scipy(np.eye(2))


@pytest.mark.parametrize("count", [2, 3, 10, 200])
@pytest.mark.parametrize("ties", [False, True])
def test_single_linkage(count, ties):
    distances = pdist(np.random.default_rng(count).random((count, 3)))
    distances = np.ceil(10 * distances) if ties else distances
    u, v = np.triu_indices(count, 1)
    graph = hp.EdgeTree.from_edges(u, v, distances, minimax=True)
    ours, theirs = graph.linkage(), hierarchy.linkage(distances, "single")
    assert hierarchy.is_valid_linkage(ours, throw=True)
    assert_array_equal(ours[:, 2] if ties else ours, theirs[:, 2] if ties else theirs)
    assert_array_equal(hierarchy.cophenet(ours), hierarchy.cophenet(theirs))
    assert_array_equal(graph.bottleneck(u, v), hierarchy.cophenet(theirs))
    matrix = sparse.csr_array(squareform(distances))
    assert_array_equal(hp.EdgeTree.from_scipy(matrix, minimax=True).linkage(), ours)


def test_linkage_needs_a_connected_minimax_graph():
    with pytest.raises(ValueError, match="minimax"):
        hp.EdgeTree.from_edges([0], [1], [1.0]).linkage()
    graph = hp.EdgeTree.from_edges([0, 1, 0], [1, 2, 2], [1, 2, 3], minimax=True)
    graph.cut(0, 1)
    assert graph.linkage().tolist() == [[1, 2, 2, 2], [0, 3, 3, 3]]
    graph.cut(0, 2)
    with pytest.raises(ValueError, match="connected"):
        graph.linkage()
