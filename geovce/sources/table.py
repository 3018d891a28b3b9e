"""The table of explosion sources, and the tables that lead up to it."""

from dataclasses import dataclass, field

import numpy as np

from geovce.arrays import Array, scrambled
from geovce.columns import Columns
from geovce.lazy import lazy
from geovce.sources.basis import Basis, has
from geovce.sources.clouds import Gas
from geovce.spill import batches

NO_REGION = -1
RegionSets = dict[int, tuple[int, ...]]
"""The regions that each key stands for. The key of no regions is 0."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Strength(Columns):
    """How hard each source explodes, and the averages over its regions that decided it."""

    level: Array
    """The curve: a Multi-Energy strength, a flame Mach number, or CAM's pressure in Pa."""
    peak: Array
    """The overpressure at the source by the correlation, in Pa."""
    basis: Array
    """``Basis`` flags: the rules that applied."""
    vbr: Array | None = None
    """The volume blockage ratio."""
    diameter: Array | None = None
    """Of the obstacles, in m."""
    flame_path: Array | None = None
    """In m."""
    expansion: Array | None = None
    """The dimensions in which the flame spreads, for GAME and the strength matrix."""
    confinement: Array | None = None
    """The same, as a class of the flame speed table."""
    congestion: Array | None = None
    """1 for high, 2 for medium and 3 for low."""
    ground_factor: Array | None = None
    """What BST's peak was multiplied by for the ground."""
    source_volume: Array | None = None
    """The volume that sizes CAM's blast, in m3."""

    @classmethod
    def undecided(cls, count: int) -> "Strength":
        blank = np.full(count, np.nan)
        return Strength(level=blank, peak=blank, basis=np.zeros(count, dtype=np.int64))


@dataclass(frozen=True, eq=False, kw_only=True)
class Burning(Strength, Gas):
    """Gas that explodes at some strength. Its ``mass`` is what takes part."""

    cloud: Array
    """The cloud that it belongs to, which is also its event."""
    region: Array
    """The region that holds most of it, or NO_REGION."""
    members: Array
    """The key of all the regions that it takes in."""
    detonation: Array
    """Whether it belongs to the outcome in which the cloud detonates."""
    efficiency: Array
    """The share of the heat of combustion that drives the blast."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Sources(Burning):
    """Explosion sources, sorted by cloud, with a cloud's detonation last.

    A whole source is followed by those of its parts that may govern somewhere.
    """

    energy: Array
    """In J, after efficiency and before any doubling for the ground."""
    scale: Array
    """What goes with ``level`` on the model's curves."""
    region_sets: RegionSets = field(default_factory=dict)

    @lazy
    def part(self) -> Array:
        """Whether it is a part of the whole source before it."""
        return np.concatenate([has(self.basis[own], Basis.PART) for own in batches(len(self))])

    @lazy
    def whole_number(self) -> Array:
        """Which of the whole sources it is, or is a part of, counting from 0."""
        return np.cumsum(~self.part, dtype=np.int32) - 1


def region_keys(region: Array, starts: Array) -> tuple[Array, RegionSets]:
    """A key for each run's set of regions that is the same in every chunk, and what it means."""
    keys = np.add.reduceat(scrambled(region), starts).view(np.int64)
    ends = np.append(starts[1:], len(region))
    firsts = np.unique(keys, return_index=True)[1]
    sets = {int(keys[k]): tuple(sorted(region[starts[k] : ends[k]].tolist())) for k in firsts}
    return keys, sets | {0: ()}
