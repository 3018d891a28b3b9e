"""Columns that are too long to hold. They lie in temporary files, and are read as arrays."""

import mmap
import tempfile
import weakref
from collections.abc import Iterator

import numpy as np

from geovce.arrays import Array
from geovce.errors import InputError, Problem

MOST_HELD = 300_000  # rows of a growing table that stay in memory
ROWS_AT_ONCE, FEW_ROWS = 250_000, 100
_mapped: weakref.WeakSet[mmap.mmap] = weakref.WeakSet()


class Spilled:
    """One column as it grows. Its file has no name, and goes when the last array on it does."""

    def __init__(self, first: Array) -> None:
        self._file, self._dtype = tempfile.TemporaryFile(buffering=0), first.dtype  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self.add(first)

    def add(self, more: Array) -> None:
        left = np.ascontiguousarray(more, self._dtype).view(np.uint8).data
        try:
            while left:
                left = left[self._file.write(left) :]
        except OSError as error:
            text = f"So large a study keeps its events in {tempfile.gettempdir()}: {error}."
            mend = "Make room there, or name another folder in the variable TMPDIR."
            raise InputError(Problem(text, mend)) from None

    def finish(self) -> Array:
        pages = mmap.mmap(self._file.fileno(), 0, access=mmap.ACCESS_WRITE)
        _mapped.add(pages)
        return np.frombuffer(pages, self._dtype)


def stowed(column: Array) -> Array:
    """The same column, on disk if it is long."""
    return Spilled(column).finish() if len(column) > MOST_HELD else column


def let_go() -> None:
    """Give back the memory that reading such columns took. They stay as they are."""
    if hasattr(mmap, "MADV_DONTNEED"):  # Windows takes it back unasked
        for pages in list(_mapped):
            pages.madvise(mmap.MADV_DONTNEED)


def read(column: Array, rows: Array | slice) -> Array:
    """Some rows of a column that may lie on disk."""
    found = column[rows]
    if len(column) > MOST_HELD and not isinstance(rows, slice) and len(found) > FEW_ROWS:
        let_go()
    return found


def batches(count: int) -> Iterator[slice]:
    """Runs of rows, at least one, through which a long table is read in little memory."""
    for first in range(0, max(count, 1), ROWS_AT_ONCE):
        yield slice(first, min(first + ROWS_AT_ONCE, count))
        if count > ROWS_AT_ONCE:
            let_go()
