"""The GIL, signals, shared trees and forks."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import heavypath as hp


def line(count):
    return hp.Tree.from_parents(np.arange(count) - 1)


@pytest.fixture
def ctrl_c():
    """Gives a function that presses Ctrl-C a moment later."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda: threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    signal.signal(signal.SIGINT, previous)


def test_ctrl_c_stops_a_batch(ctrl_c):
    """The timer can only fire if the batch lets the GIL go, and the update must not be made."""
    tree = line(200_000)
    tree.mark(range(0, 200_000, 2))
    tree.add("edges", 0, 199_999, 1)
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        tree.add("edges", np.broadcast_to(0, 10**11), 199_999, 1)
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        tree.count_within(np.broadcast_to(100_000, 3 * 10**8), 1234.5)
    assert tree.distance(0, 10) == 20


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_ctrl_c_stops_a_reader_that_waits(tmp_path, ctrl_c):
    os.mkfifo(tmp_path / "pipe")
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        hp.read(tmp_path / "pipe")
    (tmp_path / "pipe").write_text("(A,B);")  # Lets the reader's thread end.


def test_a_batch_sees_an_update_wholly_or_not_at_all():
    tree, ends = line(1000), np.full(50_000, 999)

    def work(step):
        if step % 2:
            tree.add("edges", 0, [999, 999], 0.5)
        found = tree.distance(0, ends)
        return found.min() == found.max() and found[0] % 999 == 0 == tree.distance(0, 999) % 999

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(work, range(80)))
    assert tree.distance(0, 999) == 41 * 999


def total_depth(tree):
    return int(tree.depth().sum())


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_has_threads_of_its_own():
    tree = line(20_000)
    expected = total_depth(tree)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(total_depth, [tree]).get(60) == expected == 199_990_000


def test_bounded_threads():
    hp.set_threads(1)
    try:
        assert total_depth(line(20_000)) == 199_990_000
    finally:
        hp.set_threads(None)
    with pytest.raises(ValueError, match="at least 1"):
        hp.set_threads(0)
