"""How the products of a comparison name its runs, its fields and what has changed."""

from dataclasses import dataclass

import numpy as np
import shapely
from pandas import isna

from geovce.analysis.comparison.features import altered_fields, have_moved
from geovce.analysis.comparison.runs import Comparison, Stored
from geovce.arrays import Array
from geovce.effects.grid import Bounds
from geovce.outputs.formatting import names_of
from geovce.outputs.palette import BAD, GOOD, GREY, PRESSURE_UNITS, Palette
from geovce.outputs.selection import UNTITLED, padded
from geovce.study.crs import DEGREES, north_at, offline, transform

VERDICT_CHANGES = {"worse": ("Verdict is worse", BAD), "better": ("Verdict is better", GOOD)}
"""By the value of ``verdict_change``: its label and colour."""
WAS = GREY
"""The colour of what stood elsewhere in A, or is gone."""
LEAST_OVERLAP = 0.5  # m2
_OWN_FIELDS = ("type", "height_m", "occupied", "occupants", "occupants_night")
_BARRED = {
    "boundary": "Not within the boundary",
    "no_build": "On ground where nothing may be built",
    "regions": "Overlapping a region",
}


def pressure_unit(comparison: Comparison) -> str:
    """The unit in which B's study reads pressures."""
    unit = (comparison.b.summary["settings"].get("output") or {}).get("unit")
    return unit if unit in PRESSURE_UNITS else Palette.unit


def with_sides(title: str) -> str:
    """A field's title, with "in A" for its "a"."""
    words = title.split(" ")
    return " ".join(f"in {word.upper()}" if word in ("a", "b") else word for word in words)


def run_name(run: Stored) -> str:
    """That of its folder; a plain "results" goes by the folder above too."""
    folder = run.folder.resolve()
    return f"{folder.parent.name}/{folder.name}" if folder.name == "results" else folder.name


def comparison_title(comparison: Comparison) -> str:
    return f"{comparison.b.summary['settings'].get('title') or UNTITLED}: what changed"


def true_north(comparison: Comparison) -> float:
    """Its grid bearing, in degrees."""
    if (crs := comparison.crs) is not None:
        middle = np.array([[comparison.grid.x.mean(), comparison.grid.y.mean()]])
        with offline():
            return north_at(crs, transform(middle, crs, DEGREES)[0])
    north = comparison.b.summary["settings"].get("north")
    return float(north) if isinstance(north, int | float) else 0.0


def alterations(comparison: Comparison, layer: str) -> list[str]:
    """For each building or region whose own fields were changed, its name and how."""
    if layer not in comparison.before or layer not in comparison.after:
        return []
    before, after = comparison.before[layer], comparison.after[layer]
    fields = _OWN_FIELDS if layer == "buildings" else after.columns.drop(["id", "geometry"])
    said: dict[int, list[str]] = {}
    for row, name, old, new in altered_fields(layer, before, after, list(fields)):
        field, unit = name.removesuffix("_m"), " m" * name.endswith("_m")
        said.setdefault(row, []).append(f"{field} {_value(old)} → {_value(new)}{unit}")
    names = names_of(after)
    return [f"{names[row]} ({', '.join(own)})" for row, own in said.items()]


def _value(value: object) -> str:
    if isna(value) or value == "":
        return "none"
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    return f"{value:g}" if isinstance(value, float) else str(value)


def misplaced(comparison: Comparison) -> dict[str, Array]:
    """Which of the buildings that were moved or added stand where they may not, by the reason."""
    paired, found = Paired(*comparison.shapes("buildings")), {}
    changed = paired.moved | paired.added
    shapes = paired.new[changed]
    for layer, reason in _BARRED.items():
        if layer in comparison.after:
            ground = shapely.union_all(comparison.after[layer].geometry.to_numpy())
            astray = shapely.difference if layer == "boundary" else shapely.intersection
            found[reason] = changed.copy()
            found[reason][changed] = shapely.area(astray(shapes, ground)) > LEAST_OVERLAP
    return found


@dataclass(frozen=True, eq=False)
class Paired:
    """A layer's features as they are in A and in B. A shape is None where a run has not got it."""

    old: Array
    new: Array

    @property
    def added(self) -> Array:
        return shapely.is_missing(self.old)

    @property
    def removed(self) -> Array:
        return shapely.is_missing(self.new)

    @property
    def moved(self) -> Array:
        return have_moved(self.old, self.new)

    @property
    def latest(self) -> Array:
        return np.where(self.removed, self.old, self.new)

    def trails(self) -> Array:
        """A line for each that has moved, from where its centre was to where it is."""
        ends = [shapely.centroid(own[self.moved]) for own in (self.old, self.new)]
        return shapely.shortest_line(*ends)


def paired_layers(comparison: Comparison) -> dict[str, Paired]:
    """The boundary, the regions and the places that either run has, from the bottom of a map up."""
    names = ("boundary", "developments", "regions", "buildings", "points")
    there = [name for name in names if name in comparison.before | comparison.after]
    paired = {name: Paired(*comparison.shapes(name)) for name in there}
    return {name: own for name, own in paired.items() if len(own.new)}


def changed_bounds(comparison: Comparison, layers: dict[str, Paired]) -> Bounds:
    """The site, with all that has moved, come or gone."""
    shapes = [layers[name].latest for name in ("boundary", "regions") if name in layers]
    for own in layers.values():
        changed = own.moved | own.added | own.removed
        shapes += [own.old[changed], own.new[changed]]
    if "verdict_change" in (buildings := comparison.layers.get("buildings", ())):
        shapes.append(buildings.geometry[buildings["verdict_change"].isin(VERDICT_CHANGES)].values)
    every = np.concatenate([np.empty(0, dtype=object), *shapes])
    every = every[~(shapely.is_missing(every) | shapely.is_empty(every))]
    return padded([shapely.total_bounds(every) if len(every) else comparison.grid.bounds], 0.15)
