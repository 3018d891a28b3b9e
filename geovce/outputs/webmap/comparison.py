"""The map of a comparison: A, B and the change, in one page. ``sides.js`` switches between them."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from pandas import DataFrame

from geovce.analysis.comparison.runs import PLACES, Comparison
from geovce.arrays import Array
from geovce.findings.glossary import describe_layer, describe_raster
from geovce.outputs import comparison_words as words
from geovce.outputs.comparison_words import VERDICT_CHANGES, WAS, Paired
from geovce.outputs.formatting import Reading, counted, names_of
from geovce.outputs.palette import (
    BAD,
    GOOD,
    GREY,
    INK,
    LAYER_COLOURS,
    PRESSURE_UNITS,
    VERDICT_COLOURS,
    Palette,
    darker,
    shades,
)
from geovce.outputs.selection import drawable, outermost_first, padded
from geovce.outputs.webmap.basemap import tiles_of
from geovce.outputs.webmap.features import LOOKS, MOST_FEATURES, MOST_OTHERS, map_column, map_shapes
from geovce.outputs.webmap.frame import Frame
from geovce.outputs.webmap.grids import fitted, legend_of
from geovce.outputs.webmap.page import as_page
from geovce.planning.verdict import FAILS

RASTER_BYTES = 1_300_000  # for each of up to six
SIDES = {"a": "A", "b": "B", "change": "Change"}
_FIRST = ("status", "verdict_a", "verdict_b", "verdict_reason_b", "overpressure_", "risk_")
_GONE = {"color": WAS, "fillOpacity": 0, "weight": 1.5, "dashArray": "3 3"}
_FAILING = {"color": VERDICT_COLOURS[FAILS], "weight": 3}
_NEW = {"color": INK, "weight": 3}


def write_comparison_map(comparison: Comparison, path: Path) -> None:
    frame, notes = Frame(comparison.crs, comparison.grid), list[str]()
    paired, unit = words.paired_layers(comparison), words.pressure_unit(comparison)
    layers = [_layer(comparison, name, own, frame, notes) for name, own in paired.items()]
    site = words.changed_bounds(comparison, paired)
    plant = [shapely.total_bounds(paired["regions"].latest)] if "regions" in paired else [site]
    views = {"plant": padded(plant, 0.12), "start": site, "all": comparison.grid.bounds}
    basemap = str((comparison.b.summary["settings"].get("output") or {}).get("basemap"))
    if comparison.warnings:
        notes.append(f"It has {counted(len(comparison.warnings), 'warning')}: see the report.")
    content = {
        "title": words.comparison_title(comparison),
        "subtitle": f"A is {words.run_name(comparison.a)}, and B is {words.run_name(comparison.b)}",
        "unit": unit,
        "units": PRESSURE_UNITS,
        "flat": frame.flat,
        "north": words.true_north(comparison) if frame.flat else 0,
        "grid": asdict(comparison.grid),
        "inverse": frame.inverse(),
        "views": {name: frame.box(bounds) for name, bounds in views.items()},
        "basemap": tiles_of(basemap, frame, notes)
        if basemap == "osm" or "{z}" in basemap
        else None,
        "sides": SIDES,
        "shaded": _zones(comparison, frame, notes),
        "layers": _moves(paired, frame, notes) + layers,
        "rasters": _rasters(comparison, notes),
        "notes": ["A change is B minus A, so a rise is worse.", *notes],
    }
    path.write_text(as_page(content, frame).get_root().render(), encoding="utf-8")


def _rasters(comparison: Comparison, notes: list[str]) -> list[dict[str, Any]]:
    palettes, rasters = {unit: Palette(unit) for unit in PRESSURE_UNITS}, []
    for name, change in comparison.rasters.items():
        quantity = name.removesuffix("_change")
        where = quantity, comparison.grid, comparison.crs
        own = {"a": comparison.a.surface.on(*where), "b": comparison.b.surface.on(*where)}
        for side, values in (own | {"change": change}).items():
            shown = name if side == "change" else quantity
            raster = fitted(shown, values, RASTER_BYTES, notes) | legend_of(shown, values, palettes)
            if side != "change":
                raster["reading"]["title"] += f" in {SIDES[side]}"
            raster |= {"name": f"{quantity}_{side}", "quantity": quantity, "side": side}
            titles = {
                "title": raster["reading"]["title"],
                "choice": describe_raster(quantity).title,
            }
            rasters.append(raster | titles | {"readOut": True})
    return rasters


def _zones(comparison: Comparison, frame: Frame, notes: list[str]) -> list[dict[str, Any]]:
    if "zones" not in comparison.layers:
        return []
    areas = {}
    for side, layers in (("a", comparison.before), ("b", comparison.after)):
        zones = outermost_first(layers["zones"])
        zones = drawable(zones.assign(colour=shades("pressure", len(zones))))
        areas[side] = list(zip(zones.geometry, zones["colour"], zones["zone"], strict=True))
    ground = comparison.layers["zone_changes"]
    kinds = (("lost", GOOD, "No longer in some zone"), ("gained", BAD, "Now in some zone"))
    areas["change"] = [
        (shapely.union_all(ground.geometry[ground["change"] == change]), colour, label)
        for change, colour, label in kinds
        if (ground["change"] == change).any()
    ]
    themes = []
    for side, own in areas.items():
        shapes = map_shapes("zones", np.array([area[0] for area in own], object), frame, notes)
        classes = [
            {
                "shape": shape,
                "colour": colour,
                "line": darker(colour, 0.5),
                "label": dict.fromkeys(PRESSURE_UNITS, label),
            }
            for shape, (_, colour, label) in zip(shapes, own, strict=True)
        ]
        title = "Ground that zones gain and lose" if side == "change" else f"Zones in {SIDES[side]}"
        theme = {"name": f"zones_{side}", "quantity": "zones", "side": side, "choice": "Zones"}
        themes.append(
            theme | {"title": title, "meaning": "" if own else "None.", "classes": classes}
        )
    return themes


def _layer(
    comparison: Comparison, name: str, paired: Paired, frame: Frame, notes: list[str]
) -> dict[str, Any]:
    table = comparison.layers[name] if name in PLACES else DataFrame(index=range(len(paired.new)))
    changed = paired.moved | paired.added | paired.removed
    if "verdict_change" in table:
        changed = changed | table["verdict_change"].isin(VERDICT_CHANGES).to_numpy()
    rows = np.argsort(~changed, kind="stable")[: MOST_FEATURES.get(name, MOST_OTHERS)]
    title = describe_layer(name).title
    if len(rows) < len(table):
        notes.append(
            f"{title}: {len(rows):,} of {len(table):,} are drawn (first, any that changed)."
        )
    table, paired = table.iloc[rows], Paired(paired.old[rows], paired.new[rows])
    moved = np.flatnonzero(paired.moved)
    were = map_shapes(name, paired.old[moved], frame, notes)
    noun, _, look = LOOKS[name]
    colour = LAYER_COLOURS.get(name, GREY)
    fields = [key for key in table if key not in ("geometry", "name")]
    fields.sort(key=lambda key: next((k for k, s in enumerate(_FIRST) if key.startswith(s)), 99))
    readings = {key: Reading.field(key, name, "mbar") for key in fields}
    return {
        "name": name,
        "title": title,
        "noun": noun if fields else "",
        "on": True,
        "style": {"color": colour, "fillColor": colour, "weight": 1, "radius": 4} | look,
        "marked": [],
        "shapes": map_shapes(name, paired.latest, frame, notes),
        "sides": {
            "a": _side(dict(zip(moved.tolist(), were, strict=True)), paired.added, table, "a"),
            "b": _side({}, paired.removed, table, "b"),
            "change": {"shapes": {}, "marked": _changes(table, paired)},
        },
        "names": names_of(table) if fields else [""] * len(table),
        "fields": {
            key: asdict(replace(own, title=words.with_sides(own.title)))
            for key, own in readings.items()
        },
        "columns": {key: map_column(table[key]) for key in fields},
    }


def _side(shapes: dict[int, Any], absent: Array, table: DataFrame, side: str) -> dict[str, Any]:
    """The shapes that differ in one run, and the verdicts there."""
    verdicts = table.get(f"verdict_{side}", np.full(len(table), ""))
    sets = [
        (verdicts == verdict, verdict.capitalize(), {"fillColor": colour})
        for verdict, colour in VERDICT_COLOURS.items()
    ]
    return {
        "shapes": shapes | dict.fromkeys(np.flatnonzero(absent).tolist()),
        "marked": _sets(sets),
    }


def _changes(table: DataFrame, paired: Paired) -> list[dict[str, Any]]:
    change = table.get("verdict_change", np.full(len(table), ""))
    sets: list[tuple[Any, str, Any]] = [
        (change == key, label, {"fillColor": ink}) for key, (label, ink) in VERDICT_CHANGES.items()
    ]
    failing = table.get("verdict_b", np.full(len(table), "")) == FAILS
    sets.append((failing & (change != "worse"), "Fails in B", _FAILING))
    return _sets([*sets, (paired.added, "Only in B", _NEW), (paired.removed, "Only in A", _GONE)])


def _sets(sets: list[tuple[Any, str, Any]]) -> list[dict[str, Any]]:
    marked = [(np.flatnonzero(rows).tolist(), label, style) for rows, label, style in sets]
    return [{"rows": rows, "label": label, "style": style} for rows, label, style in marked if rows]


def _moves(paired: dict[str, Paired], frame: Frame, notes: list[str]) -> list[dict[str, Any]]:
    """Where each feature that has moved was, and the way that it went."""
    parts = [part for own in paired.values() for part in (own.old[own.moved], own.trails())]
    shapes = np.concatenate([np.empty(0, dtype=object), *(part[:MOST_OTHERS] for part in parts)])
    if not len(shapes):
        return []
    hidden = {"shapes": dict.fromkeys(range(len(shapes))), "marked": []}
    layer = {"name": "moves", "title": "Where it was in A", "noun": "", "on": True, "marked": []}
    return [
        layer
        | {"style": _GONE | {"radius": 4}, "shapes": map_shapes("moves", shapes, frame, notes)}
        | {"sides": {"a": hidden, "b": hidden, "change": {"shapes": {}, "marked": []}}}
    ]
