"""The questions about a tree's shape alone."""

from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arguments import steps, wrong_type
from ._base import EVERY, Base, public
from ._vertices import By


@public
class Chain(NamedTuple):
    """A vertex's heavy chain: its head, the vertex's place in it, and its number of vertices."""

    head: Any
    position: Any
    length: Any


class Shape(Base[_native.Tree]):
    def lca(self, a: Any, b: Any, *more: Any, by: By = None) -> Any:
        """Return the lowest common ancestor of two or more vertices.

        >>> tree.lca("A", "B"), tree.lca("A", "B", "C")
        ('x', 'r')
        >>> tree.lca([2, 2], [3, 4])
        array([1, 0])
        """
        row, shape, form = self._row(a, b, None, by, True)
        found = self._ask("lca", row, shape, "i")
        for given in more:
            other, other_form = self._vertices.read(given, "more", by)
            self._tell()
            form, apart = max(form, other_form), np.asarray(-1 if found is None else found) < 0
            found = self.lca(0 if found is None else abs(found), other, by="index")
            if isinstance(found, np.ndarray):
                found = np.where(apart, -1, found)
            elif apart:
                found = None
        return self._vertices.write(found, form)

    def lca_of(self, vertices: Any, *, by: By = None) -> Any:
        """Return the one lowest common ancestor of all of `vertices`.

        >>> tree.lca_of({"A", "B"})
        'x'
        """
        found, form = self._several(vertices, "vertices", by)
        return self._vertices.write(self._core.lca_of(found), form)

    def hops(self, a: Any, b: Any, *, by: By = None) -> Any:
        """Return the number of edges between `a` and `b`.

        >>> tree.hops("A", ["B", "C"])
        array([2, 3])
        """
        return self._count("hops", by, a, b)

    def path(self, a: Any, b: Any, *, by: By = None) -> Any:
        """Return the list of the vertices from `a` to `b`. Arrays give an array of lists.

        >>> tree.path("A", "C")
        ['A', 'x', 'r', 'C']
        """
        return self._list("path", by, a, b)

    def kth(self, a: Any, b: Any, k: Any, *, by: By = None) -> Any:
        """Return the vertex `k` edges from `a` on the way to `b`.

        >>> tree.kth("A", "C", [0, 2, 4])
        array(['A', 'r', None], dtype=object)
        """
        return self._vertex("kth", by, a, b, x=steps(k))

    def parent(self, a: Any = EVERY, *, by: By = None) -> Any:
        """Return the vertex above `a`.

        >>> tree.parent("A"), tree.parent()
        ('x', array([-1,  0,  1,  1,  0]))
        """
        return self._vertex("parent", by, a)

    def ancestor(self, a: Any, k: Any, *, by: By = None) -> Any:
        """Return the vertex `k` edges above `a`.

        >>> tree.ancestor("A", 2), tree.ancestor("A", 3)
        ('r', None)
        """
        return self._vertex("ancestor", by, a, x=steps(k))

    def depth(self, a: Any = EVERY, *, by: By = None) -> Any:
        """Return the number of edges above `a`.

        >>> tree.depth()
        array([0, 1, 2, 2, 1])
        """
        return self._count("depth", by, a)

    def size(self, a: Any = EVERY, *, by: By = None) -> Any:
        """Return the number of vertices in the subtree of `a`, itself included.

        >>> tree.size("x")
        3
        """
        return self._count("size", by, a)

    def chain(self, a: Any = EVERY, *, by: By = None) -> Chain:
        """Return the heavy chain of `a`. Which of two equal children is heavy is unspecified.

        >>> tree.chain("x")
        Chain(head='r', position=1, length=3)
        """
        row, shape, form = self._row(a, None, None, by, False)
        head, position, length = self._ask("chain", row, shape, "iii")
        return Chain(self._vertices.write(head, form), position, length)

    def leaves(self, *, by: By = None) -> Any:
        """Return the vertices without children, in the order of their numbers.

        >>> tree.leaves(), tree.leaves(by="label")
        (array([2, 3, 4]), array(['A', 'B', 'C'], dtype=object))
        """
        return self._vertices.write(self._core.leaves(), self._vertices.unasked_form(by))

    def roots(self, *, by: By = None) -> Any:
        """Return the root of each tree, in the order of their numbers.

        >>> tree.roots()
        array([0])
        """
        roots = np.flatnonzero(self.depth() == 0).astype(np.int64, copy=False)
        return self._vertices.write(roots, self._vertices.unasked_form(by))

    def name(self, a: Any = EVERY, *, by: By = None) -> Any:
        """Return the scientific name of a taxon of an NCBI taxonomy.

        >>> taxonomy.name("24")
        'Panthera leo'
        """
        row, shape, _ = self._row(a, None, None, by, False)
        return self._ask("name", row, shape, "o")

    def rank(self, a: Any = EVERY, *, by: By = None) -> Any:
        """Return the rank of a taxon of an NCBI taxonomy.

        >>> taxonomy.rank("Felis")
        'genus'
        """
        row, shape, _ = self._row(a, None, None, by, False)
        return self._ask("rank", row, shape, "o")

    def at_rank(self, a: Any, rank: str, *, by: By = None) -> Any:
        """Return the taxon of `rank` at or above `a` in an NCBI taxonomy.

        >>> taxonomy.at_rank([24, 1], "genus", by="label")
        array([23, -1])
        """
        if not isinstance(rank, str):
            raise wrong_type("rank", rank, "a str")
        return self._vertex(f"at-rank {rank}", by, a)
