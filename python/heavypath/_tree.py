"""The class `Tree`, and the ways to make one from data in memory."""

from typing import Any

import numpy as np

from . import _edges, _native
from ._arguments import INTEGERS, is_integer, numbers, one_dimension, wrong_element, wrong_type
from ._base import public
from ._marks import Marks
from ._numbers import Numbers
from ._picture import Picture, options
from ._shape import Shape
from ._vertices import By, vertex_array


@public
class Tree(Shape, Numbers, Marks):
    """A rooted forest, with a weight on each edge, and a label, a value and a mark on each vertex.

    Make one with `heavypath.read` or a `from_` method.

    A vertex is a label (`str`) or a number (`int`), and comes back as it was asked for. Where
    every label is an integer, `by="label"` or `by="index"` must say which an `int` is, in the call
    or when the tree is made.

    Arguments may be arrays, lists or columns. They broadcast, and the answer is an array. A method
    that takes one vertex answers for every vertex if given none. Where no answer exists, a scalar
    is `None`, and an array has -1 for a vertex or a count and NaN for a number. Numbers come as
    floats, or exactly with `dtype=int` or `dtype=Decimal`.

    The examples of the methods are on this tree:

    >>> tree = hp.Tree.from_newick("((A:0.1,B:0.2)x:3,C:4)r;")
    >>> tree.labels()
    array(['r', 'x', 'A', 'B', 'C'], dtype=object)
    """

    @classmethod
    def from_parents(
        cls, parents: Any, weights: Any = None, labels: Any = None, *, by: By = None
    ) -> "Tree":
        """Make a forest from the number of each vertex's parent. A root has -1 or itself.

        `weights` has the weight of the edge above each vertex, and those of roots are ignored.
        Without it every edge weighs 1.

        >>> hp.Tree.from_parents([-1, 0, 0], [0, 2, 3], labels=["r", "a", "b"]).distance("a", "b")
        5.0
        """
        parents, items, _ = vertex_array(parents, "parents")
        one_dimension(parents, "parents")
        if any(isinstance(item, str) for item in items):
            raise wrong_element("parents", parents, INTEGERS, "an integer")
        if items:
            raise IndexError(f"parents: there is no vertex {max(items, key=abs)}")
        if weights is not None:
            roots = np.flatnonzero((parents == -1) | (parents == np.arange(len(parents))))
            if isinstance(weights, (list, tuple)) and len(weights) == len(parents):
                weights = list(weights)
                for root in roots:
                    weights[root] = 0
            weights = one_dimension(numbers(weights, "weights"), "weights", len(parents), "parents")
            if (weights[roots] != 0).any():
                weights = weights.copy()
                weights[roots] = 0
        labels = _edges.label_list(labels, len(parents))
        return cls._around(_native.Tree.from_parents(parents, weights, labels), by)

    @classmethod
    def from_edges(
        cls,
        u: Any,
        v: Any,
        weights: Any = None,
        root: int | str | None = None,
        *,
        labels: Any = None,
        vertex_count: int | None = None,
        by: By = None,
    ) -> "Tree":
        """Make a forest from the undirected edges between `u[i]` and `v[i]`.

        The ends are vertex numbers, or labels, which are numbered as they first come. `labels`,
        one for each vertex, or a `vertex_count`, can add vertices that have no edge. Each
        tree hangs from `root` if that is in it, and else from its smallest vertex, such as 0.

        >>> hp.Tree.from_edges([0, 1], [1, 2], [5, 7], root=2).parent()
        array([ 1,  2, -1])
        >>> hp.Tree.from_edges(["a", "b"], ["b", "c"]).path("c", "a")
        ['c', 'b', 'a']
        """
        edges = _edges.from_ends(u, v, weights, labels, vertex_count, by)
        if edges.vertices == 0 and edges.labels is None and vertex_count is None and root == 0:
            edges = edges._replace(vertices=1)
        return cls._hang(edges, root, by, by == "label")

    @classmethod
    def _hang(cls, edges: _edges.Edges, root: Any, by: By, root_is_label: bool) -> "Tree":
        count, u, v, weights, labels = edges
        if not (root is None or isinstance(root, str) or is_integer(root)):
            raise wrong_type("root", root, "a label (str) or an integer")
        if isinstance(root, str) or (root is not None and root_is_label):
            holders = [vertex for vertex, label in enumerate(labels or ()) if label == str(root)]
            if len(holders) != 1:
                raise KeyError(f"root: {len(holders) or 'no'} vertices have the label {root!r}")
            root = holders[0]
        if root is not None and not 0 <= root < count:
            raise IndexError(f"root: there is no vertex {root}: the {count} vertices count from 0")
        return cls._around(_native.Tree.from_edges(count, u, v, weights, root, labels), by)

    @classmethod
    def from_newick(
        cls,
        text: str | bytes,
        *,
        root: str | int | None = None,
        tree: int | None = None,
        by: By = None,
    ) -> "Tree":
        """Make a tree from Newick text. `root` and `tree` are as for `heavypath.read`.

        >>> hp.Tree.from_newick("((A:1,B:2)x:3,C:4)r;", root="A").parent("x")
        'A'
        """
        from ._reading import from_content

        if not isinstance(text, (str, bytes)):
            raise wrong_type("text", text, "a str")
        return from_content(cls, text, root, by, format="newick", tree=tree)

    @classmethod
    def from_networkx(cls, graph: Any, weight: str | None = "weight", root: Any = None) -> "Tree":
        """Make a forest from a NetworkX graph. An edge without the attribute `weight` weighs 1.

        Each node's label is its `str`, and integer nodes are asked for as they are. A directed
        graph leads from parents to children, or all the other way. Any other hangs from `root`,
        or from the first node of each tree.

        >>> import networkx as nx
        >>> hp.Tree.from_networkx(nx.path_graph([10, 20, 30])).path(30, 10)
        [30, 20, 10]
        """
        edges, by = _edges.from_networkx(graph, weight)
        if root is not None or not graph.is_directed():
            return cls._hang(edges, None if root is None else str(root), by, True)
        count, u, v, weights, labels = edges
        for above, below in ((u, v), (v, u)):
            if np.bincount(below, minlength=1).max() <= 1 and not (u == v).any():
                parents = np.full(count, -1)
                parents[below] = above
                if weights is not None:
                    given, weights = weights, np.zeros(count, weights.dtype)
                    weights[below] = given
                return cls.from_parents(parents, weights, labels, by=by)
        wrong = u[u == v][0] if (u == v).any() else np.bincount(v).argmax()
        raise ValueError(
            f"the node {list(graph)[wrong]!r} has a loop or several parents; root= takes the "
            "edges as undirected, and EdgeTree.from_networkx takes any graph"
        )

    @classmethod
    def from_scipy(
        cls, matrix: Any, root: int | str | None = None, *, labels: Any = None, by: By = None
    ) -> "Tree":
        """Make a forest from a square SciPy sparse matrix, rooted as by `from_edges`.

        Each stored entry off the diagonal is an undirected edge, a stored 0 too. The matrix may be
        symmetric, or hold each edge once, as `minimum_spanning_tree` gives it.

        >>> from scipy.sparse import csr_array
        >>> hp.Tree.from_scipy(csr_array([[0, 2, 0], [0, 0, 5], [0, 0, 0]])).distance(0, 2)
        7.0
        """
        return cls._hang(_edges.from_scipy(matrix, labels, True), root, by, by == "label")

    def info(self) -> dict[str, Any]:
        """Return the format that was read, counts, the height in edges, and more, in O(n).

        >>> [tree.info()[key] for key in ("vertices", "edges", "leaves", "trees", "height")]
        [5, 4, 3, 1, 2]
        """
        return self._core.info()

    def draw(
        self, view: str = "chains", *, path: Any = None, max_vertices: int = 200, by: By = None
    ) -> Picture:
        """Draw the heavy "chains", the "centroid" tree or the "edge-tree".

        `path` is two vertices, between which the path is highlighted. In a larger tree small
        subtrees are folded away until about `max_vertices` remain.

        >>> tree.draw("centroid", path=("A", "C"))
        <heavypath.Picture>
        """
        if view not in ("chains", "centroid", "edge-tree"):
            raise ValueError(f"view must be 'chains', 'centroid' or 'edge-tree', not {view!r}")
        return Picture._of(*self._core.draw(view, *options(self, path, max_vertices, by)))

    def _repr_svg_(self) -> str:
        return self.draw().svg

    def __repr__(self) -> str:
        return f"<heavypath.Tree of {len(self):,} vertices>"
