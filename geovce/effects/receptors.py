"""The places that feel a blast: points, and buildings with their walls (DNV manual, 6.4, 6.6)."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace

import numpy as np
import shapely

from geovce.ambient import Ambient
from geovce.arrays import Array, expand, offsets, run_starts
from geovce.blast.loads import dynamic_pressure, is_shock, reflected_pressure, stagnation_pressure
from geovce.columns import Columns, usually
from geovce.effects.walls import approach, as_lines, four_sides, is_round, turned_to
from geovce.fire.flame import HEAD_HEIGHT
from geovce.lazy import lazy
from geovce.sources.geometry import BLOCK, near_pairs
from geovce.sources.prisms import Edges, Prisms
from geovce.sources.waves import Wave, Waves, enclosing_circles

PAIRS_AT_ONCE, MANY_WAVES = 60_000, 150_000
SPOT_SPACING, MOST_SPOTS = 2.0, 64  # m along an outline, and about how many at most
STRAIGHT = 0.01  # m: a corner this close to a straight wall does not make two walls of it


@dataclass(frozen=True)
class Load:
    """Which pressure counts on a wall, and how a building's walls combine."""

    pressure: str = "side-on"
    method: str = "worst-point"

    def of(self, side_on: Array, ambient: Ambient, cosine: Array | float = 1.0) -> Array:
        """The pressure on a wall; by default one that faces the blast, which gets the most."""
        if self.pressure == "reflected":
            return reflected_pressure(side_on, ambient, cosine)
        if self.pressure == "dynamic":
            return dynamic_pressure(side_on, ambient)
        if self.pressure == "stagnation":
            return stagnation_pressure(side_on, ambient)
        return side_on

    def combine(self, values: Array, starts: Array) -> Array:
        """One value a building from those of its walls."""
        if self.method == "mean":
            return np.add.reduceat(values, starts) / np.diff(starts, append=len(values))
        return np.maximum.reduceat(values, starts)


@dataclass(frozen=True, eq=False)
class Pairs(Columns):
    """Receptors and sources, sorted by both. ``distance`` is from the source's centre."""

    receptor: Array
    source: Array
    distance: Array


@dataclass(frozen=True, eq=False)
class Reach:
    """The sources that give some overpressure, their circles, and boxes round blocks of them."""

    source: Array
    circles: Array
    boxes: Array

    @classmethod
    def of(cls, waves: Waves, overpressure: float) -> "Reach":
        """Of very many waves, the circles may be a little too wide."""
        if len(waves) < MANY_WAVES or overpressure <= 0:
            return cls.around(waves.circles(overpressure))
        return cls.around(waves.circles_of(waves.reach_at_most(overpressure)))

    @classmethod
    def around(cls, circles: Array) -> "Reach":
        """From a row of x, y and radius for every source. A radius of NaN reaches nothing."""
        source = np.flatnonzero(circles[:, 2] >= 0)
        circles = circles.take(source, axis=0)
        circles[:, 2] = circles[:, 2] * (1 + 1e-9) + 1e-9
        blocks = np.arange(0, len(source), BLOCK)
        low = np.minimum.reduceat(circles[:, :2] - circles[:, 2:], blocks)
        high = np.maximum.reduceat(circles[:, :2] + circles[:, 2:], blocks)
        return cls(source, circles, np.hstack([low, high]))


@dataclass(frozen=True, eq=False)
class Walls:
    """The wave at the worst point of each wall; a run of walls for each pair."""

    starts: Array
    wave: Wave
    cosine: Array | float

    def pressure(self, load: Load) -> Array:
        return load.of(self.wave.overpressure, self.wave.curves.ambient, self.cosine)

    def impulse(self, load: Load) -> Array:
        """The impulse grows with the pressure, the duration being the same (DNV Eq. 54)."""
        return self.wave.impulse * self.pressure(load) / self.wave.overpressure


@dataclass(frozen=True, eq=False)
class Stature(Columns):
    """How receptors stand to a flame, in m."""

    low: Array = usually(HEAD_HEIGHT)
    high: Array = usually(HEAD_HEIGHT)
    """Above grade, the lowest and highest of it that radiation counts on."""
    shell: Array = usually(0.0)
    """How far it stands out from its shape, as a tank does from a point."""


class Receptors:
    """Points, lines or polygons, each taken at the point of it that is nearest a source."""

    def __init__(self, shapes: Array, stature: Stature | None = None) -> None:
        self.shapes = shapes
        self.stature = Stature().broadcast((len(shapes),)) if stature is None else stature
        self.volumes: Prisms | None = None
        """The buildings that the shapes stand for, if they have a height."""
        self.filled = shapely.get_dimensions(shapes) == 2
        self.edges = Edges.of(shapely.simplify(shapes, STRAIGHT))
        self.circles = enclosing_circles(shapes)
        self.incidence = "by-wave"
        """How a wave meets an oblique wall: as ``[buildings] incidence``."""
        self.is_crowd = False
        """Whether they are many points at head height, which count only as a sum."""

    def __len__(self) -> int:
        return len(self.shapes)

    def with_height(self, height: Array) -> "Receptors":
        """The same outlines, as buildings of these heights in m."""
        buildings = copy(self)
        buildings.volumes = Prisms(self.shapes, np.zeros(len(self)), height)
        return buildings

    @lazy
    def tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.shapes)

    @lazy
    def _spots(self) -> tuple[Array, Array]:
        """Points along every outline, and where those of each receptor start."""
        spacing = np.maximum(shapely.length(self.shapes) / MOST_SPOTS, SPOT_SPACING)
        xy, owner = shapely.get_coordinates(
            shapely.segmentize(self.shapes, spacing), return_index=True
        )
        return xy, offsets(np.bincount(owner, minlength=len(self)))

    def spots(self, receptor: Array, x: Array, y: Array) -> tuple[Array, Array, Array]:
        """Points that stand for receptors, each against an origin: their pair, x and y, by pair.

        They lie along the outline, and include the point nearest the origin.
        """
        xy, starts = self._spots
        pair, spot = expand(starts, receptor)
        if len(xy) == len(self):
            return pair, xy[spot, 0], xy[spot, 1]
        nearest = shapely.shortest_line(self.shapes[receptor], shapely.points(x, y))
        firsts = run_starts(pair)
        every = np.insert(xy[spot], firsts, shapely.get_coordinates(nearest)[::2], axis=0)
        return np.insert(pair, firsts, pair[firsts]), every[:, 0], every[:, 1]

    def facing(
        self, receptor: Array, x: Array, y: Array, z: float
    ) -> tuple[Array, Array, Array, Array]:
        """The ``spots`` of receptors against a fire's centre, and rows of heights at which to try
        them: the foot, the top, and the nearest to the fire's own.
        """
        pair, east, north = self.spots(receptor, x, y)
        own = self.stature.take(receptor[pair])
        if own.shell.any():
            towards = x[pair] - east + 1j * (y[pair] - north)
            moved = towards * np.minimum(own.shell / np.maximum(abs(towards), 1e-9), 1)
            east, north = east + moved.real, north + moved.imag
        if (own.low == own.high).all():
            return pair, east, north, own.low[None]
        between = [np.clip(z, own.low, own.high)] * bool(((own.low < z) & (z < own.high)).any())
        return pair, east, north, np.array([own.low, *between, own.high])

    @lazy
    def _wall_lines(self) -> Array:
        return as_lines(self.edges)

    @lazy
    def _sides(self) -> Edges:
        return four_sides(self.shapes)

    @lazy
    def _round(self) -> Array:
        return is_round(self.shapes)

    @lazy
    def _side_lines(self) -> Array:
        return as_lines(self._sides)

    def within(self, reach: Reach, rows: Array) -> Iterator[Pairs]:
        """These receptors with the sources that reach them, some whole receptors at a time."""
        room = min(len(reach.source) + PAIRS_AT_ONCE, len(reach.source) * len(rows))
        pairs, distance = np.empty((2, room), dtype=np.int64), np.empty(room)
        shapes = self.circles, self.filled, self.edges.starts, self.edges.ends
        while len(rows):
            done, n = near_pairs(rows, shapes, reach.circles, reach.boxes, pairs, distance)
            yield Pairs(pairs[0, :n].copy(), reach.source[pairs[1, :n]], distance[:n].copy())
            rows = rows[done:]

    def nearest(self, waves: Waves, pairs: Pairs) -> Wave:
        """The wave at the nearest point."""
        if waves.areas is None:
            return waves.at(pairs.source, pairs.distance)
        return waves.on(pairs.source, self.shapes, pairs.receptor)

    def walls(self, waves: Waves, pairs: Pairs, load: Load) -> Walls:
        """The walls that this load needs: all of them, or only the nearest point.

        Each wall's nearest point has both its highest side-on pressure and its squarest incidence.
        Walls that face away reflect too (DNV 6.6.1), and a source inside meets every wall head-on.
        A mean is over the four sides of the tightest rectangle, none nearer than the building is.
        """
        if load.method == "worst-point" and load.pressure != "reflected":
            return Walls(np.arange(len(pairs.source)), self.nearest(waves, pairs), 1.0)
        edges = self._sides if load.method == "mean" else self.edges
        pair, wall = expand(edges.starts, pairs.receptor)
        source, starts = pairs.source[pair], offsets(np.diff(edges.starts)[pairs.receptor])[:-1]
        ends, x, y = edges.ends[wall], waves.x[source], waves.y[source]
        if load.method == "mean" and (free := self._round[pairs.receptor][pair]).any():
            ends[free] = turned_to(ends[free], x[free], y[free])
        distance, cosine, away = approach(ends, x, y)
        inside = (pairs.distance == 0)[pair] & (waves.areas is None)
        if load.method == "mean":  # a source in a yard is among the walls, too
            inside |= np.logical_and.reduceat(away, starts)[pair]
        if waves.areas is None:
            least = pairs.distance[pair]
            wave = waves.at(source, np.where(inside, least, np.maximum(distance, least)))
            return Walls(starts, wave, np.where(inside | self._head_on(wave), 1.0, cosine))
        # An area's blast has no one direction, so it meets every wall head-on.
        if load.method != "mean":
            return Walls(starts, waves.on(source, self._wall_lines, wall), 1.0)
        wave = waves.on(source, self._side_lines, wall)
        least = waves.on(source, self.shapes, pairs.receptor[pair]).piece_distance
        inside = np.repeat(inside, waves.piece_counts[source])
        distance = np.where(inside, least, np.maximum(wave.piece_distance, least))
        return Walls(starts, replace(wave, piece_distance=distance), 1.0)

    def _head_on(self, wave: Wave) -> Array | bool:
        """Which waves reflect fully at any angle (DNV 6.4.1)."""
        if self.incidence != "by-wave":
            return self.incidence == "head-on"
        return is_shock(wave.curves.overpressure(wave.level, 0.0), wave.curves.ambient)
