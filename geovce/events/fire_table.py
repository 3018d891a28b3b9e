"""The fires and bursts of a study's events."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from geovce.arrays import Array
from geovce.blast.wave import Blast
from geovce.columns import Columns, usually
from geovce.fire import Flame


@dataclass(frozen=True, eq=False)
class Alight(Columns):
    """The flames of events that have a frequency. An event has at most one of each kind."""

    event: Array = usually(np.int32(0))
    flame: Array = usually(np.int32(0))
    """Its index in the list of flames."""
    angle: Array = usually(0.0)
    """Of the flame's x axis, in radians anticlockwise from grid east."""


@dataclass(frozen=True, eq=False)
class Arcs(Columns):
    """Every way that a flame can lie, with a frequency or without."""

    scenario: Array = usually(np.int32(0))
    flame: Array = usually(np.int32(0))
    angle: Array = usually(0.0)
    """The middle of the arc in which its x axis lies, as in ``Alight``."""
    half_width: Array = usually(0.0)
    """Of the arc, in radians."""
    probability: Array = usually(1.0)
    """Of the winds in which it lies so."""


@dataclass(frozen=True)
class Outflow:
    """One release in one weather."""

    scenario: int
    speed: float
    """Of the wind, in m/s; NaN with no weather."""
    stability: str
    rate: float
    """In kg/s; NaN for an instantaneous release."""
    mass: float
    """In kg."""
    lfl_distance: float
    """In m."""
    flames: tuple[Flame, ...]


@dataclass(frozen=True, eq=False)
class Fires:
    flames: list[Flame] = field(default_factory=list)
    burning: Alight = field(default_factory=lambda: Alight().broadcast((0,)))
    arcs: Arcs = field(default_factory=lambda: Arcs().broadcast((0,)))
    origins: dict[int, tuple[float, float]] = field(default_factory=dict)
    """The x and y of each release, by the number of its scenario."""
    bursts: dict[int, Blast] = field(default_factory=dict)
    """Likewise. A burst is in every event of its scenario."""
    outflows: list[Outflow] = field(default_factory=list)

    @classmethod
    def join(cls, chunks: Sequence["Fires"], first_events: Array) -> Self:
        """Those of chunks whose events, and flames, are each numbered from zero."""
        flames: list[Flame] = []
        burning, arcs = [cls().burning], [cls().arcs]
        for own, first in zip(chunks, first_events.tolist(), strict=False):
            rows, count = own.burning, len(flames)
            burning.append(replace(rows, event=rows.event + first, flame=rows.flame + count))
            arcs.append(replace(own.arcs, flame=own.arcs.flame + count))
            flames += own.flames
        return cls(
            flames,
            Alight.join(burning),
            Arcs.join(arcs),
            {number: xy for own in chunks for number, xy in own.origins.items()},
            {number: burst for own in chunks for number, burst in own.bursts.items()},
            [outflow for own in chunks for outflow in own.outflows],
        )


@dataclass
class FireList:
    """Collects the fires of some scenarios."""

    numbers: dict[Flame, int] = field(default_factory=dict)
    burning: list[Alight] = field(default_factory=list)
    """Each is yet to be broadcast to the shape of its events."""
    arcs: list[Arcs] = field(default_factory=list)
    """Likewise, to that of its angles."""
    origins: dict[int, tuple[float, float]] = field(default_factory=dict)
    bursts: dict[int, Blast] = field(default_factory=dict)
    outflows: list[Outflow] = field(default_factory=list)

    def index(self, flame: Flame) -> int:
        """Keep a flame, once, and return its number."""
        return self.numbers.setdefault(flame, len(self.numbers))

    def finish(self, frequency: Array) -> Fires:
        """``frequency`` is that of each event."""
        burning = Alight.broadcast_each(self.burning, [own.event.shape for own in self.burning])
        burning = burning.take(frequency[burning.event] > 0)
        burning = burning.take(np.argsort(burning.event, kind="stable"))
        arcs = Arcs.broadcast_each(self.arcs, [own.angle.shape for own in self.arcs])
        return Fires(list(self.numbers), burning, arcs, self.origins, self.bursts, self.outflows)
