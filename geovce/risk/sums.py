"""All that adds up over events, taken a chunk of them at a time."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from geovce.arrays import Array
from geovce.effects.grid import Grid
from geovce.effects.hazards import Hazards, between, each_once
from geovce.effects.vulnerability import Vulnerability
from geovce.events.table import Events
from geovce.events.tree import EventTree
from geovce.risk.exposure import Exposure
from geovce.risk.harm import negligible_harm
from geovce.risk.individual import Tally, Toll
from geovce.risk.raster import risk_raster
from geovce.risk.societal import Fatalities
from geovce.spill import let_go
from geovce.tasks import Mapper

PAIRS_AT_ONCE = 500_000  # events times points, all of which a wide fire may take in
LEAST_EVENTS = 125
MOST_GROWTH = 16
"""While few of those pairs are struck, so many times more events are counted at once."""


@dataclass
class Sums:
    """Under one blast model."""

    raster: Array
    """The individual risk outdoors, per year."""
    tallies: list[Tally]
    """One for each exposure."""
    fatalities: list[Fatalities] = field(default_factory=list)

    def add(self, other: "Sums") -> None:
        self.raster += other.raster
        self.fatalities += other.fatalities
        for tally, more in zip(self.tallies, other.tallies, strict=True):
            tally.add(more)


@dataclass(frozen=True, eq=False)
class _Run:
    """Some events of one chunk, and the hazards in them."""

    events: Events
    hazards: Hazards

    def between(self, first: int, last: int) -> "_Run":
        return _Run(self.events.take(slice(first, last)), between(self.hazards, first, last))


@dataclass(frozen=True, eq=False)
class _Summer:
    grid: Grid
    outdoors: Vulnerability
    negligible: float
    exposures: list[Exposure]

    def empty(self, hazards: int) -> list[Tally]:
        return [Tally.empty(exposure, hazards) for exposure in self.exposures]

    def sum(self, run: _Run) -> dict[str, Sums]:
        sums, count, harm = {}, len(run.events), self.outdoors.blast
        marks = {
            id(hazard): hazard.marks(self.outdoors, self.negligible, self.grid.cell)
            for hazard in each_once(run.hazards)
        }
        for model, hazards in run.hazards.items():
            own = [marks[id(hazard)] for hazard in hazards]
            raster = risk_raster(self.grid, run.events.frequency, own, harm, self.negligible)
            sums[model] = Sums(raster, self.empty(len(hazards)))
        dotted = (len(e.receptors) for e in self.exposures if not e.receptors.filled.any())
        least = max(PAIRS_AT_ONCE // max(dotted, default=1), LEAST_EVENTS)
        first, step = 0, least
        while first < count and self.exposures:
            struck = self._count(run.between(first, min(first + step, count)), sums)
            first, fitting = first + step, step * PAIRS_AT_ONCE // max(struck, 1)
            step = max(min(fitting, 2 * step, MOST_GROWTH * least), least)
        let_go()
        return sums

    def _count(self, run: _Run, sums: dict[str, Sums]) -> int:
        """Gives the most pairs of an event and a receptor that were held at once."""
        held = 0
        tolls = {model: Toll(run.events, hazards) for model, hazards in run.hazards.items()}
        for k, exposure in enumerate(self.exposures):
            target = exposure.receptors, exposure.vulnerability, self.negligible
            shared = {
                id(hazard): list(hazard.strike(*target))
                for hazard in each_once(run.hazards)
                if not hazard.by_model
            }
            held = max(held, sum(len(batch) for own in shared.values() for batch in own))
            for model, toll in tolls.items():
                strikes = [h.strike(*target) if h.by_model else shared[id(h)] for h in toll.hazards]
                toll.count(exposure, strikes, sums[model].tallies[k])
        for model, toll in tolls.items():
            sums[model].fatalities.append(toll.fatalities())
        return held


def sum_events(
    tree: EventTree,
    hazards: Hazards,
    grid: Grid,
    outdoors: Vulnerability,
    exposures: list[Exposure],
    mapper: Mapper,
) -> dict[str, Sums]:
    """The sums under each blast model."""
    every = _Run(replace(tree.events, frequency=np.nan_to_num(tree.events.frequency)), hazards)
    runs = [every.between(*span) for span in pairwise(tree.chunk_starts) if span[1] > span[0]]
    let_go()
    summer = _Summer(grid, outdoors, negligible_harm(every.events.frequency.sum()), exposures)
    totals = {
        model: Sums(np.zeros(grid.shape), summer.empty(len(own))) for model, own in hazards.items()
    }
    for sums in mapper(_Summer.sum, summer, runs):
        for model, total in totals.items():
            total.add(sums[model])
    return totals
