"""What trees and graphs share: names, notices, and the way from a call to the native module."""

import os
import sys
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

from . import _native
from ._arguments import (
    INTEGERS,
    Array,
    flag,
    is_integer,
    kind_of,
    objects,
    place,
    wrong_element,
    wrong_type,
)
from ._vertices import NUMBER, By, Vertices, vertex_array

if TYPE_CHECKING:
    from typing_extensions import Self

Core = TypeVar("Core", _native.Tree, _native.Graph)
Named = TypeVar("Named")
Row = tuple[Any, Any, Any]

# The default that stands for every vertex. It is not `None`, which means no answer: one that is
# passed on by a slip must be refused.
EVERY: Any = ...


def public(item: Named) -> Named:
    """Let `item` show, and be pickled, under the name that users know it by."""
    item.__module__ = "heavypath"
    return item


@public
class Notice(UserWarning):
    """A warning that a file was read one way of several, or that numbers were rounded.

    >>> import warnings
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always")
    ...     tree = hp.Tree.from_newick("(A,B);(C,D);")
    >>> caught[0].category is hp.Notice
    True
    """


@public
def set_threads(threads: int | None) -> None:
    """Bound the threads that later batches use. `None` restores one for each core.

    >>> hp.set_threads(1)
    >>> hp.set_threads(None)
    """
    if threads is not None and not is_integer(threads):
        raise wrong_type("threads", threads, "an integer or None")
    if threads is not None and threads < 1:
        raise ValueError(f"threads must be at least 1, not {threads}")
    _native.set_threads(min(threads or 0, 2**16))


def _warn(notices: list[str]) -> None:
    """Show notices as warnings of the first caller outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    for notice in notices:
        warnings.warn(notice, Notice, stacklevel=level)


class Base(Generic[Core]):
    """Vertices with names, around a tree or a graph of the native module."""

    _core: Core
    _vertices: Vertices

    def __init__(self, *arguments: object, **keywords: object) -> None:
        name = type(self).__name__
        raise TypeError(f"{name} is made by a reader, or by a method such as {name}.from_edges")

    @classmethod
    def _around(cls, core: Any, by: By) -> "Self":
        self = object.__new__(cls)
        self._core, self._vertices = core, Vertices(core.names(), by)
        self._tell()
        return self

    def _tell(self) -> None:
        if notices := self._vertices.names.take_notices():
            _warn(notices)

    def _row(self, a: Any, b: Any, x: Any, by: By, pair: bool) -> tuple[Row, Any, int]:
        """Return the arguments as numbers, their common shape (`None` if all are scalars), and
        the form that vertices go back in. `x` is converted already."""
        vertices = self._vertices
        if type(a) is int and (type(b) is int or not pair) and x is by is None and vertices.plain:
            return (a, b, x), None, NUMBER
        if a is EVERY:
            a, form = np.arange(vertices.count, dtype=np.uint32), vertices.unasked_form(by)
        else:
            a, form = vertices.read(a, "a", by)
        if pair:
            b, other = vertices.read(b, "b", by)
            form = other if other > form else form
        if form:
            self._tell()
        if type(a) is int and type(b) is not np.ndarray and type(x) is not np.ndarray:
            return (a, b, x), None, form
        a, b = self._spread(a), self._spread(b)
        x = x if x is None else np.asarray(x)
        shapes = [given.shape for given in (a, b, x) if given is not None]
        try:
            shape = shapes[0] if len(set(shapes)) == 1 else np.broadcast_shapes(*shapes)
        except ValueError:
            listed = " and ".join(map(str, shapes))
            raise ValueError(f"the shapes {listed} cannot be broadcast together") from None
        return (a, b, x), shape, form

    def _spread(self, vertex: Any) -> Any:
        """Return a vertex that goes with arrays as an array."""
        if type(vertex) is int and not 0 <= vertex < len(self):
            raise IndexError(f"there is no vertex {vertex}: the {len(self)} vertices count from 0")
        return vertex if vertex is None else np.asarray(vertex)

    def _ask(self, verb: str, row: Row, shape: Any, fields: str, dtype: Any = None) -> Any:
        """Answer `verb`. `fields` has a letter for each part of its answer: i for a vertex or a
        count, n for a number, and o for any other object."""
        kind = "f" if dtype is None else kind_of(dtype)
        if shape is None:
            return self._core.ask(verb, row, kind)
        if fields == "o" or (kind == "O" and fields == "n"):
            return objects(self._core.collect(verb, row, shape, kind), shape)
        if kind == "O":
            found = [one or (-1, None) for one in self._core.collect(verb, row, shape, kind)]
            vertices = np.array([one[0] for one in found], np.int64).reshape(shape)
            return vertices, objects([one[1] for one in found], shape)
        arrays = [np.empty(shape, f"{kind}8" if field == "n" else "i8") for field in fields]
        outputs = [(array, field == "n") for array, field in zip(arrays, fields, strict=True)]
        self._core.fill(verb, row, shape, outputs)
        return arrays[0] if len(arrays) == 1 else arrays

    def _count(self, verb: str, by: By, a: Any, *b: Any, x: Any = None) -> Any:
        row, shape, _ = self._row(a, b[0] if b else None, x, by, bool(b))
        return self._ask(verb, row, shape, "i")

    def _number(self, verb: str, by: By, dtype: Any, a: Any, *b: Any) -> Any:
        row, shape, _ = self._row(a, b[0] if b else None, None, by, bool(b))
        return self._ask(verb, row, shape, "n", dtype)

    def _vertex(self, verb: str, by: By, a: Any, *b: Any, x: Any = None) -> Any:
        row, shape, form = self._row(a, b[0] if b else None, x, by, bool(b))
        return self._vertices.write(self._ask(verb, row, shape, "i"), form)

    def _list(self, verb: str, by: By, a: Any, *b: Any, x: Any = None) -> Any:
        row, shape, form = self._row(a, b[0] if b else None, x, by, bool(b))
        return self._vertices.write_list(self._ask(verb, row, shape, "o"), form)

    def _several(self, vertices: Any, name: str, by: By) -> tuple[Array, int]:
        found = self._vertices.read_array(vertices, name, by)
        self._tell()
        return found

    def __len__(self) -> int:
        """Return the number of vertices."""
        return self._vertices.count

    def __contains__(self, vertex: object) -> bool:
        """Return whether some vertex has this label or number."""
        if isinstance(vertex, str):
            found = self._vertices.names.contains(vertex)
            self._tell()
            return found
        try:
            return is_integer(vertex) and 0 <= self._vertices.read(vertex, "it", None)[0] < len(
                self
            )
        except KeyError:
            return str(vertex) in self

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[bytes, By]]:
        from ._reading import _restore

        return _restore, (self._core.snapshot(), self._vertices.by)

    def ids(self, labels: Any) -> Any:
        """Return the vertex number of each label. An integer is read as a label here.

        Look labels up once, and later calls on the numbers run at full speed.

        >>> tree.ids(["A", "C"]), tree.ids("x")
        (array([2, 4]), 1)
        """
        found, _ = self._vertices.read(labels, "labels", "label")
        self._tell()
        return found if type(found) is int else found.astype(np.int64)

    def labels(self, ids: Any = EVERY, *, raw: bool = False) -> Any:
        """Return the name of each vertex number, and `None` for -1.

        A vertex whose label is missing, shared or could be misread is called `vertex:K`, so that
        `ids` leads back from every name. `raw=True` gives labels as written, with "" for none.

        >>> tree.labels([2, 4, -1])
        array(['A', 'C', None], dtype=object)
        >>> hp.Tree.from_newick("((A,B)95,(C,D)95);").labels([0, 1], raw=True)
        array(['', '95'], dtype=object)
        """
        array, items, _ = vertex_array(range(len(self)) if ids is EVERY else ids, "ids")
        if any(isinstance(item, str) for item in items):
            raise wrong_element("ids", array, INTEGERS, "an integer")
        outside = np.asarray((array < -1) | (array >= len(self)))
        if outside.any():
            flat = int(outside.argmax())
            raise IndexError(
                f"{place('ids', array.shape, flat)}: there is no vertex {array.flat[flat]}: "
                f"the {len(self)} vertices count from 0"
            )
        return self._vertices.labels(array.astype(np.int64, copy=False), flag(raw, "raw"))[()]
