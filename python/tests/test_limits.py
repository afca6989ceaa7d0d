"""A limit stays on its side of a weight, whatever the types of the two."""

from decimal import Decimal
from io import StringIO

import pytest

import heavypath as hp

CASES = [
    (2, Decimal("1." + "9" * 50)),
    (2, Decimal("2." + "0" * 50 + "1")),
    (0, 5e-324),
    (0, -5e-324),
    (0, Decimal("1e-999")),
    (2.0**53, 2**53 + 1),
    (2.0**60, 2**60 - 1),
    (2.0**60, 2**60),
    (2.0**125, 2**125 + 1),
    (1e40, int(1e40) + 1),
    (1e40, int(1e40) - 1),
    (1e40, int(1e40)),
    (1e40, Decimal("Infinity")),
    (1e40, -(10**400)),
]


@pytest.mark.parametrize(("weight", "limit"), CASES)
def test_limits_compare_as_python_does(weight: float, limit: float | Decimal) -> None:
    widest = hp.EdgeTree.from_edges([0], [1], [weight])
    minimax = hp.EdgeTree.from_edges([0], [1], [weight], minimax=True)
    tree = hp.Tree.from_edges([0], [1], [weight])
    tree.mark(1)
    assert widest.reach(0, limit) == len(widest.members(0, limit)) == 1 + (weight >= limit)
    assert minimax.reach([0], [limit]).tolist() == [1 + (weight <= limit)]
    assert tree.count_within(0, limit) == len(tree.within(0, limit)) == (weight <= limit)


def test_a_fraction_stands_for_its_nearest_float_and_back() -> None:
    for minimax in (False, True):
        assert hp.EdgeTree.from_edges([0], [1], [0.1], minimax).reach(0, Decimal("0.1")) == 2
        assert hp.read_graph(StringIO("a b 0.1\n"), minimax).reach("a", 0.1) == 2


def test_nan_is_no_limit() -> None:
    with pytest.raises(ValueError, match="not a finite number"):
        hp.EdgeTree.from_edges([0], [1]).reach(0, Decimal("NaN"))
