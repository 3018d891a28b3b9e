"""What the map, the report and the workbook put first, and the ground that they show."""

import numpy as np
import shapely
from geopandas import GeoDataFrame
from pandas import DataFrame, concat

from geovce.effects.grid import Bounds
from geovce.findings.findings import Findings
from geovce.planning.verdict import PASSES, VERDICTS

UNTITLED = "Vapour cloud explosions"
CROWD = 40
"""More dots than this hide the map, and are not drawn unasked."""
WALL_THICKNESS, WALL_SLENDERNESS = 1.0, 36
"""A wall's greatest mean thickness in m, and its least squared perimeter over area (7 to 1)."""
LEVELS = {
    "contours": "overpressure_pa",
    "risk_contours": "risk_per_year",
    "radiation_contours": "radiation_w_m2",
    "impulse_contours": "impulse_pa_s",
    "duration_contours": "duration_s",
}
"""The layers of contours, each with the field that holds its level."""
_WITH = {"zones": ("developments",)}
_MOST_IN_VIEW = 8


def title_of(findings: Findings) -> str:
    return findings.study.settings.title or UNTITLED


def layer_of(findings: Findings, name: str) -> GeoDataFrame | None:
    """A layer of the results, or else of the study. None if it is absent or has no rows."""
    if name in findings.layers:
        layer = findings.layers[name]
    elif "geometry" in findings.study.tables.get(name, ()):
        layer = findings.study.layer(name)
    else:
        return None
    return layer if len(layer) else None


def drawable(layer: GeoDataFrame) -> GeoDataFrame:
    shapes = layer.geometry.to_numpy()
    return layer[~(shapely.is_missing(shapes) | shapely.is_empty(shapes))]


def outermost_first(zones: GeoDataFrame) -> GeoDataFrame:
    return zones.sort_values("rank", ascending=False, kind="stable")


def worst_first(places: DataFrame) -> DataFrame:
    """Places by falling risk, then by falling overpressure. The unoccupied come last."""
    keys = [key for key in ("occupied", "risk_per_year", "overpressure_pa") if key in places]
    return places.sort_values(keys, ascending=False, kind="stable")


def failing(buildings: DataFrame) -> np.ndarray:
    """Which of the buildings are occupied and above the criterion."""
    if "meets_criterion" not in buildings:
        return np.zeros(len(buildings), dtype=bool)
    fails = buildings["meets_criterion"].eq(False) & buildings.get("occupied", True)
    return fails.to_numpy(dtype=bool, na_value=False)


def with_verdict(buildings: DataFrame, verdict: str) -> np.ndarray:
    """Which of the buildings are occupied and have this verdict."""
    if "verdict" not in buildings:
        return np.zeros(len(buildings), dtype=bool)
    return (buildings["verdict"].eq(verdict) & buildings["occupied"]).to_numpy(dtype=bool)


def needing_attention(buildings: DataFrame) -> np.ndarray:
    """Which of the buildings are occupied and do not plainly pass."""
    if "verdict" not in buildings:
        return np.zeros(len(buildings), dtype=bool)
    return (buildings["verdict"].ne(PASSES) & buildings["occupied"]).to_numpy(dtype=bool)


def are_walls(layer: GeoDataFrame) -> np.ndarray:
    """Which buildings or boxes of equipment are unoccupied, long and thin."""
    shapes = layer.geometry.to_numpy()
    area, edge = shapely.area(shapes), shapely.length(shapes)
    thin = (area > 0) & (2 * area <= WALL_THICKNESS * edge) & (edge**2 >= WALL_SLENDERNESS * area)
    if "kind" in layer:
        thin &= (layer["kind"] == "box").to_numpy()
    return thin & (layer["occupied"] == 0).to_numpy() if "occupied" in layer else thin


def by_verdict(places: DataFrame) -> DataFrame:
    """Buildings that fail first and the unoccupied last, and within that the most exposed first."""
    ranked = worst_first(places)
    if "verdict" not in ranked:
        return ranked
    rank = ranked["verdict"].map(VERDICTS.index).where(ranked["occupied"], len(VERDICTS))
    return ranked.iloc[np.argsort(rank.to_numpy(), kind="stable")]


def strongest_rows(sources: DataFrame) -> np.ndarray:
    """The strongest is the one that reaches farthest: a few grams can have the highest peak."""
    keys = ("energy_j", "curve_peak_pa", "reach_m")  # the last decides first
    return np.lexsort([-sources[key].to_numpy(dtype=float) for key in keys])


def strongest_first(sources: DataFrame) -> DataFrame:
    return sources.iloc[strongest_rows(sources)]


def _farthest_of_each(sources: DataFrame) -> np.ndarray:
    """Which sources reach as far as any of their model and scenario. It spares sorting them all."""
    reach = sources["reach_m"].fillna(-np.inf)
    kinds = reach.groupby([sources["model"], sources["scenario"]], sort=False, observed=True)
    return (reach == kinds.transform("max")).to_numpy()


def strongest_explosions(findings: Findings) -> DataFrame:
    """The strongest source or part of each model and scenario, and the strongest of them first."""
    layers = [findings.layers.get(name) for name in ("sources", "source_parts")]
    filled = [own[_farthest_of_each(own)] for own in layers if own is not None and len(own)]
    every = concat(filled, ignore_index=True) if filled else findings.layers["sources"]
    return strongest_first(every).drop_duplicates(["model", "scenario"])


def with_true_peaks(sources: DataFrame) -> DataFrame:
    """With no peak for TNT: its curve's top, at the charge's surface, says nothing of a cloud."""
    return sources.assign(curve_peak_pa=sources["curve_peak_pa"].where(sources["model"] != "tnt"))


def leading_sources(sources: DataFrame) -> DataFrame:
    """The sources that govern somewhere, then the strongest of each other scenario and model."""
    ranked = strongest_first(sources[sources["governs"] | _farthest_of_each(sources)])
    leading = ranked[ranked["governs"] | ~ranked.duplicated(["model", "scenario"])]
    return leading.sort_values("governs", ascending=False, kind="stable")


def largest_flames(fires: GeoDataFrame) -> GeoDataFrame:
    """The longest flame of each scenario and kind, and the longest of those first."""
    ranked = fires.sort_values("flame_length_m", ascending=False, kind="stable")
    return ranked.drop_duplicates(["scenario", "hazard"])


def plant_bounds(findings: Findings) -> Bounds:
    """The regions and the leaks, or the clouds where there are neither."""
    tables = findings.study.tables
    names: list[str] = [name for name in ("regions", "releases") if name in tables] or ["clouds"]
    boxes = [shapely.total_bounds(tables[name]["geometry"]) for name in names if name in tables]
    return padded(boxes or [findings.grid.bounds], 0.12)


def site_bounds(findings: Findings) -> Bounds:
    """The plant, its fence, the buildings that fare worst, and the contours that fit about them.

    With no places to look at, the contours are the subject, and all but the lowest are in view.
    """
    boxes = [_grounds(findings)]
    if (buildings := layer_of(findings, "buildings")) is not None:
        ranked = by_verdict(drawable(buildings))
        worst = ranked.head(int(np.clip(needing_attention(ranked).sum(), 1, _MOST_IN_VIEW)))
        boxes += [box for box in worst.bounds.to_numpy() if span([*boxes, box]) < 5 * span(boxes)]
    if "contours" in findings.layers:
        rings = findings.layers["contours"].bounds.dropna().to_numpy()
        if len(_places(findings)):
            boxes += [ring for ring in rings if span([*boxes, ring]) < 1.2 * span(boxes)]
            boxes += [ring for ring in rings[-1:] if span([*boxes, ring]) < 3 * span(boxes)]
        else:
            boxes += list(rings[:2][-1:])
    return padded(boxes, 0.04)


def opening_bounds(findings: Findings) -> Bounds:
    """The site; or the highest contour, if the site lies within it and would be all one colour."""
    site = site_bounds(findings)
    if (contours := layer_of(findings, "contours")) is None:
        return site
    highest = contours.geometry[contours["overpressure_pa"].idxmax()]
    return padded([highest.bounds], 0.1) if shapely.covers(highest, shapely.box(*site)) else site


def shown_bounds(findings: Findings, name: str) -> Bounds:
    """What a plan of a layer takes in: the site, and as much of the layer as says something.

    Zones are shown whole. Contours far wider than the places that they reach are cut.
    """
    site, layer = _grounds(findings), layer_of(findings, name)
    if name not in LEVELS or layer is None or not len(_places(findings)):
        layers = [layer_of(findings, own) for own in (name, *_WITH.get(name, ()))]
        return padded([site, *(own.total_bounds for own in layers if own is not None)], 0.04)
    boxes = [site, *shapely.bounds(places_within(findings, layer))]
    rings = layer.sort_values(LEVELS[name]).bounds.dropna().to_numpy()
    fitting = [ring for ring in rings if span([*boxes, ring]) < 1.25 * span(boxes)]
    return padded([*boxes, *fitting, *rings[-1:]], 0.03)


def _grounds(findings: Findings) -> Bounds:
    """The fence and the leaks, or with no fence the plant. Regions outside it may be far off."""
    tables = findings.study.tables
    if "boundary" not in tables or "releases" not in tables:
        return bounds_with(findings, "boundary")
    shapes = [*tables["boundary"]["geometry"], *tables["releases"]["geometry"]]
    return padded([shapely.total_bounds(shapes)], 0.03)


def _places(findings: Findings) -> np.ndarray:
    layers = (layer_of(findings, name) for name in ("buildings", "developments", "points"))
    shapes = [drawable(layer).geometry.to_numpy() for layer in layers if layer is not None]
    return np.concatenate([np.empty(0, dtype=object), *shapes])


def places_within(findings: Findings, contours: GeoDataFrame) -> np.ndarray:
    """The shapes of the buildings, developments and points that any of the contours touches."""
    places = _places(findings)
    _, rows = shapely.STRtree(places).query(contours.geometry.to_numpy(), "intersects")
    return places[np.unique(rows)]


def span(boxes: list) -> float:
    """The longer side of what holds all the boxes."""
    return float((np.max(boxes, axis=0)[2:] - np.min(boxes, axis=0)[:2]).max())


def bounds_with(findings: Findings, *names: str) -> Bounds:
    """The plant together with these layers."""
    layers = [layer for name in names if (layer := layer_of(findings, name)) is not None]
    return padded([plant_bounds(findings), *(layer.total_bounds for layer in layers)], 0.03)


def padded(boxes: list, share: float) -> Bounds:
    """What holds all the boxes, with a margin that is a share of its longer side."""
    corners = np.array(boxes, dtype=float)
    low, high = np.nanmin(corners[:, :2], axis=0), np.nanmax(corners[:, 2:], axis=0)
    margin = max(share * (high - low).max(), 10.0)
    return tuple(np.concatenate([low - margin, high + margin]).tolist())


def ranked_buildings(findings: Findings) -> tuple[str, DataFrame | None]:
    """The field that ranks the buildings, risk if any has some, and those with a value in it."""
    if (layer := findings.layers.get("buildings")) is None or "overpressure_pa" not in layer:
        return "overpressure_pa", None
    if "occupied" in layer and layer["occupied"].any():
        layer = layer[layer["occupied"]]
    risky = "risk_per_year" in layer and (layer["risk_per_year"] > 0).any()
    field = "risk_per_year" if risky else "overpressure_pa"
    return field, worst_first(layer[layer[field] > 0])


def compared_places(findings: Findings) -> DataFrame | None:
    """The buildings and points, most loaded first, if several models were run."""
    layers = [findings.layers.get(name) for name in ("buildings", "points")]
    if not (compared := [layer for layer in layers if layer is not None and "spread" in layer]):
        return None
    places = concat(compared, ignore_index=True)
    return places[places["overpressure_pa"] > 0].sort_values("overpressure_pa", ascending=False)
