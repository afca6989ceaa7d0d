"""A tree's marks, and the questions about them."""

from typing import Any, NamedTuple

from . import _native
from ._arguments import kind_of, number
from ._base import EVERY, Base, public
from ._vertices import By


@public
class Marked(NamedTuple):
    """A marked vertex and the distance to it."""

    vertex: Any
    distance: Any


class Marks(Base[_native.Tree]):
    def mark(self, vertices: Any, *, by: By = None) -> None:
        """Mark one vertex, or any number of them.

        >>> tree.mark(tree.leaves())
        >>> tree.marked()
        array([2, 3, 4])
        """
        self._core.mark(self._several(vertices, "vertices", by)[0], True)

    def unmark(self, vertices: Any, *, by: By = None) -> None:
        """Take the marks of `vertices` away.

        >>> tree.mark(["A", "B"])
        >>> tree.unmark("A")
        >>> tree.marked()
        array([3])
        """
        self._core.mark(self._several(vertices, "vertices", by)[0], False)

    def marked(self, *, by: By = None) -> Any:
        """Return the marked vertices, in the order of their numbers.

        >>> tree.mark("C")
        >>> tree.marked(by="label")
        array(['C'], dtype=object)
        """
        return self._vertices.write(self._core.marked(), self._vertices.unasked_form(by))

    def first_marked(self, a: Any, b: Any, *, by: By = None) -> Any:
        """Return the first marked vertex on the way from `a` to `b`.

        >>> tree.mark(["r", "C"])
        >>> tree.first_marked("A", "C")
        'r'
        """
        return self._vertex("first-marked", by, a, b)

    def _seek(self, verb: str, a: Any, by: By, dtype: Any) -> Any:
        row, shape, form = self._row(a, None, None, by, False)
        found = self._ask(verb, row, shape, "in", dtype)
        return found and Marked(self._vertices.write(found[0], form), found[1])

    def nearest(self, a: Any = EVERY, *, by: By = None, dtype: Any = None) -> Any:
        """Return the closest marked vertex and its distance; for arrays, an array of each.

        Weights may be negative. A tie goes to the vertex with the smaller number.

        >>> tree.mark(["B", "C"])
        >>> tree.nearest("A")
        Marked(vertex='B', distance=0.3)
        >>> tree.nearest().distance
        array([3.2, 0.2, 0.3, 0. , 0. ])
        """
        return self._seek("nearest", a, by, dtype)

    def nearest_other(self, a: Any = EVERY, *, by: By = None, dtype: Any = None) -> Any:
        """Like `nearest`, leaving `a` itself out.

        >>> tree.mark(["B", "C"])
        >>> tree.nearest_other("B")
        Marked(vertex='C', distance=7.2)
        """
        return self._seek("nearest-other", a, by, dtype)

    def farthest(self, a: Any = EVERY, *, by: By = None, dtype: Any = None) -> Any:
        """Like `nearest`, for the farthest marked vertex.

        >>> tree.mark(["A", "B"])
        >>> tree.farthest("C")
        Marked(vertex='B', distance=7.2)
        """
        return self._seek("farthest", a, by, dtype)

    def within(self, a: Any, limit: Any, *, by: By = None) -> Any:
        """Return the list of the marked vertices at most `limit` from `a`, closest first.

        Arrays give an array of lists.

        >>> tree.mark(tree.leaves())
        >>> tree.within("B", 0.3)
        ['B', 'A']
        """
        return self._list("within", by, a, x=number(limit, "limit"))

    def count_within(self, a: Any, limit: Any, *, by: By = None) -> Any:
        """Return the number of marked vertices at most `limit` from `a`.

        >>> tree.mark(tree.leaves())
        >>> tree.count_within("x", [0, 0.1, 10])
        array([0, 1, 3])
        """
        return self._count("count-within", by, a, x=number(limit, "limit"))

    def diameter(self, *, dtype: Any = None) -> Any:
        """Return the largest distance between two marked vertices of one tree.

        A vertex may pair with itself.

        >>> tree.mark(tree.leaves())
        >>> tree.diameter()
        7.2
        """
        return self._core.diameter(kind_of(dtype))
