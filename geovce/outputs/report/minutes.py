"""A comparison in a page or two, for the minutes of a meeting."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely
from pandas import DataFrame

from geovce.analysis.comparison.features import SAME_PLACE
from geovce.analysis.comparison.runs import Comparison
from geovce.errors import some
from geovce.outputs import comparison_words as words
from geovce.outputs.caveats import LIMITS
from geovce.outputs.comparison_printout import site_table, zone_table
from geovce.outputs.formatting import Reading, counted, names_of
from geovce.outputs.printout import Brief
from geovce.outputs.report.blocks import Column, Plot, Table
from geovce.outputs.report.templates import template
from geovce.planning.verdict import FAILS
from geovce.version import __version__

MOST_ROWS = 25
NOTICEABLE = 0.05  # of a figure in A: a smaller change puts no place in the tables
LEAST_RISK = 1e-8  # per year, likewise
_NOUNS = {"buildings": "building", "regions": "region", "developments": "development"}
_NOUNS |= {"points": "point", "boundary": "boundary"}


def write_minutes(comparison: Comparison, path: Path) -> None:
    tables = [_from_brief(site_table(comparison))]
    for layer in ("buildings", "developments", "points"):
        if layer in comparison.layers:
            tables.append(_places(comparison, layer))
    if "zones" in comparison.layers:
        tables.append(_from_brief(zone_table(comparison)))
    text = template("minutes.html").render(
        title=words.comparison_title(comparison),
        version=__version__,
        names=[words.run_name(run) for run in (comparison.a, comparison.b)],
        changes=list(_changes(comparison)),
        effects=list(_effects(comparison)),
        warnings=[str(warning) for warning in comparison.warnings],
        plot=_plan(comparison),
        tables=[table for table in tables if table.rows],
        inputs=_inputs(comparison),
        limits=LIMITS,
    )
    path.write_text(text, encoding="utf-8", errors="replace")


def _changes(comparison: Comparison) -> Iterator[str]:
    said = False
    for layer, paired in words.paired_layers(comparison).items():
        states = {"Moved or reshaped": paired.moved, "Added": paired.added}
        for state, rows in (states | {"Removed": paired.removed}).items():
            if not rows.any():
                continue
            said, named = True, ""
            if "status" in (table := comparison.layers.get(layer, ())):
                named = f" ({some(names_of(table[rows]), 8)})"
            what = (
                "the boundary" if layer == "boundary" else counted(int(rows.sum()), _NOUNS[layer])
            )
            yield f"{state}: {what}{named}."
    if not said:
        yield "No building, region, development or point has moved, come or gone."
    for layer in ("buildings", "regions"):
        if altered := words.alterations(comparison, layer):
            yield f"Altered: {counted(len(altered), _NOUNS[layer])}: {some(altered, 8)}."
    if "buildings" in comparison.layers:
        for reason, rows in words.misplaced(comparison).items():
            if rows.any():
                yield f"{reason} in B: {some(names_of(comparison.layers['buildings'][rows]), 8)}."
    if differing := [row[0] for row in _inputs(comparison).rows if row[1] != row[2]]:
        yield f"These input files differ: {some(differing, 8)}."


def _effects(comparison: Comparison) -> Iterator[str]:
    if "verdict_change" in (buildings := comparison.layers.get("buildings", ())):
        for change in words.VERDICT_CHANGES:
            if len(own := buildings[buildings["verdict_change"] == change]):
                yield f"The verdict is {change} for {some(names_of(own), 8)}."
        if (buildings["verdict_a"] == buildings["verdict_b"]).all():
            yield "No building's verdict changes."
        if len(failing := buildings[buildings["verdict_b"] == FAILS]):
            count = counted(len(failing), "building") + (" fails" if len(failing) == 1 else " fail")
            yield f"In B, {count}: {some(names_of(failing), 8)}."
        else:
            yield "No building fails in B."
    if deaths := comparison.headline.get("deaths_per_year"):
        a, b = deaths["a"], deaths["b"]
        if a > 0 and abs(b / a - 1) >= 0.005:
            yield f"Expected deaths {'rise' if b > a else 'fall'} by {abs(b / a - 1):.0%}."
    unit = words.pressure_unit(comparison)
    for name, field in (
        ("overpressure", "overpressure_change_pa"),
        ("risk", "risk_change_per_year"),
    ):
        if own := comparison.headline.get(field):
            said = Reading.field(field, "", unit).whole
            ways = [(way, own[f"greatest_{way}"]) for way in ("rise", "fall")]
            moves = " and ".join(f"{way}s by up to {said(size)}" for way, size in ways if size)
            yield f"On the ground, the {name} {moves or 'is the same everywhere'}."


def _places(comparison: Comparison, layer: str) -> Table:
    """Those that changed: worse verdicts first, then any that moved, then by overpressure."""
    frame, unit = comparison.layers[layer], words.pressure_unit(comparison)
    stems = [("overpressure", "pa", 0.0), ("risk", "per_year", LEAST_RISK)]
    stems = [stem for stem in stems if f"{stem[0]}_a_{stem[1]}" in frame]
    said = [name for name in ("verdict", "zone", "advice") if f"{name}_a" in frame]
    rank = 1.0 * (frame["status"] != "in place")
    for name in said:
        rank += 2 * (frame[f"{name}_a"] != frame[f"{name}_b"])
    rank += 8 * (frame.get("verdict_change", "") == "worse")
    for stem, ending, least in stems:
        before, change = (frame[f"{stem}_{part}_{ending}"] for part in ("a", "change"))
        rank += 0.1 * (change.abs() > np.maximum(NOTICEABLE * before, least))
    ranked = frame.assign(rank=rank, size=frame["overpressure_change_pa"].abs())[rank > 0]
    shown = ranked.sort_values(["rank", "size"], ascending=False, kind="stable").head(MOST_ROWS)
    columns, cells = (
        [Column("Name"), Column("")],
        [names_of(shown), _statuses(comparison, layer, shown)],
    )
    for name in said:
        columns.append(Column(name.capitalize()))
        rows = zip(shown["status"], shown[f"{name}_a"], shown[f"{name}_b"], strict=True)
        cells.append([_a_to_b(*row) for row in rows])
    for stem, ending, _ in stems:
        reading = Reading.field(f"{stem}_{ending}", layer, unit)
        for side in "ab":
            columns.append(Column(f"{stem.capitalize()} in {side.upper()}", reading.unit, True))
            cells.append([reading.bare(value) for value in shown[f"{stem}_{side}_{ending}"]])
    note = f"Those that moved, or whose result changed by more than {NOTICEABLE:.0%}."
    if len(ranked) > len(shown):
        note += f" These are {len(shown)} of {len(ranked):,}; results.gpkg has the rest."
    verdicts = list(shown["verdict_b"]) if "verdict" in said else []
    return Table(
        layer.capitalize(), columns, list(zip(*cells, strict=True)), note, verdicts=verdicts
    )


def _a_to_b(status: str, a: str, b: str) -> str:
    if a == b or status in ("added", "removed"):
        return a or b
    return f"{a or 'none'} → {b or 'none'}"


def _statuses(comparison: Comparison, layer: str, frame: DataFrame) -> list[str]:
    """A move is that of the centre, as on the map; ``moved_m`` is the outline's greatest."""
    old, new = (shapely.centroid(own[frame.index]) for own in comparison.shapes(layer))
    said = []
    rows = zip(frame["status"], frame["moved_m"], shapely.distance(old, new), strict=True)
    for status, most, far in rows:
        moved = [f"moved {far:,.{int(far < 10)}f} m"] * bool(far >= SAME_PLACE)
        turned = ["turned or reshaped"] * bool(abs(most - far) >= SAME_PLACE)
        said.append(", ".join(moved + turned) or status if status == "moved" else status)
    return said


def _from_brief(brief: Brief) -> Table:
    title, header, rows = brief
    columns = [Column(name, numeric=k >= len(header) - 3) for k, name in enumerate(header)]
    return Table(title, columns, [[str(cell) for cell in row] for row in rows])


def _inputs(comparison: Comparison) -> Table:
    hashes = [run.summary.get("input_hashes") for run in (comparison.a, comparison.b)]
    a, b = (own if isinstance(own, dict) else {} for own in hashes)
    rows = [[name, *(str(own.get(name, "-"))[:12] for own in (a, b))] for name in a | b]
    columns = [Column("File"), Column("In A"), Column("In B")]
    note = "The first figures of each file's SHA-256. Files that differ are marked."
    return Table("", columns, rows, note, [row[1] != row[2] for row in rows], look="hashes")


def _plan(comparison: Comparison) -> Plot:
    from geovce.outputs.plots.axes import svg  # these bring in matplotlib
    from geovce.outputs.plots.changes import change_plan

    differing = (name for name, values in comparison.rasters.items() if np.nan_to_num(values).any())
    raster = next(differing, None)
    text = svg(lambda axes: change_plan(axes, comparison, raster), 3.6, (0.02, 0.02, 2.15, 0.02))
    over = f", over the change in {raster.removesuffix('_change')}" if raster else ""
    return Plot(f"The site in B{over}.", lambda: text)
