"""The radiation on the grid, its contours, and the layer ``fires``: each flame as a shape."""

from typing import Any

import numpy as np
import pandas as pd
import shapely
from geopandas import GeoDataFrame

from geovce.effects.fires import HAZARD_OF_FLAME
from geovce.effects.radiation import Radiation, radiation_contour
from geovce.events.tree import EventTree
from geovce.findings.findings import Section
from geovce.findings.geoframes import frame
from geovce.fire import Fireball, JetFire, PoolFire
from geovce.site import Site
from geovce.sources.clouds import place
from geovce.tasks import Mapper


def fire_section(
    site: Site, tree: EventTree, radiation: Radiation | None, mapper: Mapper
) -> Section:
    if radiation is None:
        return Section()
    layers = {"fires": _fire_frame(site, tree)}
    if levels := site.settings.contours.radiation:
        shapes = [radiation_contour(radiation.glows, level, mapper) for level in levels]
        whole = frame(site, {"radiation_w_m2": levels}, shapes)
        layers["radiation_contours"] = whole[~whole.is_empty].reset_index(drop=True)
    return Section({"radiation": radiation.raster}, layers)


def _fire_frame(site: Site, tree: EventTree) -> GeoDataFrame:
    """Each flame of each release, as it lies in the likeliest of its winds."""
    fires = tree.fires
    arcs = pd.DataFrame(fires.arcs.columns()).sort_values("probability", ascending=False)
    arcs = arcs.drop_duplicates(["scenario", "flame"]).sort_index()
    rows, shapes = [], []
    for scenario, number, angle in zip(arcs["scenario"], arcs["flame"], arcs["angle"], strict=True):
        flame, named = fires.flames[number], tree.scenarios[scenario]
        rows.append({"scenario": named.name, "fuel": named.fuel, **_described(flame)})
        outline = shapely.convex_hull(shapely.multipoints(flame.outline()))
        shapes.append(place(outline, *fires.origins[scenario], angle))
    table = pd.DataFrame(rows)
    if site.has_frequencies:
        alight, events = fires.burning, tree.events
        keys = events.scenario[alight.event].astype(np.int64) * len(fires.flames) + alight.flame
        often = pd.Series(events.frequency[alight.event]).groupby(keys).sum()
        own = often.reindex(arcs["scenario"].astype(np.int64) * len(fires.flames) + arcs["flame"])
        known = ~np.isnan(tree.scenario_frequency[arcs["scenario"]])
        table["frequency_per_year"] = np.where(known, own.fillna(0.0), np.nan)
    return frame(site, table, shapes)


def _described(flame: Any) -> dict[str, Any]:
    rate = width = np.nan
    if isinstance(flame, JetFire):
        rate, width = flame.rate, flame.width
    elif isinstance(flame, PoolFire):
        rate, width = flame.burning * np.pi * flame.diameter**2 / 4, flame.diameter
    ball = isinstance(flame, Fireball)
    return {
        "hazard": HAZARD_OF_FLAME[type(flame)],
        "speed_m_s": np.nan if ball else flame.wind,
        "rate_kg_s": rate,
        "mass_kg": flame.mass if ball else np.nan,
        "flame_length_m": flame.length,
        "flame_width_m": flame.length if ball else width,
        "emissive_power_w_m2": flame.emissive_power,
        "exposure_s": flame.exposure,
    }
