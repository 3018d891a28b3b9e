"""The change for each building, point, development and zone between two runs."""

from typing import Any

import numpy as np
import pandas as pd
import shapely
from geopandas import GeoDataFrame

from geovce.arrays import Array
from geovce.errors import Notes, some
from geovce.planning.verdict import FAILS, ON_FREQUENCY, PASSES
from geovce.sources.prisms import EMPTY, polygons

SAME_PLACE = 0.05  # m: less than this is rounding, or a change of CRS
NUMBERS = {
    "overpressure": "pa",
    "reflected": "pa",
    "impulse": "pa_s",
    "risk": "per_year",
    "deaths": "per_year",
    "design_load": "pa",
    "design_impulse": "pa_s",
}
WORDS = ("verdict", "scenario", "damage", "meets_criterion", "zone", "advice")
THRESHOLDS = ("overpressure_pa", "risk_per_year")
NONE = -1


def feature_changes(
    layer: str, before: GeoDataFrame | None, after: GeoDataFrame | None, notes: Notes
) -> GeoDataFrame:
    """A row for each feature of either run, drawn where it is in B, or was in A."""
    some_rows = next(frame for frame in (before, after) if frame is not None)
    a, b = (some_rows[:0] if frame is None else frame for frame in (before, after))
    rows_a, rows_b = _pairs(layer, a, b, notes)
    a, b = a.reindex(rows_a).reset_index(drop=True), b.reindex(rows_b).reset_index(drop=True)
    old, new, removed = a.geometry.to_numpy(), b.geometry.to_numpy(), rows_b == NONE
    moved = shapely.hausdorff_distance(old, new)
    moved[moved < SAME_PLACE] = 0.0
    columns: dict[str, Any] = {
        name: b[name].where(~removed, a[name]) for name in ("id", "name") if name in a and name in b
    }
    states = [rows_a == NONE, removed, moved > 0]
    columns["status"] = np.select(states, ["added", "removed", "moved"], "in place").astype(object)
    columns["moved_m"] = moved
    for stem, unit in NUMBERS.items():
        if (name := f"{stem}_{unit}") in a and name in b:
            columns |= _change(stem, unit, a[name].to_numpy(float), b[name].to_numpy(float))
    for name in WORDS:
        if name in a and name in b:
            columns |= {f"{name}_a": _words(a[name]), f"{name}_b": _words(b[name])}
    if "verdict_a" in columns:
        columns["verdict_change"] = _verdict_change(columns["verdict_a"], columns["verdict_b"])
        columns["verdict_reason_b"] = _words(b["verdict_reason"])
    return GeoDataFrame(columns, geometry=np.where(removed, old, new), crs=some_rows.crs)


def paired_shapes(
    layer: str, before: GeoDataFrame | None, after: GeoDataFrame | None
) -> tuple[Array, Array]:
    """The shapes in A and in B of the rows that ``feature_changes`` gives; None where absent."""
    some_rows = next(frame for frame in (before, after) if frame is not None)
    a, b = (some_rows[:0] if frame is None else frame for frame in (before, after))
    rows_a, rows_b = _pairs(layer, a, b, Notes())
    none = np.array([None])
    old, new = (np.concatenate([own.geometry.to_numpy(), none]) for own in (a, b))
    return old[rows_a], new[rows_b]


def altered_fields(
    layer: str, before: GeoDataFrame, after: GeoDataFrame, fields: list[str]
) -> list[tuple[int, str, Any, Any]]:
    """Each of these fields that differs in a feature: its row in B, the name and both values."""
    rows_a, rows_b = _pairs(layer, before, after, Notes())
    both = (rows_a != NONE) & (rows_b != NONE)
    found = []
    for name in (name for name in fields if name in before and name in after):
        old, new = before[name].to_numpy()[rows_a[both]], after[name].to_numpy()[rows_b[both]]
        if old.dtype.kind == new.dtype.kind == "f":
            same = np.isclose(old, new, rtol=1e-6, atol=0, equal_nan=True)
        else:
            same = _words(pd.Series(old)) == _words(pd.Series(new))
        found += [(int(rows_b[both][k]), name, old[k], new[k]) for k in np.flatnonzero(~same)]
    return sorted(found, key=lambda one: one[0])


def have_moved(old: Array, new: Array) -> Array:
    """Which shapes are in both runs, and not in the same place."""
    return shapely.hausdorff_distance(old, new) >= SAME_PLACE


def _verdict_change(a: Array, b: Array) -> Array:
    """Blank unless both runs assessed it: not knowing is neither better nor worse."""
    ranks = {FAILS: 0.0, ON_FREQUENCY: 1.0, PASSES: 2.0}
    gain = np.array(
        [ranks.get(new, np.nan) - ranks.get(old, np.nan) for old, new in zip(a, b, strict=True)]
    )
    return np.select([gain > 0, gain < 0, gain == 0], ["better", "worse", "same"], "").astype(
        object
    )


def _change(stem: str, unit: str, a: Array, b: Array) -> dict[str, Array]:
    return {f"{stem}_a_{unit}": a, f"{stem}_b_{unit}": b, f"{stem}_change_{unit}": b - a}


def _words(column: pd.Series) -> Array:
    said = column.astype(object).map(lambda v: ("no", "yes")[v] if isinstance(v, bool) else v)
    return said.where(column.notna(), "").to_numpy(object)


def _pairs(layer: str, a: GeoDataFrame, b: GeoDataFrame, notes: Notes) -> tuple[Array, Array]:
    """The row in A and the row in B of each feature, or NONE: B's features, then those removed."""
    partner = pd.Index(a["id"]).get_indexer(b["id"])
    if _numbered(a) and _numbered(b):
        # Row numbers shift when a row goes, so what stands in one place is one feature.
        by_id, partner = partner, _in_same_place(a.geometry.to_numpy(), b.geometry.to_numpy())
        free = (partner == NONE) & ~np.isin(by_id, partner)
        partner[free] = by_id[free]
        if (partner != by_id).any():
            text = "The ids look like row numbers, so features were matched by place first."
            notes.warn(text, "Give each feature an id of its own.", layer=layer, field="id")
    removed = np.setdiff1d(np.arange(len(a)), partner)
    return np.append(partner, removed), np.append(np.arange(len(b)), np.full(len(removed), NONE))


def _numbered(features: GeoDataFrame) -> bool:
    return list(features["id"]) == [str(row + 1) for row in range(len(features))]


def _in_same_place(old: Array, new: Array) -> Array:
    """For each new shape, an old one that it lies on, or NONE. None is used twice."""
    rows, others = shapely.STRtree(old).query(new, predicate="dwithin", distance=SAME_PLACE)
    same = shapely.hausdorff_distance(new[rows], old[others]) < SAME_PLACE
    partner, taken = np.full(len(new), NONE), set()
    for row, other in sorted(zip(rows[same].tolist(), others[same].tolist(), strict=True)):
        if partner[row] == NONE and other not in taken:
            partner[row] = other
            taken.add(other)
    return partner


def zone_changes(before: GeoDataFrame, after: GeoDataFrame, notes: Notes) -> dict[str, Any]:
    """``zones``, matched by name, and ``zone_changes``, the ground that each gains and loses."""
    both = pd.concat([after, before]).drop_duplicates("zone")
    both = both.sort_values("rank", ascending=False, kind="stable").reset_index(drop=True)
    a, b = (own.set_index("zone").reindex(both["zone"]) for own in (before, after))
    added, removed = (own["rank"].isna().to_numpy() for own in (a, b))
    levels = [own.reindex(columns=list(THRESHOLDS)).to_numpy(float) for own in (a, b)]
    differ = ~np.isclose(levels[0], levels[1], atol=0, equal_nan=True).all(axis=1)
    if (differ := differ & ~added & ~removed).any():
        text = "The zone has another threshold in B, so its change is not the layout's alone."
        notes.warn(text, "Use the same criteria.", layer="zones", feature=some(a.index[differ]))
    old = np.where(added, EMPTY, a.geometry.to_numpy())
    new = np.where(removed, EMPTY, b.geometry.to_numpy())
    gained, lost = _ground(new, old), _ground(old, new)
    areas = {"gained_m2": shapely.area(gained), "lost_m2": shapely.area(lost)}
    states = [added, removed, areas["gained_m2"] + areas["lost_m2"] > 0]
    status = np.select(states, ["added", "removed", "changed"], "unchanged").astype(object)
    columns = {name: both[name] for name in ("zone", "rank", *THRESHOLDS) if name in both}
    columns |= {"status": status, **_change("area", "m2", shapely.area(old), shapely.area(new))}
    parts = np.concatenate([gained, lost])
    ground = {
        "zone": np.tile(both["zone"].to_numpy(object), 2),
        "change": np.repeat(np.array(["gained", "lost"], dtype=object), len(both)),
        "area_m2": shapely.area(parts),
    }
    changes = GeoDataFrame(ground, geometry=parts, crs=after.crs)
    return {
        "zones": GeoDataFrame(columns | areas, geometry=np.where(removed, old, new), crs=after.crs),
        "zone_changes": changes[changes["area_m2"] > 0].reset_index(drop=True),
    }


def _ground(shapes: Array, others: Array) -> Array:
    """Each shape less the other, without the slivers that rounding leaves."""
    kept = np.empty(len(shapes), dtype=object)
    for k, rest in enumerate(shapely.difference(shapes, others)):
        parts = shapely.get_parts(polygons(rest))
        wide = ~shapely.is_empty(shapely.buffer(parts, -SAME_PLACE / 2))
        kept[k] = polygons(shapely.multipolygons(parts[wide]))
    return kept
