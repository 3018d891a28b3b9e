"""Risk under each blast model: on the grid, at the reporting places, and to society."""

from dataclasses import dataclass, replace

import numpy as np

from geovce.arrays import Array
from geovce.columns import Columns
from geovce.effects.explosion import Explosion
from geovce.effects.grid import Grid
from geovce.effects.hazard import Hazard
from geovce.effects.hazards import Hazards
from geovce.effects.places import Places
from geovce.effects.recurring import Recurring
from geovce.errors import Notes
from geovce.events.outcomes import NO_BLASTS, Blasts
from geovce.events.tree import EventTree
from geovce.risk.design_loads import design_load_raster, design_loads
from geovce.risk.exposure import Exposure, find_exposures, outdoors
from geovce.risk.individual import Shares, Tally
from geovce.risk.societal import NO_FATALITIES, Fatalities, fn_by_hazard, fn_curve
from geovce.risk.sums import sum_events
from geovce.site import Site
from geovce.tasks import Mapper, Workers


@dataclass(frozen=True, eq=False)
class PlaceRisk(Columns):
    """A row for each feature of a layer. These are result fields, which the glossary describes."""

    risk_per_year: Array | None = None
    escalation_per_year: Array | None = None
    """In place of the risk, for equipment."""
    deaths_per_year: Array | None = None
    design_load_pa: Array | None = None


@dataclass(frozen=True, eq=False)
class LayerRisk:
    """A feature takes the highest value of its receptors."""

    fields: PlaceRisk
    by_hazard: dict[str, Array]
    """By the hazard's name: its part of the risk at each feature's worst receptor."""
    levels: Array | None
    exceedance: Array
    """For each feature, how often a year it sees each of those overpressures in Pa."""
    breakdown: dict[str, Shares]
    """By "scenario", by "regions" and by "hazard", with the features as receptors."""


@dataclass(frozen=True, eq=False)
class Risk:
    """What one blast model gives."""

    hazards: list[str]
    """The names of those that were counted, in order."""
    blasts: Blasts
    recurring: list[Recurring]
    """The waves of every hazard that has any, which make the design load."""
    raster: Array
    """The individual risk outdoors, per year."""
    design_load: Array
    """On the grid, in Pa."""
    fn: tuple[Array, Array]
    fn_by_hazard: Array
    """A row for each hazard: the part of that curve's frequency in which it kills the most."""
    deaths_per_year: float
    layers: dict[str, LayerRisk]


def assess_risk(
    site: Site,
    tree: EventTree,
    hazards: Hazards,
    places: Places,
    grid: Grid,
    workers: Workers,
    notes: Notes,
    detail: bool = True,
) -> dict[str, Risk]:
    """Empty if nothing has a frequency. Without ``detail``, no exceedance curves or breakdowns."""
    if not site.has_frequencies:
        return {}
    exposures = list(find_exposures(site, hazards, places, notes))
    summed = exposures if detail else [replace(one, levels=None) for one in exposures]
    summing = workers.during("Risk", 0, 0.5).apart()
    totals = sum_events(tree, hazards, grid, outdoors(site), summed, summing)
    risks, wanted = {}, site.settings.risk.design_frequency
    for k, (model, own) in enumerate(hazards.items()):
        sums, blasts, names = totals.pop(model), _blasts(own), [hazard.name for hazard in own]
        part = workers.during("Design loads", *(0.5 + 0.5 * np.array([k, k + 1]) / len(hazards)))
        waves = [one for hazard in own if (one := hazard.recurring)]
        fatal = Fatalities.join([NO_FATALITIES, *sums.fatalities])
        fn = fn_curve(fatal.deaths, fatal.frequency)
        counted = list(zip(exposures, sums.tallies, strict=True))
        risks[model] = Risk(
            hazards=names,
            blasts=blasts,
            recurring=waves,
            raster=sums.raster.astype(np.float32),
            design_load=design_load_raster(waves, grid, wanted, part),
            fn=fn,
            fn_by_hazard=fn_by_hazard(fatal, len(own), fn[0]),
            deaths_per_year=float(fatal.deaths @ fatal.frequency),
            layers={
                layer: _of_layer(layer, len(shapes), counted, names, waves, wanted, workers.mapper)
                for layer, shapes in places.shapes.items()
            },
        )
    return risks


def _blasts(hazards: list[Hazard]) -> Blasts:
    """The outcomes in which a cloud explodes."""
    return next((one.blasts for one in hazards if isinstance(one, Explosion)), NO_BLASTS)


def _of_layer(
    layer: str,
    count: int,
    counted: list[tuple[Exposure, Tally]],
    hazards: list[str],
    waves: list[Recurring],
    wanted: float,
    mapper: Mapper,
) -> LayerRisk:
    own = [(exposure, tally) for exposure, tally in counted if exposure.layer == layer]
    feature = np.concatenate([exposure.feature for exposure, _ in own])
    risk = np.concatenate([tally.risk for _, tally in own])
    order = np.lexsort((-risk, feature))
    worst = order[np.searchsorted(feature[order], np.arange(count))]
    first, deaths, design = own[0][0], None, None
    if first.people is not None:
        deaths = np.concatenate([tally.deaths for _, tally in own])[worst]
    if first.levels is not None:
        each = [design_loads(waves, *pair, wanted, mapper) for pair in own]
        design = np.concatenate(each)[worst]
    breakdown: dict[str, list[Shares]] = {}
    for exposure, tally in own:
        for way, tables in tally.breakdown.items():
            shares = Shares.join(tables).merged()
            shares = replace(shares, receptor=exposure.feature[shares.receptor])
            breakdown.setdefault(way, []).append(shares)
    by_hazard = np.hstack([tally.by_hazard for _, tally in own])[:, worst]
    if breakdown:
        position, row = np.nonzero(by_hazard)
        breakdown["hazard"] = [Shares(row, position, by_hazard[position, row])]
    return LayerRisk(
        fields=PlaceRisk(
            risk_per_year=risk[worst] if first.vulnerability.people else None,
            escalation_per_year=None if first.vulnerability.people else risk[worst],
            deaths_per_year=deaths,
            design_load_pa=design,
        ),
        by_hazard=dict(zip(hazards, by_hazard, strict=True)),
        levels=first.levels,
        exceedance=np.vstack([tally.exceedance for _, tally in own])[worst],
        breakdown={way: Shares.join(tables) for way, tables in breakdown.items()},
    )
