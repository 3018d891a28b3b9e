"""Explosions as blast waves. From here on nothing knows which model made them."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from geovce.arrays import Array, expand, offsets
from geovce.blast.model import Curves
from geovce.lazy import lazy
from geovce.spill import read

BANDS, BAND_MARGIN = 8, 0.995  # to a curve number; and for what lies between their edges


@dataclass(frozen=True, eq=False)
class Wave:
    """What arrives at some places, by the plain formula: one value a place.

    With ``starts``, each run of rows is the pieces of one explosion, whose pressures add up.
    """

    curves: Curves
    level: Array
    scale: Array
    piece_distance: Array
    starts: Array | None = None

    @lazy
    def _x(self) -> Array:
        return self.piece_distance / self.scale

    def _gather(self, how: np.ufunc, values: Array) -> Array:
        return values if self.starts is None else how.reduceat(values, self.starts)

    @lazy
    def overpressure(self) -> Array:
        return self._gather(np.add, self.curves.overpressure(self.level, self._x))

    @lazy
    def impulse(self) -> Array:
        return self._gather(np.add, self.scale * self.curves.impulse(self.level, self._x))

    @lazy
    def duration(self) -> Array:
        if self.starts is not None:
            return 2 * self.impulse / self.overpressure
        return self.scale * self.curves.duration(self.level, self._x)

    @property
    def rise_time(self) -> Array:
        """NaN for a model that gives none."""
        rise = getattr(self.curves, "rise_time", lambda _, x: np.full(len(x), np.nan))
        return self._gather(np.minimum, self.scale * rise(self.level, self._x))

    @property
    def distance(self) -> Array:
        return self._gather(np.minimum, self.piece_distance)

    @property
    def extrapolated(self) -> Array:
        return self._gather(np.logical_or, self.curves.extrapolated(self.level, self._x))


@dataclass(frozen=True, eq=False)
class Areas:
    """The outlines from whose edges distance is measured, each in one piece or several."""

    starts: Array
    outline: Array
    share: Array
    """Each piece's share of its area's volume."""

    @classmethod
    def of(cls, areas: list[Array]) -> "Areas":
        shares = [shapely.area(pieces) / shapely.area(pieces).sum() for pieces in areas]
        outline = np.concatenate([np.empty(0, dtype=object), *areas])
        return cls(offsets([len(a) for a in areas]), outline, np.concatenate([[], *shares]))

    @lazy
    def whole(self) -> Array:
        runs = np.split(self.outline, self.starts[1:])[:-1]
        return np.array([shapely.union_all(pieces) for pieces in runs], dtype=object)


@dataclass(frozen=True, eq=False)
class Waves:
    """Many explosions on one model's curves. ``area`` indexes ``areas``, if the model has them."""

    curves: Curves
    x: Array
    y: Array
    level: Array
    scale: Array
    area: Array | None = None
    areas: Areas | None = None

    def __len__(self) -> int:
        return len(self.x)

    def take(self, rows: Array | slice) -> "Waves":
        x, y, level, scale = (read(own, rows) for own in (self.x, self.y, self.level, self.scale))
        area = None if self.area is None else self.area[rows]
        return Waves(self.curves, x, y, level, scale, area, self.areas)

    def preference(self, source: Array) -> Array:
        """A factor, a hair from one, that gives a tie in overpressure to the larger explosion."""
        return 1 + 1e-9 * np.log(self.scale[source])

    @lazy
    def piece_counts(self) -> Array:
        if self.areas is None:
            return np.ones(len(self), dtype=np.int64)
        return np.diff(self.areas.starts)[self.area]

    def pieces(self, source: Array) -> tuple[Array, Array, Array]:
        """For each piece of these sources: its place in ``source``, its outline, and its scale."""
        assert self.areas is not None and self.area is not None
        owner, piece = expand(self.areas.starts, self.area[source])
        return owner, piece, self.scale[source][owner] * np.cbrt(self.areas.share[piece])

    def reach(self, overpressure: float) -> Array:
        """How far from its centre or edge each gives this much; NaN if nowhere.

        For an explosion in pieces it is an upper bound.
        """
        each = overpressure if self.areas is None else overpressure / self.piece_counts
        return self.scale * self.curves.reach(self.level, each)

    def reach_at_most(self, overpressure: float) -> Array:
        """A little over ``reach``, from a few curves. It is much quicker for very many waves."""
        band = np.floor(self.curves.position(self.level) * BANDS).astype(np.int64)
        edges = self.curves.level_at(np.arange(band.min(), band.max() + 2) / BANDS)
        each = self.curves.reach(edges, overpressure * BAND_MARGIN / self.piece_counts.max())
        return self.scale * np.fmax(each[:-1], each[1:])[band - band.min()]

    def circles(self, overpressure: float) -> Array:
        """Rows of x, y and radius that hold all that gets this much; the radius may be NaN."""
        reach = self.reach(overpressure) if overpressure > 0 else np.full(len(self), np.inf)
        return self.circles_of(reach)

    def circles_of(self, reach: Array) -> Array:
        """The same, for all that is within a distance of each one's centre or edge."""
        if self.areas is None:
            return np.column_stack([self.x, self.y, reach])
        circles = enclosing_circles(self.areas.whole)[self.area]
        circles[:, 2] += reach
        return circles

    def at(self, source: Array, distance: Array) -> Wave:
        """Each source's wave at a distance from its centre."""
        return Wave(self.curves, self.level[source], self.scale[source], distance)

    def at_points(self, source: Array, x: Array, y: Array) -> Wave:
        """Each source's wave at its own point."""
        if self.areas is None:
            return self.at(source, np.hypot(x - self.x[source], y - self.y[source]))
        return self.on(source, shapely.points(x, y), np.arange(len(x)))

    def on(self, source: Array, shapes: Array, shape: Array) -> Wave:
        """Each source's wave, measured from its edge, at the nearest point of ``shapes[shape]``."""
        assert self.areas is not None
        owner, piece, scale = self.pieces(source)
        pairs, pair = np.unique(piece * len(shapes) + shape[owner], return_inverse=True)
        pieces, targets = np.divmod(pairs, len(shapes))
        distance = shapely.distance(self.areas.outline[pieces], shapes[targets])[pair]
        starts = offsets(self.piece_counts[source])[:-1] if len(owner) > len(source) else None
        return Wave(self.curves, self.level[source][owner], scale, distance, starts)

    def distinct(self) -> Array:
        """The first of each set of explosions that are the same to a millimetre and 1e-7."""
        if len(self) < 2:
            return np.arange(len(self))
        position = self.curves.position(self.level)
        key = np.zeros(len(self), dtype=np.int64) if self.area is None else self.area.copy()
        for column in (self.x * 1e3, self.y * 1e3, position * 1e7, np.log(self.scale) * 1e7):
            key = (key ^ (key >> 31)) * 0x5851F42D4C957F2D + np.rint(column).astype(np.int64)
        return np.sort(np.unique(key, return_index=True)[1])


def join_waves(sets: list[Waves]) -> Waves:
    """Sets on the same model's curves, end to end."""
    x, y, level, scale = np.hstack([(w.x, w.y, w.level, w.scale) for w in sets])
    joined = Waves(sets[0].curves, x, y, level, scale)
    if not sets[0].curves.from_edge:
        return joined
    known: dict[bytes, tuple[int, Array]] = {}
    area = []
    for waves in sets:
        for source in range(len(waves)):
            assert waves.areas is not None
            pieces = waves.areas.outline[waves.pieces(np.array([source]))[1]]
            area.append(known.setdefault(b"".join(shapely.to_wkb(pieces)), (len(known), pieces))[0])
    return replace(joined, area=np.array(area), areas=Areas.of([own for _, own in known.values()]))


def enclosing_circles(shapes: Array) -> Array:
    """Rows of x, y and radius of a circle round each shape's bounds."""
    west, south, east, north = shapely.bounds(shapes).T
    radius = np.hypot(east - west, north - south) / 2
    return np.column_stack([(west + east) / 2, (south + north) / 2, radius])
