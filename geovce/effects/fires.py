"""Jet fires, pool fires and fireballs as hazards: death by their heat, and escalation."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import ClassVar, Self

import numpy as np
import shapely

from geovce.arrays import Array, run_starts
from geovce.effects.grid import Bounds
from geovce.effects.hazard import Strikes
from geovce.effects.pattern import Layings, Pattern, PatternHazard
from geovce.effects.radiation import Glow, glows, radiation_contour
from geovce.effects.receptors import Load, Receptors
from geovce.effects.sweeps import Swept, each_swept
from geovce.effects.vulnerability import Vulnerability
from geovce.events.tree import EventTree
from geovce.fire import Fireball, Flame, JetFire, PoolFire
from geovce.fire.flame import HEAD_HEIGHT, as_columns
from geovce.lazy import lazy
from geovce.site import Site

NODES = 48  # along the lattice from which a flame's flux on the grid is interpolated


@dataclass(frozen=True)
class FlamePattern(Pattern):
    flame: Flame

    def chance_at(self, x: Array, y: Array, z: Array, vulnerability: Vulnerability) -> Array:
        """By the plain formula, wherever a bound does not show that it is harmless."""
        at, shape = as_columns(x, y, z)
        flame, chance = self.flame, np.zeros(at.shape[1])
        near = flame.may_give(self.harmless(vulnerability), at[0], at[1], at[2], 0.0)
        x, y, z = at[:, near]
        chance[near] = vulnerability.to_heat(*flame.heat(x, y, z), flame.contains(x, y, z))
        return chance.reshape(shape)

    def chance(self, x: Array, y: Array, vulnerability: Vulnerability) -> Array:
        """At head height, interpolated."""
        heat, taken = np.exp(_lattice(self, vulnerability).read(x, y))
        return vulnerability.to_heat(heat, taken, self.flame.contains(x, y, HEAD_HEIGHT))

    def table(self, x: Array, y: Array, vulnerability: Vulnerability) -> Array:
        heat, taken = np.exp(_lattice(self, vulnerability).read_rows(x, y))
        return vulnerability.to_heat(heat, taken, self.flame.contains(x, y[:, None], HEAD_HEIGHT))

    def extent(self, vulnerability: Vulnerability, negligible: float) -> Bounds:
        lattice = _lattice(self, vulnerability)
        in_flame = self.flame.contains(lattice.x, lattice.y[:, None], HEAD_HEIGHT)
        heat, taken = np.exp(lattice.logs, dtype=float)
        harmed = vulnerability.to_heat(heat, taken, in_flame) > negligible
        back, right, front, left = self._box
        x = [back, front, *lattice.x[harmed.any(axis=0)].tolist()]
        y = [right, left, *lattice.y[harmed.any(axis=1)].tolist()]
        spare = lattice.x[1] - lattice.x[0]
        return min(x) - spare, min(y) - spare, max(x) + spare, max(y) + spare

    def outer_extent(self, vulnerability: Vulnerability, negligible: float = 0.0) -> Bounds:
        back, right, front, left = self._box
        clearance = self.flame.clearance(self.harmless(vulnerability))
        return back - clearance, right - clearance, front + clearance, left + clearance

    def harmless(self, vulnerability: Vulnerability) -> float:
        """The flux in W/m2 below which the harm is nothing, or negligible."""
        least = vulnerability.fatal_flux
        if vulnerability.burns:
            least = min(least, 1000 * (vulnerability.burns.harmless / self.flame.exposure) ** 0.75)
        return least

    @lazy
    def _box(self) -> Bounds:
        """Round the flame itself."""
        centres, radii = self.flame.discs(math.inf)
        sides = np.array([centres.real, centres.imag])
        back, right = (sides - radii).min(axis=1).tolist()
        front, left = (sides + radii).max(axis=1).tolist()
        return back, right, front, left


@dataclass(frozen=True, eq=False)
class _Lattice:
    x: Array
    y: Array
    logs: Array
    """Of the flux and of the dose, each with a row for each y."""

    def read(self, x: Array, y: Array) -> Array:
        (j, across), (i, up), logs = self._between(self.x, x), self._between(self.y, y), self.logs
        low = logs[:, i, j] + across * (logs[:, i, j + 1] - logs[:, i, j])
        high = logs[:, i + 1, j] + across * (logs[:, i + 1, j + 1] - logs[:, i + 1, j])
        return low + up * (high - low)

    def read_rows(self, x: Array, y: Array) -> Array:
        """The same at each x, in a row for each y."""
        (j, across), (i, up) = self._between(self.x, x), self._between(self.y, y)
        back, front = self.logs.take(j, axis=2), self.logs.take(j + 1, axis=2)
        columns = back + across * (front - back)
        low, high = columns.take(i, axis=1), columns.take(i + 1, axis=1)
        return low + up[:, None] * (high - low)

    def _between(self, nodes: Array, at: Array) -> tuple[Array, Array]:
        """The node before each place, and the share of the way to the next."""
        steps = (at - nodes[0]) / (self.x[1] - self.x[0])
        steps = np.minimum(np.maximum(steps, 0), len(nodes) - 1.001)
        before = steps.astype(int)
        return before, steps - before


@lru_cache(maxsize=2048)
def _lattice(pattern: FlamePattern, vulnerability: Vulnerability) -> _Lattice:
    flame = pattern.flame
    back, right, front, left = pattern.outer_extent(vulnerability)
    x, step = np.linspace(back, front, NODES, retstep=True)
    rows = np.arange(math.floor(right / step), math.ceil(left / step) + 1)
    computed, row = np.unique(abs(rows) if flame.mirrored else rows, return_inverse=True)
    heat, taken = flame.heat(x, step * computed[:, None], HEAD_HEIGHT)
    return _Lattice(
        x, step * rows, np.log(np.maximum([heat[row], taken[row]], 1e-9), dtype=np.float32)
    )


@dataclass(frozen=True, eq=False)
class FireHazard(PatternHazard):
    """Those in the flame die, as do those who get the fatal flux. Outdoors the dose counts too."""

    kind: ClassVar[type[Flame]]
    zone: ClassVar[str] = "radiation"
    """The threshold of a zone that its flux is set against."""

    possible: tuple[Swept, ...] = ()

    @classmethod
    def of(cls, site: Site, tree: EventTree, model: str) -> Self:
        fires = tree.fires
        of_kind = np.array([isinstance(flame, cls.kind) for flame in fires.flames], dtype=bool)
        burning = fires.burning.take(
            of_kind[fires.burning.flame] & (tree.events.frequency[fires.burning.event] > 0)
        )
        used, pattern = np.unique(burning.flame, return_inverse=True)
        x, y = tree.origins[tree.events.scenario[burning.event]].T
        return cls(
            [FlamePattern(fires.flames[k]) for k in used],
            Layings(burning.event, pattern, x, y, burning.angle),
            tuple(each_swept(fires, (cls.kind,))),
        )

    def between(self, first: int, last: int) -> Self:
        return replace(super().between(first, last), possible=())

    def chances(
        self, at: Layings, receptors: Receptors, receptor: Array, vulnerability: Vulnerability
    ) -> Array:
        """At the foot and top of each wall, and at the height of the flame's heart between.

        A crowd reads the flux from the same lattice as the grid.
        """
        if receptors.is_crowd:
            return super().chances(at, receptors, receptor, vulnerability)
        pattern = self.patterns[at.pattern[0]]
        assert isinstance(pattern, FlamePattern)
        chances, near = (
            np.zeros(len(at)),
            _may_harm(pattern, at, receptors, receptor, vulnerability),
        )
        if not near.any():
            return chances
        at, receptor = at.take(near), receptor[near]
        *plan, up = pattern.flame.heart
        heart = at.x + 1j * at.y + complex(*plan) * np.exp(1j * at.angle)
        pair, x, y, z = receptors.facing(receptor, heart.real, heart.imag, up)
        chance = pattern.chance_at(*at.take(pair).own(x, y), z, vulnerability).max(axis=0)
        chances[near] = Load(method=vulnerability.walls).combine(chance, run_starts(pair))
        return chances

    def area(self, quantity: str, level: float) -> shapely.Geometry | None:
        if quantity not in (self.zone, "thermal_dose"):
            return None
        return radiation_contour(self._doses if quantity == "thermal_dose" else self._fluxes, level)

    @lazy
    def _fluxes(self) -> list[Glow]:
        return glows(self.possible)

    @lazy
    def _doses(self) -> list[Glow]:
        return glows(self.possible, of_dose=True)


def _may_harm(
    pattern: FlamePattern, at: Layings, receptors: Receptors, receptor: Array, harm: Vulnerability
) -> Array:
    """Whether the flame may harm anything in the sphere round each receptor."""
    (x, y, radius), own = receptors.circles[receptor].T, receptors.stature.take(receptor)
    within = np.hypot(radius + own.shell, (own.high - own.low) / 2)
    middle = *at.own(x, y), (own.low + own.high) / 2
    return pattern.flame.may_give(pattern.harmless(harm), *middle, within)


class JetFires(FireHazard):
    name, kind = "jet-fire", JetFire


class PoolFires(FireHazard):
    name, kind = "pool-fire", PoolFire


class Fireballs(FireHazard):
    name, kind, zone = "fireball", Fireball, "fireball_radiation"

    def strike(
        self, receptors: Receptors, vulnerability: Vulnerability, negligible: float
    ) -> Iterator[Strikes]:
        """It is over too soon to heat steel."""
        if vulnerability.people:
            yield from super().strike(receptors, vulnerability, negligible)


HAZARD_OF_FLAME: dict[type[Flame], str] = {
    hazard.kind: hazard.name for hazard in (JetFires, PoolFires, Fireballs)
}
