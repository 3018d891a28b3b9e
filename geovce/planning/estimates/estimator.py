"""All the tables of an estimate, from a run's threats."""

from dataclasses import dataclass

import numpy as np

from geovce.arrays import Array
from geovce.effects.burst import Bursts
from geovce.effects.explosion import Explosion
from geovce.effects.fires import FireHazard
from geovce.effects.flash_fire import FlashFire
from geovce.effects.hazards import each_once
from geovce.effects.places import LOW_BUILDING
from geovce.events.outcomes import NO_BLASTS
from geovce.planning.estimates.building_types import BuildingTables, building_tables
from geovce.planning.estimates.clouds import CloudRows, burnt_ground, cloud_rows
from geovce.planning.estimates.flames import FireTables, fire_tables
from geovce.planning.estimates.jets import JetTables, jet_tables
from geovce.planning.estimates.sample import Sample, draw_events
from geovce.planning.estimates.tables import Allowance
from geovce.planning.estimates.waves import Family, burst_family, explosion_family
from geovce.planning.threats import Threats
from geovce.risk.building_types import CLEARING_STEP
from geovce.risk.design_loads import HARMLESS
from geovce.sources.prisms import Edges

LEAST_TALLEST = 12.0  # m: a new building may be as high as this, or as the study's tallest


@dataclass(frozen=True, eq=False)
class Estimator:
    """Places are in m from ``origin``."""

    origin: tuple[float, float]
    frequency: Array
    """That for which each sampled event stands, per year."""
    is_drawn: Array
    """Whether it stands for others."""
    unit: float
    """As a ``Sample`` has it."""
    explosions: list[Family]
    """One for each blast model that has any."""
    bursts: Family | None
    burst: Array
    """For each sampled event, its row of those, or -1."""
    clouds: CloudRows | None
    """None if flash fires are in no risk."""
    burnt_ground: Edges
    jets: JetTables
    fires: FireTables | None
    types: list[BuildingTables]
    """The first is the default."""
    has_risk: bool
    design_frequency: float
    gentle: float
    """In Pa: the ``HARMLESS`` of the design wave's impulse."""
    uncounted: bool
    """As in ``verdict.Loads``."""
    untabulated: list[str]
    """Hazards that a script has added, of which the tables know nothing."""
    mean_of_walls: bool
    low_building: float
    """The height in m of one that is given none."""
    tallest: float
    """In m: the flames' tables go no higher."""
    clearing_step: float


def estimator(threats: Threats, origin: Array, allowance: Allowance) -> Estimator:
    site, tree, hazards = threats.site, threats.tree, each_once(threats.hazards)
    incidence, models = site.settings.buildings.incidence, len(tree.waves)
    blasts = {model: risk.blasts for model, risk in threats.risks.items()}
    frequency = np.nan_to_num(tree.events.frequency) * bool(threats.risks)
    waves = np.zeros(len(frequency))
    for own in blasts.values():
        waves += np.bincount(own.outcomes.event[own.outcome], minlength=len(frequency))
    sample = draw_events(frequency, waves, allowance.events, allowance.waves)
    worst = allowance.worst_waves // models, origin, incidence
    tallest = float(np.nanmax(site.table("buildings")["height"], initial=LEAST_TALLEST))
    burns = len(sample.rows) and any(isinstance(one, FlashFire) for one in hazards)
    known = Explosion, FlashFire, FireHazard, Bursts
    bursts, burst = _bursts(threats, sample, frequency, origin)
    return Estimator(
        origin=(float(origin[0]), float(origin[1])),
        frequency=frequency[sample.rows] * sample.gain,
        is_drawn=frequency[sample.rows] < sample.unit,
        unit=sample.unit,
        explosions=[
            explosion_family(possible, blasts.get(model, NO_BLASTS), sample, *worst)
            for model, possible in tree.contending_waves.items()
            if len(possible)
        ],
        bursts=bursts,
        burst=burst,
        clouds=cloud_rows(tree, sample, allowance.stations, origin) if burns else None,
        burnt_ground=burnt_ground(threats.flash_fire, origin),
        jets=jet_tables(site, tree, origin),
        fires=fire_tables(tree, sample, tallest, allowance.flames, origin)
        if tree.fires.flames
        else None,
        types=building_tables(threats),
        has_risk=bool(threats.risks),
        design_frequency=float(site.settings.risk.design_frequency),
        gentle=HARMLESS,
        uncounted=bool(threats.uncounted),
        untabulated=[one.name for one in hazards if not isinstance(one, known)],
        mean_of_walls=site.settings.buildings.method == "mean",
        low_building=LOW_BUILDING,
        tallest=tallest,
        clearing_step=CLEARING_STEP,
    )


def _bursts(
    threats: Threats, sample: Sample, frequency: Array, origin: Array
) -> tuple[Family | None, Array]:
    tree = threats.tree
    row = np.full(len(tree.scenarios), -1)
    if not len(tree.bursts):
        return None, np.full(len(sample.rows), -1)
    row[tree.burst_scenario] = np.arange(len(tree.bursts))
    often = np.bincount(tree.events.scenario, frequency, len(row))[tree.burst_scenario]
    family = burst_family(tree.bursts, often, origin, threats.site.settings.buildings.incidence)
    return family, row[tree.events.scenario[sample.rows]]
