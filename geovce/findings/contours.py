"""The layers of blast contours: for the whole study, and for each scenario."""

import numpy as np
from geopandas import GeoDataFrame

from geovce.effects.contours import envelope_contour
from geovce.errors import Notes
from geovce.events.tree import EventTree
from geovce.findings.findings import Section
from geovce.findings.geoframes import frame, stacked
from geovce.site import Site
from geovce.sources.waves import Waves
from geovce.spill import batches

MOST_SCENARIO_CONTOURS = 50
UNITS = {"overpressure": "pa", "impulse": "pa_s", "duration": "s"}


def contour_layer(quantity: str) -> str:
    """The name of the layer that holds a quantity's contours."""
    return "contours" if quantity == "overpressure" else f"{quantity}_contours"


def contour_section(site: Site, tree: EventTree, notes: Notes) -> Section:
    layers = {}
    if not any(map(len, tree.possible_waves)):
        notes.alert("Nothing explodes in this study, so every overpressure is zero.")
    for quantity in UNITS:
        if getattr(site.settings.contours, quantity):
            # A wave that is outdone may yet last the longest.
            waves = tree.all_waves if quantity == "duration" else tree.possible_waves
            layers[contour_layer(quantity)] = own = contour_frame(site, waves, quantity)
            if own["extrapolated"].any():
                notes.warn(
                    "A contour lies beyond the published range of the blast curves, "
                    "which were continued.",
                    "Its extrapolated field marks it.",
                    field=f"contours.{quantity}",
                )
    if len(tree.scenarios) > 1:
        layers["scenario_contours"] = _scenario_contour_frame(site, tree)
    return Section(layers=layers)


def contour_frame(site: Site, waves: list[Waves], quantity: str) -> GeoDataFrame:
    """A shape for each of the study's levels that is reached."""
    levels = getattr(site.settings.contours, quantity)
    shapes, beyond = zip(
        *(envelope_contour(waves, quantity, level) for level in levels), strict=True
    )
    whole = frame(site, {f"{quantity}_{UNITS[quantity]}": levels, "extrapolated": beyond}, shapes)
    return whole[~whole.is_empty].reset_index(drop=True)


def _scenario_contour_frame(site: Site, tree: EventTree) -> GeoDataFrame:
    """The contours of each scenario alone, for those that reach farthest."""
    reach = np.zeros(len(tree.scenarios))
    for model, every in tree.waves.items():
        for batch in batches(len(every)):
            scenario = tree.events.scenario[tree.sources[model].cloud[batch]]
            farthest = every.take(batch).reach(site.settings.contours.overpressure[0])
            np.fmax.at(reach, scenario, farthest)
    bursting = tree.bursts.reach(site.settings.contours.overpressure[0])
    np.fmax.at(reach, tree.burst_scenario, bursting)
    frames = []
    for number in np.sort(np.argsort(-reach, kind="stable")[:MOST_SCENARIO_CONTOURS]):
        waves = [own.take(tree.sources_of(model, number)) for model, own in tree.waves.items()]
        waves += [tree.bursts.take(tree.burst_scenario == number)] * (number in tree.fires.bursts)
        frames.append(
            contour_frame(site, waves, "overpressure").assign(scenario=tree.scenarios[number].name)
        )
    return stacked(frames)[["scenario", "overpressure_pa", "geometry"]]
