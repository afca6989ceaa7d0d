# A str is iterable and a NumPy scalar has __array__, so scalars come first among the overloads.
# mypy: disable-error-code=overload-overlap
from collections.abc import Iterable, Mapping
from decimal import Decimal
from os import PathLike
from typing import IO, Any, Generic, Literal, Protocol, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray
from typing_extensions import NamedTuple, Self

__all__ = [
    "Chain",
    "EdgeTree",
    "Marked",
    "Notice",
    "Picture",
    "Tree",
    "read",
    "read_graph",
    "set_threads",
]
__version__: str

class _HasArray(Protocol):
    def __array__(self) -> Any: ...

_V = TypeVar("_V", int, str)
_T = TypeVar("_T")
_N = TypeVar("_N")
_Many: TypeAlias = Iterable[Any] | _HasArray
_Int: TypeAlias = int | np.integer[Any]
_Ints: TypeAlias = _Int | _Many
_Vertex: TypeAlias = _Int | str
_Vertices: TypeAlias = _Vertex | _Many
_Number: TypeAlias = float | Decimal | np.integer[Any] | np.floating[Any]
_Numbers: TypeAlias = _Number | _Many
_Array: TypeAlias = NDArray[Any]
_Integers: TypeAlias = NDArray[np.int64]
_Floats: TypeAlias = NDArray[np.float64]
_By: TypeAlias = Literal["label", "index"] | None
_Dtype: TypeAlias = DTypeLike | type[Decimal]
_Target: TypeAlias = Literal[
    "vertex", "edge", "vertices", "edges", "subtree", "subtree-edges", "subtree_edges"
]
_Path: TypeAlias = tuple[_Vertex, _Vertex] | None
_File: TypeAlias = str | bytes | PathLike[str] | PathLike[bytes] | IO[str] | IO[bytes]
_Column: TypeAlias = str | int | None

class Notice(UserWarning): ...

class Chain(NamedTuple, Generic[_T, _N]):
    head: _T
    position: _N
    length: _N

class Marked(NamedTuple, Generic[_T, _N]):
    vertex: _T
    distance: _N

class Picture:
    svg: str
    dot: str
    def save(self, file: str | PathLike[str]) -> None: ...

def read(
    file: _File,
    *,
    format: str | None = None,
    tree: int | None = None,
    root: str | int | None = None,
    source: _Column = None,
    target: _Column = None,
    child: _Column = None,
    parent: _Column = None,
    weight: _Column = None,
    no_parent: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    values: _File | _Many | None = None,
    values_key: _Column = None,
    values_column: _Column = None,
    marked: _File | _Many | None = None,
    mark_leaves: bool = False,
    by: _By = None,
) -> Tree: ...
def read_graph(
    file: _File,
    minimax: bool = False,
    *,
    format: str | None = None,
    tree: int | None = None,
    source: _Column = None,
    target: _Column = None,
    child: _Column = None,
    parent: _Column = None,
    weight: _Column = None,
    no_parent: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    by: _By = None,
) -> EdgeTree: ...
def set_threads(threads: int | None) -> None: ...

class _Named:
    def __len__(self) -> int: ...
    def __contains__(self, vertex: object, /) -> bool: ...
    @overload
    def ids(self, labels: _Vertex) -> int: ...
    @overload
    def ids(self, labels: _Many) -> _Integers: ...
    @overload
    def labels(self, ids: _Int, *, raw: bool = False) -> str | None: ...
    @overload
    def labels(self, ids: _Many = ..., *, raw: bool = False) -> _Array: ...

class Tree(_Named):
    @classmethod
    def from_parents(
        cls,
        parents: _Many,
        weights: _Many | None = None,
        labels: _Many | None = None,
        *,
        by: _By = None,
    ) -> Self: ...
    @classmethod
    def from_edges(
        cls,
        u: _Many,
        v: _Many,
        weights: _Many | None = None,
        root: _Vertex | None = None,
        *,
        labels: _Many | None = None,
        vertex_count: int | None = None,
        by: _By = None,
    ) -> Self: ...
    @classmethod
    def from_newick(
        cls,
        text: str | bytes,
        *,
        root: str | int | None = None,
        tree: int | None = None,
        by: _By = None,
    ) -> Self: ...
    @classmethod
    def from_networkx(cls, graph: Any, weight: str | None = "weight", root: Any = None) -> Self: ...
    @classmethod
    def from_scipy(
        cls,
        matrix: Any,
        root: _Vertex | None = None,
        *,
        labels: _Many | None = None,
        by: _By = None,
    ) -> Self: ...
    def info(self) -> dict[str, Any]: ...
    def draw(
        self,
        view: Literal["chains", "centroid", "edge-tree"] = "chains",
        *,
        path: _Path = None,
        max_vertices: int = 200,
        by: _By = None,
    ) -> Picture: ...
    @overload
    def lca(self, a: _V, b: _V, *more: _V, by: _By = None) -> _V | None: ...
    @overload
    def lca(self, a: _Vertex, b: _Vertex, *more: _Vertex, by: _By = None) -> Any | None: ...
    @overload
    def lca(self, a: _Vertices, b: _Vertices, *more: _Vertices, by: _By = None) -> _Array: ...
    def lca_of(self, vertices: _Vertices, *, by: _By = None) -> Any | None: ...
    @overload
    def hops(self, a: _Vertex, b: _Vertex, *, by: _By = None) -> int | None: ...
    @overload
    def hops(self, a: _Vertices, b: _Vertices, *, by: _By = None) -> _Integers: ...
    @overload
    def path(self, a: _V, b: _V, *, by: _By = None) -> list[_V] | None: ...
    @overload
    def path(self, a: _Vertex, b: _Vertex, *, by: _By = None) -> list[Any] | None: ...
    @overload
    def path(self, a: _Vertices, b: _Vertices, *, by: _By = None) -> _Array: ...
    @overload
    def kth(self, a: _V, b: _V, k: _Int, *, by: _By = None) -> _V | None: ...
    @overload
    def kth(self, a: _Vertex, b: _Vertex, k: _Int, *, by: _By = None) -> Any | None: ...
    @overload
    def kth(self, a: _Vertices, b: _Vertices, k: _Ints, *, by: _By = None) -> _Array: ...
    @overload
    def parent(self, a: _V, *, by: _By = None) -> _V | None: ...
    @overload
    def parent(self, a: _Vertex, *, by: _By = None) -> Any | None: ...
    @overload
    def parent(self, a: _Vertices = ..., *, by: _By = None) -> _Array: ...
    @overload
    def ancestor(self, a: _V, k: _Int, *, by: _By = None) -> _V | None: ...
    @overload
    def ancestor(self, a: _Vertex, k: _Int, *, by: _By = None) -> Any | None: ...
    @overload
    def ancestor(self, a: _Vertices, k: _Ints, *, by: _By = None) -> _Array: ...
    @overload
    def depth(self, a: _Vertex, *, by: _By = None) -> int: ...
    @overload
    def depth(self, a: _Vertices = ..., *, by: _By = None) -> _Integers: ...
    @overload
    def size(self, a: _Vertex, *, by: _By = None) -> int: ...
    @overload
    def size(self, a: _Vertices = ..., *, by: _By = None) -> _Integers: ...
    @overload
    def chain(self, a: _Vertex, *, by: _By = None) -> Chain[Any, int]: ...
    @overload
    def chain(self, a: _Vertices = ..., *, by: _By = None) -> Chain[_Array, _Integers]: ...
    def leaves(self, *, by: _By = None) -> _Array: ...
    def roots(self, *, by: _By = None) -> _Array: ...
    def marked(self, *, by: _By = None) -> _Array: ...
    @overload
    def name(self, a: _Vertex, *, by: _By = None) -> str | None: ...
    @overload
    def name(self, a: _Vertices = ..., *, by: _By = None) -> _Array: ...
    @overload
    def rank(self, a: _Vertex, *, by: _By = None) -> str | None: ...
    @overload
    def rank(self, a: _Vertices = ..., *, by: _By = None) -> _Array: ...
    @overload
    def at_rank(self, a: _V, rank: str, *, by: _By = None) -> _V | None: ...
    @overload
    def at_rank(self, a: _Vertex, rank: str, *, by: _By = None) -> Any | None: ...
    @overload
    def at_rank(self, a: _Vertices, rank: str, *, by: _By = None) -> _Array: ...
    @overload
    def distance(
        self, a: _Vertex, b: _Vertex, *, by: _By = None, dtype: None = None
    ) -> float | None: ...
    @overload
    def distance(
        self, a: _Vertices, b: _Vertices, *, by: _By = None, dtype: None = None
    ) -> _Floats: ...
    @overload
    def distance(self, a: _Vertices, b: _Vertices, *, by: _By = None, dtype: _Dtype) -> Any: ...
    dist = distance
    @overload
    def distance_matrix(
        self,
        rows: _Many | None = None,
        cols: _Many | None = None,
        *,
        by: _By = None,
        dtype: None = None,
    ) -> _Floats: ...
    @overload
    def distance_matrix(
        self, rows: _Many | None = None, cols: _Many | None = None, *, by: _By = None, dtype: _Dtype
    ) -> _Array: ...
    @overload
    def weight(self, a: _Vertex, *, by: _By = None, dtype: None = None) -> float | None: ...
    @overload
    def weight(self, a: _Vertices = ..., *, by: _By = None, dtype: None = None) -> _Floats: ...
    @overload
    def weight(self, a: _Vertices = ..., *, by: _By = None, dtype: _Dtype) -> Any: ...
    @overload
    def value(self, a: _Vertex, *, by: _By = None, dtype: None = None) -> float: ...
    @overload
    def value(self, a: _Vertices = ..., *, by: _By = None, dtype: None = None) -> _Floats: ...
    @overload
    def value(self, a: _Vertices = ..., *, by: _By = None, dtype: _Dtype) -> Any: ...
    @overload
    def root_distance(self, a: _Vertex, *, by: _By = None, dtype: None = None) -> float: ...
    @overload
    def root_distance(
        self, a: _Vertices = ..., *, by: _By = None, dtype: None = None
    ) -> _Floats: ...
    @overload
    def root_distance(self, a: _Vertices = ..., *, by: _By = None, dtype: _Dtype) -> Any: ...
    @overload
    def path_sum(self, a: _Vertex, *, by: _By = None, dtype: None = None) -> float: ...
    @overload
    def path_sum(self, a: _Vertices = ..., *, by: _By = None, dtype: None = None) -> _Floats: ...
    @overload
    def path_sum(self, a: _Vertices = ..., *, by: _By = None, dtype: _Dtype) -> Any: ...
    @overload
    def subtree_sum(self, a: _Vertex, *, by: _By = None, dtype: None = None) -> float: ...
    @overload
    def subtree_sum(self, a: _Vertices = ..., *, by: _By = None, dtype: None = None) -> _Floats: ...
    @overload
    def subtree_sum(self, a: _Vertices = ..., *, by: _By = None, dtype: _Dtype) -> Any: ...
    @overload
    def sum(
        self,
        target: _Target,
        a: _Vertex,
        b: _Vertex | None = None,
        *,
        by: _By = None,
        dtype: None = None,
    ) -> float | None: ...
    @overload
    def sum(
        self,
        target: _Target,
        a: _Vertices = ...,
        b: _Vertices | None = None,
        *,
        by: _By = None,
        dtype: None = None,
    ) -> _Floats: ...
    @overload
    def sum(
        self,
        target: _Target,
        a: _Vertices = ...,
        b: _Vertices | None = None,
        *,
        by: _By = None,
        dtype: _Dtype,
    ) -> Any: ...
    @overload
    def min(
        self,
        target: _Target,
        a: _Vertex,
        b: _Vertex | None = None,
        *,
        by: _By = None,
        dtype: None = None,
    ) -> float | None: ...
    @overload
    def min(
        self,
        target: _Target,
        a: _Vertices = ...,
        b: _Vertices | None = None,
        *,
        by: _By = None,
        dtype: None = None,
    ) -> _Floats: ...
    @overload
    def min(
        self,
        target: _Target,
        a: _Vertices = ...,
        b: _Vertices | None = None,
        *,
        by: _By = None,
        dtype: _Dtype,
    ) -> Any: ...
    @overload
    def max(
        self,
        target: _Target,
        a: _Vertex,
        b: _Vertex | None = None,
        *,
        by: _By = None,
        dtype: None = None,
    ) -> float | None: ...
    @overload
    def max(
        self,
        target: _Target,
        a: _Vertices = ...,
        b: _Vertices | None = None,
        *,
        by: _By = None,
        dtype: None = None,
    ) -> _Floats: ...
    @overload
    def max(
        self,
        target: _Target,
        a: _Vertices = ...,
        b: _Vertices | None = None,
        *,
        by: _By = None,
        dtype: _Dtype,
    ) -> Any: ...
    @overload
    def best_run(
        self, target: _Target, a: _Vertex, b: _Vertex, *, by: _By = None, dtype: None = None
    ) -> float | None: ...
    @overload
    def best_run(
        self, target: _Target, a: _Vertices, b: _Vertices, *, by: _By = None, dtype: None = None
    ) -> _Floats: ...
    @overload
    def best_run(
        self, target: _Target, a: _Vertices, b: _Vertices, *, by: _By = None, dtype: _Dtype
    ) -> Any: ...
    def set(self, target: _Target, *arguments: _Vertices | _Numbers, by: _By = None) -> None: ...
    def add(self, target: _Target, *arguments: _Vertices | _Numbers, by: _By = None) -> None: ...
    def set_values(self, values: _Many | Mapping[Any, _Number], *, by: _By = None) -> None: ...
    def mark(self, vertices: _Vertices, *, by: _By = None) -> None: ...
    def unmark(self, vertices: _Vertices, *, by: _By = None) -> None: ...
    @overload
    def first_marked(self, a: _V, b: _V, *, by: _By = None) -> _V | None: ...
    @overload
    def first_marked(self, a: _Vertex, b: _Vertex, *, by: _By = None) -> Any | None: ...
    @overload
    def first_marked(self, a: _Vertices, b: _Vertices, *, by: _By = None) -> _Array: ...
    @overload
    def nearest(
        self, a: _Vertex, *, by: _By = None, dtype: None = None
    ) -> Marked[Any, float] | None: ...
    @overload
    def nearest(self, a: _Vertex, *, by: _By = None, dtype: _Dtype) -> Marked[Any, Any] | None: ...
    @overload
    def nearest(
        self, a: _Many = ..., *, by: _By = None, dtype: _Dtype | None = None
    ) -> Marked[_Array, _Array]: ...
    @overload
    def nearest_other(
        self, a: _Vertex, *, by: _By = None, dtype: None = None
    ) -> Marked[Any, float] | None: ...
    @overload
    def nearest_other(
        self, a: _Vertex, *, by: _By = None, dtype: _Dtype
    ) -> Marked[Any, Any] | None: ...
    @overload
    def nearest_other(
        self, a: _Many = ..., *, by: _By = None, dtype: _Dtype | None = None
    ) -> Marked[_Array, _Array]: ...
    @overload
    def farthest(
        self, a: _Vertex, *, by: _By = None, dtype: None = None
    ) -> Marked[Any, float] | None: ...
    @overload
    def farthest(self, a: _Vertex, *, by: _By = None, dtype: _Dtype) -> Marked[Any, Any] | None: ...
    @overload
    def farthest(
        self, a: _Many = ..., *, by: _By = None, dtype: _Dtype | None = None
    ) -> Marked[_Array, _Array]: ...
    @overload
    def within(self, a: _V, limit: _Number, *, by: _By = None) -> list[_V]: ...
    @overload
    def within(self, a: _Vertex, limit: _Number, *, by: _By = None) -> list[Any]: ...
    @overload
    def within(self, a: _Vertices, limit: _Numbers, *, by: _By = None) -> _Array: ...
    @overload
    def count_within(self, a: _Vertex, limit: _Number, *, by: _By = None) -> int: ...
    @overload
    def count_within(self, a: _Vertices, limit: _Numbers, *, by: _By = None) -> _Integers: ...
    @overload
    def diameter(self, *, dtype: None = None) -> float | None: ...
    @overload
    def diameter(self, *, dtype: _Dtype) -> Any: ...

class EdgeTree(_Named):
    @classmethod
    def from_edges(
        cls,
        u: _Many,
        v: _Many,
        weights: _Many | None = None,
        minimax: bool = False,
        *,
        labels: _Many | None = None,
        vertex_count: int | None = None,
        by: _By = None,
    ) -> Self: ...
    @classmethod
    def from_networkx(
        cls, graph: Any, weight: str | None = "weight", minimax: bool = False
    ) -> Self: ...
    @classmethod
    def from_scipy(
        cls, matrix: Any, minimax: bool = False, *, labels: _Many | None = None, by: _By = None
    ) -> Self: ...
    @property
    def minimax(self) -> bool: ...
    @overload
    def bottleneck(
        self, a: _Vertex, b: _Vertex, *, by: _By = None, dtype: None = None
    ) -> float | None: ...
    @overload
    def bottleneck(
        self, a: _Vertices, b: _Vertices, *, by: _By = None, dtype: None = None
    ) -> _Floats: ...
    @overload
    def bottleneck(self, a: _Vertices, b: _Vertices, *, by: _By = None, dtype: _Dtype) -> Any: ...
    @overload
    def route(self, a: _V, b: _V, *, by: _By = None) -> list[_V] | None: ...
    @overload
    def route(self, a: _Vertex, b: _Vertex, *, by: _By = None) -> list[Any] | None: ...
    @overload
    def route(self, a: _Vertices, b: _Vertices, *, by: _By = None) -> _Array: ...
    @overload
    def reach(self, a: _Vertex, limit: _Number, *, by: _By = None) -> int: ...
    @overload
    def reach(self, a: _Vertices, limit: _Numbers, *, by: _By = None) -> _Integers: ...
    @overload
    def members(self, a: _V, limit: _Number, *, by: _By = None) -> list[_V]: ...
    @overload
    def members(self, a: _Vertex, limit: _Number, *, by: _By = None) -> list[Any]: ...
    @overload
    def members(self, a: _Vertices, limit: _Numbers, *, by: _By = None) -> _Array: ...
    def cut(self, a: _Vertices, b: _Vertices, *, by: _By = None) -> None: ...
    def linkage(self) -> _Floats: ...
    def info(self) -> dict[str, int]: ...
    def draw(self, *, path: _Path = None, max_vertices: int = 200, by: _By = None) -> Picture: ...
