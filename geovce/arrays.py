"""Array types, and the few index tricks that several rooms share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Loose on purpose: NumPy's own stubs lose the element type through most arithmetic.
Array = NDArray[Any]
Table = dict[str, Array]
"""Columns by name, at the doors: an input layer, or a result on its way into a data frame."""


def floats(value: Any) -> Array:
    """The value as a float64 array."""
    return np.asarray(value, dtype=np.float64)


def take(table: Table, rows: Array | slice) -> Table:
    """Some rows of a table."""
    return {name: column[rows] for name, column in table.items()}


def join(tables: list[Table]) -> Table:
    """Tables with the same columns, end to end."""
    return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}


def offsets(counts: Any) -> Array:
    """Where each run of ``counts`` items starts, and then where the last one ends."""
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)


def expand(starts: Array, rows: Array) -> tuple[Array, Array]:
    """For runs given by ``offsets``: the position in ``rows`` and the index of every item."""
    counts = starts[rows + 1] - starts[rows]
    owner = np.repeat(np.arange(len(rows)), counts)
    return owner, np.arange(len(owner)) + (starts[rows] - offsets(counts)[:-1])[owner]


def run_starts(keys: Array) -> Array:
    """The index at which each run of equal keys starts."""
    first = np.ones(len(keys), dtype=bool)
    first[1:] = keys[1:] != keys[:-1]
    return np.flatnonzero(first)


def rows_between(keys: Array, first: int, last: int) -> slice:
    """The rows of rising keys from ``first`` up to ``last``.

    The limits take the keys' type, or NumPy would convert every key to theirs.
    """
    return slice(*np.searchsorted(keys, np.array([first, last], dtype=keys.dtype)))


def run_argmax(values: Array, starts: Array) -> Array:
    """The index of the first greatest value in each run."""
    if not len(starts):
        return starts
    best = np.repeat(np.maximum.reduceat(values, starts), np.diff(starts, append=len(values)))
    hits = np.flatnonzero(values == best)
    return hits[np.searchsorted(hits, starts)]


def components(count: int, first: Array, second: Array) -> Array:
    """A label for each of ``count`` things, the same for those that the pairs connect."""
    if not len(first):
        return np.arange(count)
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    return connected_components(graph, directed=False)[1].astype(np.int64)


def scrambled(numbers: Array) -> Array:
    """A 64-bit hash of each whole number. The sum over a set of them is a key for that set."""
    mixed = (numbers.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    for multiplier in (0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        mixed = (mixed ^ (mixed >> np.uint64(29))) * np.uint64(multiplier)
    return mixed
