"""From lists of edges, NetworkX graphs and SciPy matrices to what the constructors take."""

from typing import Any, NamedTuple

import numpy as np

from ._arguments import Array, as_array, is_integer, numbers, one_dimension, wrong_type
from ._vertices import By, check_by, vertex_array

_MOST_VERTICES = 10**9


class Edges(NamedTuple):
    """Edges between the vertex numbers below `vertices`."""

    vertices: int
    u: Array
    v: Array
    weights: Array | None
    labels: list[str] | None


def label_list(labels: Any, count: int | None) -> list[str] | None:
    """Return a label for each vertex, with "" for `None`."""
    if labels is None:
        return None
    items = one_dimension(as_array(labels, "labels"), "labels", count, "vertices").tolist()
    if set(map(type, items)) == {str}:
        return list(items)
    for index, item in enumerate(items):
        if not (item is None or isinstance(item, str) or is_integer(item)):
            raise wrong_type(f"labels[{index}]", item, "a str, an integer or None")
    return ["" if item is None else str(item) for item in items]


def from_ends(u: Any, v: Any, weights: Any, labels: Any, count: Any, by: By) -> Edges:
    """Take two columns of vertex numbers, or of labels, which are numbered as they first come."""
    (u, u_items, _), (v, v_items, _) = vertex_array(u, "u"), vertex_array(v, "v")
    one_dimension(v, "v", len(one_dimension(u, "u")), "in u")
    if weights is not None:
        weights = one_dimension(numbers(weights, "weights"), "weights", len(u), "edges")
    if count is not None and not is_integer(count):
        raise wrong_type("vertex_count", count, "an integer")
    labels = label_list(labels, count)
    if check_by(by) == "label" or any(isinstance(item, str) for item in (*u_items, *v_items)):
        # Given labels settle the numbers; without them, each new label takes the next.
        known: dict[str, int] = {}
        for vertex, label in enumerate(labels or ()):
            if label and known.setdefault(label, vertex) != vertex:
                raise ValueError(f"labels has {label!r} twice, so edges cannot name vertices by it")
        ends = (str(end) for pair in zip(u.tolist(), v.tolist(), strict=True) for end in pair)
        if labels is None:
            found = [known.setdefault(end, len(known)) for end in ends]
            if "" in known:
                raise ValueError(f"edge {found.index(known['']) // 2} has an empty label")
            labels = label_list(list(known), count)
        else:
            found = [known[end] for end in ends]
        u, v = np.array(found, np.int64).reshape(-1, 2).T
    elif u_items or v_items:
        raise IndexError(f"there is no vertex {max(*u_items, *v_items, 0, key=abs)}")
    if labels is not None:
        count = len(labels)
    elif count is None:
        count = min(max(int(u.max()), int(v.max()), 0) + 1, _MOST_VERTICES) if len(u) else 0
    if not 0 <= count <= _MOST_VERTICES:
        raise ValueError(f"vertex_count must be from 0 to {_MOST_VERTICES}, not {count}")
    return Edges(int(count), u, v, weights, labels)


def from_networkx(graph: Any, weight: str | None) -> tuple[Edges, By]:
    """Take a graph's nodes as labels. If any is an integer, so are the integers of later calls."""
    if not all(hasattr(graph, name) for name in ("nodes", "edges", "is_directed")):
        raise wrong_type("graph", graph, "a NetworkX graph")
    number = {node: vertex for vertex, node in enumerate(graph)}
    owners: dict[str, Any] = {}
    for node in graph:
        if (owner := owners.setdefault(str(node), node)) is not node:
            raise ValueError(f"the nodes {owner!r} and {node!r} would have the same label")
    edges = list(graph.edges(data=True))
    u, v = (np.array([number[edge[end]] for edge in edges], np.int64) for end in (0, 1))
    weights = None if weight is None else numbers([e[2].get(weight, 1) for e in edges], "weights")
    by: By = "label" if any(map(is_integer, graph)) else None
    return Edges(len(number), u, v, weights, list(owners)), by


def from_scipy(matrix: Any, labels: Any, forest: bool) -> Edges:
    """Take each stored entry as an edge, once if its mirror image is equal.

    For a `forest` the diagonal is left out, and mirror images must be equal.
    """
    if not hasattr(matrix, "tocoo"):
        raise wrong_type("matrix", matrix, "a SciPy sparse array or matrix")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"matrix must be square, but has the shape {matrix.shape}")
    entries, count = matrix.tocoo(copy=True), int(matrix.shape[0])
    entries.sum_duplicates()
    u, v = np.minimum(entries.row, entries.col), np.maximum(entries.row, entries.col)
    order = np.lexsort((v, u))
    data = entries.data.astype(np.int64) if entries.data.dtype == bool else entries.data
    u, v, weights = u[order], v[order], numbers(data[order], "matrix.data")
    mirrored = (u[1:] == u[:-1]) & (v[1:] == v[:-1])
    equal = weights[1:] == weights[:-1]
    if not np.isfinite(weights).all():
        at = int(np.isfinite(weights).argmin())
        raise ValueError(f"matrix has {weights[at]} between {u[at]} and {v[at]}")
    if forest and (mirrored & ~equal).any():
        at = int((mirrored & ~equal).argmax())
        raise ValueError(
            f"matrix has two weights between {u[at]} and {v[at]}: "
            f"{weights[at]} and {weights[at + 1]}"
        )
    kept = (u != v) if forest else np.ones(len(u), bool)
    kept[1:] &= ~(mirrored & equal)
    return Edges(count, u[kept], v[kept], weights[kept], label_list(labels, count))
