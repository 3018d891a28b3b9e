"""The vapour cloud explosion. Of an outcome's waves, the most harmful one counts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import shapely

from geovce.arrays import Array, run_argmax, run_starts
from geovce.effects.contours import contour
from geovce.effects.exceedance import TIE, exceedance_counts
from geovce.effects.grid import Bounds
from geovce.effects.hazard import Hazard, Strikes
from geovce.effects.receptors import Load, Pairs, Reach, Receptors
from geovce.effects.recurring import Recurring
from geovce.effects.vulnerability import BlastHarm, Vulnerability, harmless_below
from geovce.events.moments import exploding
from geovce.events.outcomes import Blasts, Outcomes, find_blasts
from geovce.events.tree import EventTree
from geovce.site import Site
from geovce.sources.waves import Waves

SEVERE = 1e4  # Pa


def chance_of_harm(
    waves: Waves, receptors: Receptors, pairs: Pairs, harm: BlastHarm, method: str
) -> Array:
    """For each pair, at the worst point or as the mean over the walls (DNV 6.6.1)."""
    load = Load(harm.pressure, method)
    walls = receptors.walls(waves, pairs, load)
    impulse = walls.impulse(load) if harm.needs_impulse else None
    return load.combine(harm(walls.pressure(load), impulse), walls.starts)


def wave_bounds(waves: Waves, overpressure: float) -> list[Bounds]:
    """The box round all that sees this overpressure, and round every source; none without any."""
    x, y, radius = waves.circles(max(overpressure, 1.0)).T
    radius = np.nan_to_num(radius)
    if not len(x):
        return []
    return [((x - radius).min(), (y - radius).min(), (x + radius).max(), (y + radius).max())]


@dataclass(frozen=True, eq=False)
class Explosion(Hazard):
    name = "explosion"
    by_model = True

    blasts: Blasts
    possible: Waves
    """Every wave that may be the worst somewhere, with a frequency or without."""

    @classmethod
    def of(cls, site: Site, tree: EventTree, model: str) -> Self:
        sources, settings = tree.sources[model], site.settings
        blasts = find_blasts(
            tree.waves[model],
            sources.members,
            exploding(tree.events, sources),
            np.nan_to_num(tree.events.frequency) * settings.risk.explosion_probability,
            settings.explosion.detonation_probability,
        )
        return cls(blasts, tree.contending_waves[model])

    def between(self, first: int, last: int) -> Self:
        blasts = self.blasts.of_events(first, last)
        return replace(self, blasts=blasts, possible=blasts.waves)

    @property
    def outcomes(self) -> Outcomes:
        return self.blasts.outcomes

    @property
    def recurring(self) -> Recurring:
        blasts = self.blasts
        return Recurring(blasts.waves, blasts.outcome, self.outcomes.frequency, blasts.regions)

    def strike(
        self, receptors: Receptors, vulnerability: Vulnerability, negligible: float
    ) -> Iterator[Strikes]:
        blasts, harm = self.blasts, vulnerability.blast
        floor = harmless_below(harm, blasts.waves.curves.ambient, negligible)
        for pairs in receptors.within(Reach.of(blasts.waves, floor), np.arange(len(receptors))):
            chance = chance_of_harm(blasts.waves, receptors, pairs, harm, vulnerability.walls)
            worst = run_argmax(chance, self._runs(pairs))
            worst = worst[chance[worst] > 0]
            wave = pairs.source[worst]
            yield Strikes(
                pairs.receptor[worst], blasts.outcome[wave], chance[worst], blasts.regions[wave]
            )

    def exceedance(self, receptors: Receptors, levels: Array) -> Array:
        if self.blasts.waves.areas is None:
            counts = exceedance_counts(self.recurring, receptors, levels)
        else:
            counts = self.plain_counts(receptors, levels)
        return np.cumsum(counts[:, ::-1], axis=1)[:, ::-1]

    def plain_counts(self, receptors: Receptors, levels: Array) -> Array:
        """As ``exceedance_counts``, by the plain formula for each receptor and wave."""
        blasts, bins = self.blasts, len(levels) + 1
        counts = np.zeros(len(receptors) * bins)
        for pairs in receptors.within(Reach.of(blasts.waves, levels[0]), np.arange(len(receptors))):
            starts = self._runs(pairs)
            side_on = receptors.nearest(blasts.waves, pairs).overpressure
            side_on = np.maximum.reduceat(side_on, starts)
            passed = np.searchsorted(levels, side_on * TIE, "right")
            frequency = self.outcomes.frequency[blasts.outcome[pairs.source[starts]]]
            slot = pairs.receptor[starts] * bins + passed
            counts += np.bincount(slot, frequency, len(counts))
        return counts.reshape(-1, bins)[:, 1:]

    def marks(self, outdoors: Vulnerability, negligible: float, cell: float) -> Blasts:
        return self.blasts

    def bounds(
        self, vulnerabilities: Sequence[Vulnerability], negligible: float, severe: bool = False
    ) -> list[Bounds]:
        air = self.possible.curves.ambient
        floor = min(harmless_below(one.blast, air, negligible) for one in vulnerabilities)
        return wave_bounds(self.possible, max(floor, SEVERE) if severe else floor)

    def area(self, quantity: str, level: float) -> shapely.Geometry | None:
        return contour(self.possible, quantity, level)[0] if quantity == "overpressure" else None

    def _runs(self, pairs: Pairs) -> Array:
        """Where the waves of each receptor and outcome start."""
        return run_starts(pairs.receptor * len(self.outcomes) + self.blasts.outcome[pairs.source])
