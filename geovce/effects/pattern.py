"""Hazards that are a fixed pattern of harm round a point, laid once for each event."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np
import shapely

from geovce.arrays import Array, expand, offsets, run_starts
from geovce.columns import Columns
from geovce.effects.grid import Bounds
from geovce.effects.hazard import Hazard, Strikes
from geovce.effects.marks import NO_STAMPS, Stamps
from geovce.effects.receptors import Receptors
from geovce.effects.vulnerability import Vulnerability

STEPS_PER_CELL = 4
FEWEST_STEPS = 16  # along the longer side of a pattern's table for the grid
OUTER_MARGIN = 0.1  # of its size, by which an ``extent`` may be rounded out past the outer one
_OUTWARD = np.array([-1, -1, 1, 1])


class Pattern(ABC):
    """Harm in a frame of its own: metres from its origin, with x along its axis."""

    @abstractmethod
    def chance(self, x: Array, y: Array, vulnerability: Vulnerability) -> Array:
        """The chance of harm at these points."""

    def table(self, x: Array, y: Array, vulnerability: Vulnerability) -> Array:
        """The ``chance`` at each x, in a row for each y."""
        x, y = np.meshgrid(x, y)
        return self.chance(x.ravel(), y.ravel(), vulnerability).reshape(x.shape)

    @abstractmethod
    def extent(self, vulnerability: Vulnerability, negligible: float) -> Bounds:
        """The least x and y, then the greatest, at which the chance may be over ``negligible``."""

    def outer_extent(self, vulnerability: Vulnerability, negligible: float) -> Bounds:
        """The same for receptors at any height."""
        return self.extent(vulnerability, negligible)


@dataclass(frozen=True, eq=False)
class Layings(Columns):
    """Where patterns lie. Sorted by event, with one row at most for each."""

    event: Array
    pattern: Array
    """Its index among the hazard's patterns."""
    x: Array
    y: Array
    """Of its origin on the map, in m."""
    angle: Array
    """Of its axis, in radians anticlockwise from grid east."""

    def own(self, x: Array, y: Array) -> tuple[Array, Array]:
        """A point on the map for each row, in the frame of that row's pattern."""
        turned = (x - self.x + 1j * (y - self.y)) * np.exp(-1j * self.angle)
        return turned.real, turned.imag

    def boxes(self, extents: Array) -> Array:
        """Rows of west, south, east and north, from each pattern's ``extent``."""
        own = extents[self.pattern]
        corners = own[:, [0, 2, 2, 0]] + 1j * own[:, [1, 1, 3, 3]]
        corners = corners * np.exp(1j * self.angle)[:, None] + (self.x + 1j * self.y)[:, None]
        sides = corners.real, corners.imag
        return np.column_stack([*(s.min(axis=1) for s in sides), *(s.max(axis=1) for s in sides)])


@dataclass(frozen=True, eq=False)
class PatternHazard(Hazard):
    """A subclass gives its ``name``, and ``of`` to say which pattern lies where."""

    most_steps: ClassVar[int] = 128

    patterns: list[Pattern]
    layings: Layings

    def between(self, first: int, last: int) -> Self:
        own = self.layings.take(slice(*np.searchsorted(self.layings.event, (first, last))))
        used, pattern = np.unique(own.pattern, return_inverse=True)
        layings = replace(own, event=own.event - first, pattern=pattern)
        return replace(self, patterns=[self.patterns[k] for k in used], layings=layings)

    def strike(
        self, receptors: Receptors, vulnerability: Vulnerability, negligible: float
    ) -> Iterator[Strikes]:
        if not len(self.layings):
            return
        distinct, starts, events = self._distinct()
        extents = [one.outer_extent(vulnerability, negligible) for one in self.patterns]
        spare = receptors.stature.shell.max(initial=0.0) * _OUTWARD
        boxes = distinct.boxes(np.array(extents, float) + spare)
        laying, receptor = receptors.tree.query(shapely.box(*boxes.T))
        chance = np.zeros(len(laying))
        firsts = run_starts(distinct.pattern[laying])
        for rows in np.split(np.arange(len(laying)), firsts[1:])[: len(firsts)]:
            at = distinct.take(laying[rows])
            chance[rows] = self.chances(at, receptors, receptor[rows], vulnerability)
        harmed = chance > negligible
        pair, row = expand(starts, laying[harmed])
        yield Strikes(receptor[harmed][pair], events[row], chance[harmed][pair])

    def chances(
        self, at: Layings, receptors: Receptors, receptor: Array, vulnerability: Vulnerability
    ) -> Array:
        """For layings of one pattern, each with a receptor: the most at any of its spots."""
        pair, x, y = receptors.spots(receptor, at.x, at.y)
        chance = self.patterns[at.pattern[0]].chance(*at.take(pair).own(x, y), vulnerability)
        return np.maximum.reduceat(chance, run_starts(pair))

    def marks(self, outdoors: Vulnerability, negligible: float, cell: float) -> Stamps:
        if not len(self.layings):
            return NO_STAMPS
        tables, lattice = [], []
        extents = self._extents(outdoors, negligible)
        for pattern, (back, right, front, left) in zip(self.patterns, extents, strict=True):
            size = max(front - back, left - right, 1e-3)
            step = size / np.clip(STEPS_PER_CELL * size / cell, FEWEST_STEPS, self.most_steps)
            back, right = back // step * step, right // step * step  # so that nodes lie on the axis
            x, y = (
                np.arange(back, front + 1.5 * step, step),
                np.arange(right, left + 1.5 * step, step),
            )
            tables.append(pattern.table(x, y, outdoors))
            lattice.append((back, right, step))
        starts, at = offsets([table.size for table in tables])[:-1], self.layings
        return Stamps(
            np.concatenate([table.ravel() for table in tables]).astype(np.float32),
            np.column_stack([starts, [table.shape for table in tables]]),
            np.array(lattice),
            at.event,
            at.pattern,
            np.column_stack([at.x, at.y, np.cos(at.angle), np.sin(at.angle)]),
        )

    def bounds(
        self, vulnerabilities: Sequence[Vulnerability], negligible: float, severe: bool = False
    ) -> list[Bounds]:
        if not len(self.layings):
            return []
        return [self._bounds(one, negligible) for one in vulnerabilities]

    def _bounds(self, vulnerability: Vulnerability, negligible: float) -> Bounds:
        """Only the patterns that may lie outermost have their ``extent`` worked out."""
        outer = np.array(
            [one.outer_extent(vulnerability, negligible) for one in self.patterns], float
        )
        size = (outer[:, 2:] - outer[:, :2]).max(axis=1, keepdims=True)
        outer += OUTER_MARGIN * size * _OUTWARD
        at = self._distinct()[0]
        starts = np.searchsorted(at.pattern, np.arange(len(outer) + 1))
        used = np.flatnonzero(np.diff(starts))
        at_most = np.maximum.reduceat(at.boxes(outer) * _OUTWARD, starts[used])
        reached = np.full(4, -np.inf)
        for side in range(4):
            for row in np.argsort(-at_most[:, side]):
                if at_most[row, side] <= reached[side]:
                    break
                k = used[row]
                outer[k] = self.patterns[k].extent(vulnerability, negligible)
                boxes = at.take(slice(starts[k], starts[k + 1])).boxes(outer)
                reached = np.maximum(reached, (boxes * _OUTWARD).max(axis=0))
        west, south, east, north = reached * _OUTWARD
        return west, south, east, north

    def _extents(self, vulnerability: Vulnerability, negligible: float) -> Array:
        return np.array([one.extent(vulnerability, negligible) for one in self.patterns], float)

    def _distinct(self) -> tuple[Layings, Array, Array]:
        """One of each set of equal layings, by pattern; and the run of events that each serves."""
        at = self.layings
        at = at.take(np.lexsort((at.angle, at.y, at.x, at.pattern)))
        keys = np.column_stack([at.pattern, at.x, at.y, at.angle])
        firsts = np.flatnonzero(np.append(True, (keys[1:] != keys[:-1]).any(axis=1)))
        return at.take(firsts), np.append(firsts, len(at)), at.event
