"""From what a run computed to its findings, section by section."""

from dataclasses import dataclass

from geovce.effects.grid import Grid
from geovce.effects.places import Places
from geovce.effects.radiation import Radiation
from geovce.effects.worst_case import WorstCase
from geovce.errors import Notes
from geovce.events.tree import EventTree
from geovce.findings.assumptions import assumptions
from geovce.findings.buildings import building_section
from geovce.findings.clouds import cloud_frame
from geovce.findings.consequences import consequence_section
from geovce.findings.contours import contour_section
from geovce.findings.findings import Findings, Section
from geovce.findings.fires import fire_section
from geovce.findings.fuels import fuel_table
from geovce.findings.groups import group_frames
from geovce.findings.headline import headline
from geovce.findings.land_use import named_contours, offsite_section, siting_section, zone_section
from geovce.findings.places import place_section
from geovce.findings.risk import risk_section
from geovce.findings.sources import Listed, source_layers
from geovce.findings.unsurveyed import warn_of_unsurveyed
from geovce.planning.buildings import BuildingStudy
from geovce.planning.siting import Siting
from geovce.planning.threats import Threats
from geovce.planning.zones import Zoning
from geovce.risk.assessment import Risk
from geovce.risk.place_results import PlaceResults
from geovce.site import Site
from geovce.tasks import Mapper, in_turn


@dataclass(frozen=True, eq=False)
class Computed:
    """What the steps of a run return."""

    tree: EventTree
    grid: Grid
    places: Places
    worst: WorstCase
    risks: dict[str, Risk]
    """By blast model; empty if nothing has a frequency."""
    results: dict[str, PlaceResults]
    """By layer."""
    zoning: Zoning
    buildings: BuildingStudy | None
    siting: list[Siting]
    """One for each of the study's strengths."""
    listed: dict[str, Listed]
    """By blast model."""
    radiation: Radiation | None = None
    """None if the study has no fires."""
    threats: Threats | None = None


def assemble(site: Site, done: Computed, notes: Notes, mapper: Mapper = in_turn) -> Findings:
    tree = done.tree
    findings = Findings(site.study, done.grid, assumptions=assumptions(site), threats=done.threats)
    findings.include(Section(done.worst.rasters), contour_section(site, tree, notes))
    findings.include(
        fire_section(site, tree, done.radiation, mapper), consequence_section(site, tree, mapper)
    )
    findings.include(risk_section(site, tree, done.grid, done.risks, notes))
    contributions = findings.tables.get("contributions")
    findings.include(
        place_section(site, tree, done.places, done.results, contributions, done.zoning, notes),
        _plant_section(site, done),
        siting_section(site, done.siting),
        zone_section(site, done.zoning, findings.tables.get("fn"), notes),
    )
    findings.include(
        building_section(site, done.buildings, findings.layers.get("buildings")),
        offsite_section(site, findings.layers),
    )
    warn_of_unsurveyed(site, named_contours(site, findings.layers), notes)
    findings.headline = headline(site, tree, findings) | findings.headline
    return findings


def _plant_section(site: Site, done: Computed) -> Section:
    layers = source_layers(site, done.tree, done.listed, done.risks)
    layers |= group_frames(site)
    if done.tree.shown:
        layers["clouds"] = cloud_frame(site, done.tree, done.tree.shown)
    return Section(layers=layers, tables={"fuels": fuel_table(site)})
