"""Many views of clouds, packed end to end."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from geovce.arrays import Array, expand, offsets
from geovce.dispersion.view import View, slice_moments
from geovce.sources.prisms import Edges


@dataclass(frozen=True, eq=False)
class Views:
    """It reads as a list of ``View``, in much less memory. Its arrays may be shared."""

    starts: Array
    """View k has the stations from ``starts[k]`` to ``starts[k + 1]``."""
    columns: Array
    """Rows of x, centre height, half-width, half-height and the kg up to the next station."""
    times: Array
    """For each view, its time and its dwell."""

    @classmethod
    def of(cls, views: Sequence[View]) -> "Views":
        starts = offsets([len(view.x) for view in views])
        columns = np.zeros((5, starts[-1]))
        if views:
            each = [(v.x, v.centre_height, v.half_width, v.half_height, v.mass) for v in views]
            *stations, mass = map(np.concatenate, zip(*each, strict=True))
            columns[:4], columns[4, _has_slice(starts)] = stations, mass
        return cls(starts, columns, np.reshape([(v.time, v.dwell) for v in views], (-1, 2)))

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, index: int) -> View:
        index = range(len(self))[index]
        x, centre, width, height, mass = self.columns[
            :, self.starts[index] : self.starts[index + 1]
        ]
        return View(x, centre, width, height, mass[:-1], *self.times[index].tolist())

    def __iter__(self) -> Iterator[View]:
        return (self[k] for k in range(len(self)))

    def take(self, rows: Array) -> "Views":
        """Some of them, in rising order. An unbroken run is not copied."""
        starts = offsets(self.starts[rows + 1] - self.starts[rows])
        if len(rows) and rows[-1] - rows[0] == len(rows) - 1:
            stations = self.columns[:, self.starts[rows[0]] : self.starts[rows[-1] + 1]]
        else:
            stations = self.columns[:, expand(self.starts, rows)[1]]
        return Views(starts, stations, self.times[rows])

    @property
    def x(self) -> Array:
        return self.columns[0]

    @property
    def half_width(self) -> Array:
        return self.columns[2]

    @property
    def mass(self) -> Array:
        return self.columns[4]

    def moments(self) -> Array:
        """As ``View.moments``, for the slice that starts at each station; zero if none does."""
        moments = np.zeros((3, len(self.x)))
        moments[:, :-1] = slice_moments(*self.columns[:4])
        moments[:, self.starts[1:] - 1] = 0.0
        return moments

    def extents(self) -> Array:
        """Rows of each view's first x, last x and greatest half-width."""
        widest = np.maximum.reduceat(self.half_width, self.starts[:-1])
        return np.column_stack([self.x[self.starts[:-1]], self.x[self.starts[1:] - 1], widest])

    def edges(self) -> Edges:
        """Of each one's outline in plan: out along its right side, and back along its left."""
        view, corner = expand(2 * self.starts, np.arange(len(self)))
        first, last = self.starts[:-1][view], self.starts[1:][view] - 1
        is_out = corner - first <= last
        station = np.where(is_out, corner - first, first + 2 * last + 1 - corner)
        x, y = self.x[station], np.where(is_out, -1, 1) * self.half_width[station]
        after = np.where(corner == 2 * last + 1, 2 * first, corner + 1)
        real = (x != x[after]) | (y != y[after])
        ends = np.column_stack([x, y, x[after], y[after]])[real]
        return Edges(offsets(np.bincount(view[real], minlength=len(self))), ends)

    def laid_flat(self) -> "Views":
        """On the ground, and 1 m high."""
        columns = self.columns.copy()
        columns[1], columns[3] = 0.0, 1.0
        return Views(self.starts, columns, self.times)


def _has_slice(starts: Array) -> Array:
    """Whether a slice starts at each station, as it does at all but a view's last."""
    has = np.ones(starts[-1], dtype=bool)
    has[starts[1:] - 1] = False
    return has
