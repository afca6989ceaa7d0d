"""Trees and graphs from files and from pickles."""

import os
from typing import IO, Any

from . import _native
from ._arguments import flag, is_integer, wrong_type
from ._base import public
from ._edge_tree import EdgeTree
from ._tree import Tree
from ._vertices import By, check_by

File = str | bytes | os.PathLike[str] | os.PathLike[bytes] | IO[str] | IO[bytes]
Column = str | int | None

_PATHS = (str, bytes, os.PathLike)
_COLUMNS = ("source", "target", "child", "parent", "weight", "values_key", "values_column")


def _option(name: str, value: Any) -> Any:
    """Return the value of a keyword, checked."""
    if value is None:
        return None
    if name == "header":
        return flag(value, name)
    if is_integer(value) and name in (*_COLUMNS, "tree"):
        if not 1 <= value < 2**31:
            raise ValueError(f"{name} counts from 1, so it cannot be {value}")
        return int(value)
    if is_integer(value) and name in ("no_parent", "root"):
        return str(value)
    if name == "tree" or not isinstance(value, str):
        raise wrong_type(name, value, "an integer" if name == "tree" else "a str")
    if name == "decimal" and value not in (".", ",", "point", "comma"):
        raise ValueError(f"decimal must be '.' or ',', not {value!r}")
    return value


def _source(name: str, content: str | bytes | None, options: dict[str, Any]) -> _native.Source:
    given = {key: _option(key, value) for key, value in options.items() if value is not None}
    if isinstance(content, str):
        content, given["encoding"] = content.encode(), "utf-8"
    return _native.Source(name, content, given)


def _open(file: Any, options: dict[str, Any]) -> _native.Source:
    if isinstance(file, _PATHS):
        path = os.fsdecode(file)
        if path != "-":
            os.stat(path)  # Its error has the number and the file name that callers look for.
        return _source(path, None, options)
    if not hasattr(file, "read"):
        raise wrong_type("file", file, "a path or an open file")
    return _source(str(getattr(file, "name", "the stream")), file.read(), options)


def _read_tree(cls: type[Tree], source: _native.Source, root: Any, by: By) -> Tree:
    if not is_integer(root) or check_by(by) == "label":
        return cls._around(_native.Tree.read(source, _option("root", root), False), by)
    if not 0 <= root < 2**32:
        raise IndexError(f"root: there is no vertex {root}")
    return cls._around(_native.Tree.read(source, f"vertex:{root}", by is None), by)


def from_content(cls: type[Tree], content: str | bytes, root: Any, by: By, **options: Any) -> Tree:
    return _read_tree(cls, _source("the text", content, options), root, by)


@public
def read(
    file: File,
    *,
    format: str | None = None,
    tree: int | None = None,
    root: str | int | None = None,
    source: Column = None,
    target: Column = None,
    child: Column = None,
    parent: Column = None,
    weight: Column = None,
    no_parent: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    values: Any = None,
    values_key: Column = None,
    values_column: Column = None,
    marked: Any = None,
    mark_leaves: bool = False,
    by: By = None,
) -> Tree:
    """Read a tree or a forest from a path or an open file.

    It may be Newick, NHX, NEXUS, a table of edges, an NCBI taxonomy dump, DIMACS or Matrix Market,
    and packed with gzip or zstd. What is not given is found from the content; where that takes a
    guess, a `Notice` says so. The keywords are the flags of the command:

    format: "newick", "nexus", "table", "csv", "tsv", "ncbi", "dimacs" or "matrix-market".
    tree: which tree of the file, from 1.
    root: the vertex to hang its tree from.
    source, target: the columns of undirected edges. A column is a name, or a number from 1.
    child, parent: the columns of rooted edges.
    weight: the column of weights.
    no_parent: the parent that marks a root.
    header, delimiter, decimal, encoding: the layout of a table, and the encoding of any text.
    values: a file with a table of vertex values, or what `Tree.set_values` takes.
    values_key, values_column: the columns of that file; by default the first two.
    marked: a file that lists the vertices to mark, or a collection of them.
    mark_leaves: whether to mark every leaf.
    by: whether an `int` in later calls is a "label" or an "index".

    >>> from io import StringIO
    >>> table = StringIO("reach,into,km\\nb,a,2.5\\nc,a,4\\n")
    >>> river = hp.read(table, child="reach", parent="into", weight="km")
    >>> river.distance("b", "c")
    6.5
    """
    layout = {"header": header, "delimiter": delimiter, "decimal": decimal, "encoding": encoding}
    options = {"format": format, "tree": tree, "source": source, "target": target, "child": child}
    options |= {"parent": parent, "weight": weight, "no_parent": no_parent}
    columns = _option("values_key", values_key), _option("values_column", values_column)
    if columns != (None, None) and not _is_file(values):
        raise ValueError("values_key and values_column need a file as values")
    found = _read_tree(Tree, _open(file, options | layout), root, check_by(by))
    if _is_file(values):
        found._core.read_values(_open(values, layout), *columns)
    elif values is not None:
        found.set_values(values)
    if _is_file(marked):
        found._core.read_marks(_open(marked, layout))
    elif marked is not None:
        found.mark(marked)
    if flag(mark_leaves, "mark_leaves"):
        found.mark(found.leaves(by="index"), by="index")
    found._tell()
    return found


def _is_file(given: object) -> bool:
    return isinstance(given, _PATHS) or callable(getattr(given, "read", None))


@public
def read_graph(
    file: File,
    minimax: bool = False,
    *,
    format: str | None = None,
    tree: int | None = None,
    source: Column = None,
    target: Column = None,
    child: Column = None,
    parent: Column = None,
    weight: Column = None,
    no_parent: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    by: By = None,
) -> EdgeTree:
    """Read an undirected graph for widest paths. The formats and keywords are those of `read`.

    >>> from io import StringIO
    >>> roads = hp.read_graph(StringIO("from,to,weight\\na,b,40\\nb,c,12\\na,c,7.5\\n"))
    >>> roads.bottleneck("a", "c")
    12.0
    """
    layout = {"header": header, "delimiter": delimiter, "decimal": decimal, "encoding": encoding}
    options = {"format": format, "tree": tree, "source": source, "target": target, "child": child}
    options |= {"parent": parent, "weight": weight, "no_parent": no_parent}
    by, minimax = check_by(by), flag(minimax, "minimax")
    return EdgeTree._around(_native.Graph.read(_open(file, options | layout), minimax), by)


# Stored pickles call this as `heavypath._restore`, so its name and its arguments must last.
@public
def _restore(snapshot: bytes, by: By) -> Tree | EdgeTree:
    if not isinstance(snapshot, bytes):
        raise ValueError("the pickle is damaged: it holds no snapshot")
    core = _native.restore(snapshot)
    return (Tree if isinstance(core, _native.Tree) else EdgeTree)._around(core, by)
