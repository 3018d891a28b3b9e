"""A layout in the few figures by which changes are ranked, from only the steps that give them."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from geovce.analysis.extent import grid_for
from geovce.analysis.improvement.deaths import PopulationDeaths
from geovce.arrays import Array
from geovce.effects.contours import envelope_contour
from geovce.effects.grid import Grid
from geovce.effects.hazards import find_hazards
from geovce.effects.places import Places
from geovce.effects.radiation import Radiation, glows
from geovce.effects.sweeps import each_swept
from geovce.errors import Notes
from geovce.events.tree import EventTree, grow_event_tree
from geovce.findings.improvement import Standing
from geovce.findings.risk import risk_rasters
from geovce.planning.buildings import judge_buildings
from geovce.planning.threats import Threats
from geovce.planning.trials import ONE_CELL, Tried, buildings_only, read_off
from geovce.planning.verdict import FAILS, ON_FREQUENCY
from geovce.planning.zones import find_zones
from geovce.risk.assessment import assess_risk
from geovce.risk.place_results import results_at_places
from geovce.site import Site
from geovce.tasks import Mapper, Workers, in_turn

JET_MARGIN = 1.25  # of a jet's length, for the cloud that a wall turns aside


@dataclass(frozen=True, eq=False)
class Appraisal:
    threats: Threats
    grid: Grid
    buildings: dict[int, Tried]
    """By row; one of an unknown type is not there."""
    offsite: float
    """In m2."""
    notes: Notes

    def standing(self, population: PopulationDeaths, mapper: Mapper = in_turn) -> Standing:
        site, verdicts = self.threats.site, [own.verdict for own in self.buildings.values()]
        deaths = np.nan
        if self.threats.risks:
            indoors = np.array([risk.deaths_per_year for risk in self.threats.risks.values()])
            deaths = float((indoors + population.under(self.threats, mapper)).max())
        occupied = site.table("buildings")["occupied"] != 0
        margins = [own.margin for row, own in self.buildings.items() if occupied[row]]
        counts = verdicts.count(FAILS), verdicts.count(ON_FREQUENCY)
        return Standing(*counts, deaths, self.offsite, max(margins, default=np.nan))


def threats_of(site: Site, tree: EventTree) -> Threats:
    """With no risks yet, and nothing for a map of radiation."""
    return Threats(site, tree, find_hazards(site, tree), {}, None)


def appraise(
    threats: Threats,
    worst_case: bool,
    workers: Workers,
    notes: Notes,
    like: Appraisal | None = None,
) -> Appraisal:
    """``like`` lends its grid; and its zones, if its events are the very same."""
    site, tree, hazards = threats.site, threats.tree, threats.hazards
    if like is None and (fires := glows(each_swept(tree.fires))):
        threats = replace(threats, radiation=Radiation(fires, np.empty((0, 0))))
    grid = like.grid if like else grid_for(site, tree, hazards, fires)
    offsite = like.offsite if like and like.threats.tree is tree else None
    by_risk = offsite is None and bool(site.criteria and site.criteria.levels("risk"))
    lean = buildings_only(site.study, site.table("buildings"))
    places, painted = Places(lean, grid.cell), grid if by_risk else ONE_CELL
    risks = assess_risk(lean, tree, hazards, places, painted, workers, notes, detail=not like)
    results = results_at_places(lean, tree, places, risks, workers.mapper)
    threats = replace(threats, risks=risks)
    judged = judge_buildings(threats, places, results.get("buildings"), workers.mapper, notes)
    if offsite is None:
        risk = risk_rasters(risks).get("risk") if by_risk else None
        zones = find_zones(lean, tree, hazards, grid, risk, results, notes).shapes
        offsite = _offsite(site, tree, zones)
    return Appraisal(threats, grid, read_off(judged, worst_case), offsite, notes)


def _offsite(site: Site, tree: EventTree, zones: list[shapely.Geometry]) -> float:
    """The ground beyond the boundary that is in any zone, or else in the lowest contour."""
    if not site.has("boundary"):
        return np.nan
    if not site.criteria:
        lowest = min(site.settings.contours.overpressure)
        zones = [envelope_contour(tree.possible_waves, "overpressure", lowest)[0]]
    fenced = shapely.union_all(site.table("boundary")["geometry"])
    return float(shapely.union_all(zones).difference(fenced).area)


def with_footprints(base: Threats, footprints: Array, workers: Workers) -> Threats:
    """The same events, unless a building has come into a jet's reach, or has left it."""
    study, homes = base.site.study, base.site.table("buildings")["geometry"]
    buildings = study.tables["buildings"] | {"geometry": footprints}
    site = Site(replace(study, tables=study.tables | {"buildings": buildings}))
    changed = ~shapely.equals_exact(homes, footprints)
    if _meets_jets(base, np.append(homes[changed], footprints[changed])):
        return threats_of(site, grow_event_tree(site, workers.mapper))
    return replace(base, site=site)


def _meets_jets(threats: Threats, footprints: Array) -> bool:
    tree, releases = threats.tree, threats.site.table("releases")
    reach = np.zeros(len(tree.scenarios))
    for cloud in tree.shown:
        scenario = tree.events.scenario[cloud.event]
        reach[scenario] = max(reach[scenario], cloud.lfl_distance or 0.0)
    for first, clouds in zip(tree.chunk_starts, tree.clouds, strict=False):
        lengths = np.append(clouds.views.extents()[:, 1], 0.0)  # NONE takes the last
        np.maximum.at(
            reach, tree.events.scenario[first:][: len(clouds)], lengths[clouds.places.view]
        )
    near = shapely.STRtree(footprints)
    for scenario, length in zip(tree.scenarios, reach, strict=True):
        if scenario.layer == "releases" and releases["kind"][scenario.rows[0]] == "jet":
            nozzle = releases["geometry"][scenario.rows[0]]
            if len(near.query(nozzle, "dwithin", JET_MARGIN * length + 1)):
                return True
    return False
