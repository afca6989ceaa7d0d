"""Generated Newick trees against TreeSwift."""

import gzip

import numpy as np
import pytest
import treeswift
from numpy.testing import assert_allclose
from shapes import SHAPES, parents_of

import heavypath as hp


@pytest.mark.parametrize("shape", sorted(set(SHAPES) - {"forest"}))
def test_newick(shape, tmp_path):
    rng = np.random.default_rng(2)
    parents = parents_of(shape, 120, rng)
    nodes = [treeswift.Node(f"t{v}", 10 ** rng.uniform(-6, 2)) for v in range(120)]
    theirs = treeswift.Tree()
    for node, parent in zip(nodes, parents, strict=True):
        if parent < 0:
            theirs.root, node.edge_length = node, None
        else:
            nodes[parent].add_child(node)
    file = tmp_path / "tree.nwk.gz"
    file.write_bytes(gzip.compress(theirs.newick().encode()))
    for ours in (hp.read(file), hp.Tree.from_newick(theirs.newick())):
        assert ours.weight([n.label for n in nodes if n.parent]).tolist() == [
            n.edge_length for n in nodes if n.parent
        ]
        leaves, table = ours.leaves(by="label"), theirs.distance_matrix(leaf_labels=True)
        assert set(leaves) == {leaf.label for leaf in theirs.traverse_leaves()}
        expected = [[0 if a == b else table[a][b] for b in leaves] for a in leaves]
        assert_allclose(ours.distance_matrix(), expected, rtol=1e-12)
        for node, distance in theirs.distances_from_root():
            assert ours.root_distance(node.label) == pytest.approx(distance, rel=1e-12)
        for _ in range(20):
            some = set(rng.choice(leaves, 3))
            assert ours.lca_of(some) == theirs.mrca(some).label
        ours.mark(leaves)
        assert ours.diameter() == pytest.approx(np.max(expected), rel=1e-12)
