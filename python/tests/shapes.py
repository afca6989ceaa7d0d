"""Seeded forests of every shape, as lists of parents with shuffled numbers."""

import numpy as np

SHAPES = {
    "path": lambda v, rng: v - 1,
    "star": lambda v, rng: 0,
    "caterpillar": lambda v, rng: (v - 1) // 2 * 2,
    "binary": lambda v, rng: (v - 1) // 2,
    "random": lambda v, rng: rng.integers(v),
    "forest": lambda v, rng: rng.integers(v) if rng.random() < 0.85 else -1,
}


def parents_of(shape, count, rng):
    names = rng.permutation(count)
    parents = np.full(count, -1)
    for vertex in range(1, count):
        parent = SHAPES[shape](vertex, rng)
        parents[names[vertex]] = -1 if parent < 0 else names[parent]
    return parents
