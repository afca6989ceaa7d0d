"""How vertices are named in arguments and in answers."""

from contextlib import suppress
from functools import cached_property
from typing import Any, Literal, cast

import numpy as np

from . import _native
from ._arguments import (
    INTEGERS,
    Array,
    are_all,
    as_array,
    is_integer,
    objects,
    place,
    wrong_element,
)

By = Literal["label", "index"] | None

# The forms of a vertex. An answer takes the greatest form among the arguments.
NUMBER, INTEGER_LABEL, TEXT = range(3)


def check_by(by: Any) -> By:
    if by is not None and not (isinstance(by, str) and by in ("label", "index")):
        raise ValueError(f"by must be 'label' or 'index', not {by!r}")
    return cast(By, by)


def vertex_array(value: Any, name: str) -> tuple[Array, list[Any], set[type]]:
    """Return an array of integers, or else any array with its elements and their types."""
    array = as_array(value, name)
    if array.dtype.kind in "iu":
        return array, [], set()
    items: list[Any] = array.ravel().tolist() if array.dtype.kind in "OUT" else [None]
    types = set(map(type, items))
    if not are_all(types, (str, *INTEGERS)):
        raise wrong_element(name, array, (str, *INTEGERS), "a label (str) or an integer")
    if are_all(types, INTEGERS):
        try:
            return np.array(list(map(int, items)), np.int64).reshape(array.shape), [], set()
        except OverflowError:
            pass
    return array, items, types


class Vertices:
    """The vertices of one tree or graph, with what a bare integer means by default."""

    def __init__(self, names: _native.Names, by: By) -> None:
        self.names = names
        self.count = len(names)
        self.by = check_by(by)
        self._ambiguous = by is None and names.are_integers()
        # Whether a bare integer is a vertex number.
        self.plain = by != "label" and not self._ambiguous

    @cached_property
    def _integers(self) -> Array | None:
        """Each vertex's label, and last the -1 that stands for none."""
        integers = self.names.integers()
        return None if integers is None else np.append(integers, -1)

    def _integers_are_labels(self, by: By, name: str) -> bool:
        by = self.by if by is None else check_by(by)
        if by is None and self._ambiguous:
            raise ValueError(
                f"every label here is an integer, so {name} could be a label or a vertex number: "
                "say by='label' or by='index', or pass labels as str"
            )
        return by == "label"

    def unasked_form(self, by: By) -> int:
        """Return the form of an answer to a call that names no vertex."""
        return INTEGER_LABEL if (self.by if by is None else check_by(by)) == "label" else NUMBER

    def read(self, value: Any, name: str, by: By) -> tuple[Any, int]:
        """Return the number of a vertex, or an array of them, and the form that it came in."""
        if isinstance(value, str):
            if by is not None:
                check_by(by)
            return self.names.find(value), TEXT
        if is_integer(value):
            if self._integers_are_labels(by, name):
                return self.names.find(str(value)), INTEGER_LABEL
            return int(value), NUMBER
        return self.read_array(value, name, by)

    def read_array(self, value: Any, name: str, by: By) -> tuple[Array, int]:
        """Like `read`, but one vertex gives an array too."""
        check_by(by)
        if type(value) is list and value and type(value[0]) is str:
            found = np.empty(len(value), np.uint32)
            with suppress(TypeError):  # It holds more than text.
                self.names.find_texts(value, name, found.shape, found)
                return found, TEXT
        array, items, types = vertex_array(value, name)
        if array.size == 0:
            return array, self.unasked_form(by)
        only_texts = bool(types) and are_all(types, str)
        as_labels = only_texts or self._integers_are_labels(by, name)
        if not items and not as_labels:
            return array, NUMBER
        found = np.empty(array.size, np.uint32)
        if not items:
            self.names.find_integers(array, name, found)
            return found.reshape(array.shape), INTEGER_LABEL
        for flat, item in enumerate(() if only_texts else items):
            if not isinstance(item, str):
                if not as_labels and not 0 <= item < self.count:
                    raise IndexError(f"{place(name, array.shape, flat)}: there is no vertex {item}")
                items[flat] = str(item) if as_labels else f"vertex:{item}"
        self.names.find_texts(items, name, array.shape, found)
        return found.reshape(array.shape), TEXT

    def write(self, found: Any, form: int) -> Any:
        """Return vertex numbers, as the native module gives them, in `form`."""
        if form == NUMBER or found is None:
            return found
        integers = self._integers if form == INTEGER_LABEL else None
        if type(found) is int:
            return self.names.label(found, False) if integers is None else int(integers[found])
        return self.labels(found) if integers is None else integers[found]

    def write_list(self, found: Any, form: int) -> Any:
        """Like `write`, for an answer that lists vertices, or an array of such answers."""
        if found is None:
            return None
        if found.dtype.kind == "O":
            return objects([self.write_list(one, form) for one in found.flat], found.shape)
        return self.write(found, form).tolist()

    def labels(self, found: Array, raw: bool = False) -> Array:
        return objects(self.names.labels(found.ravel(), raw), found.shape)
