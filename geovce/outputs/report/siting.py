"""The verdicts, the siting map, and a page for each building that does not plainly pass."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from pandas import DataFrame

from geovce.outputs.formatting import counted, names_of
from geovce.outputs.naming import unnamed
from geovce.outputs.plots import buildings as plots
from geovce.outputs.report.blocks import Block, Column, Heading, Page, Table, Text
from geovce.outputs.selection import by_verdict
from geovce.outputs.shading import SITING_MEANING
from geovce.planning.verdict import PASSES
from geovce.study.settings import HAZARDS

MOST_VERDICTS, MOST_PASSING = 50, 8
MOST_PAGES = 200
MOST_PLOTTED = 25  # pages; each plot takes a tenth of a second to draw
MOST_CAUSES = 4
_FACTS = (
    *("id", "type", "type_grade", "verdict_basis", "occupants", "occupants_night"),
    *("scenario", "distance_m", "overpressure_pa", "reflected_pa", "impulse_pa_s", "duration_s"),
    *("critical_overpressure_pa", "critical_impulse_pa_s", "limit_pa", "utilisation"),
    *("damage_level", "wall_ductility", "wall_deflection_m", "lethality", "window_breakage"),
    *("in_flash_fire", "in_flame", "fire_scenario", "radiation_w_m2", "thermal_dose_tdu"),
    *("design_load_pa", "design_impulse_pa_s", "design_duration_s"),
    *("risk_per_year", "deaths_per_year"),
)
_CAUSE = ("by", "name", "risk_per_year", "share")
_WAVE = ("peak_pa", "impulse_pa_s", "duration_s")


def verdicts(page: Page) -> Iterator[Block]:
    if (layer := page.get("buildings", "verdict")) is not None and layer["occupied"].any():
        rows, fields = by_verdict(layer[layer["occupied"]]), "label type verdict verdict_reason"
        title = "The occupied buildings"
        if unnamed(rows).any():
            fields = fields.replace("label", "label id")
        most = min(int((rows["verdict"] != PASSES).sum()) + MOST_PASSING, MOST_VERDICTS)
        table = page.table("buildings", rows, fields.split(), title, most=most)
        yield replace(table, verdicts=list(rows["verdict"]), look="wide")
        if (types := page.get("building_types")) is not None:
            note = "A limit is side-on. Where it is blank, it depends on the impulse too."
            note *= bool(types["limit_pa"].isna().any())
            yield page.table("building_types", types, types.columns, note=note)
    if (siting := page.get("siting")) is not None:
        caption = "Where a new building may stand, by the side-on overpressure that it withstands."
        yield page.plan(f"{caption} {SITING_MEANING}", "siting", height=3.8)
        titles: Any = {"siting_worst_case": "Passes", "siting_on_frequency": "Passes on frequency"}
        areas = {n: own["area_m2"] for n in titles if (own := page.get(n)) is not None}
        table = page.table("siting", siting.assign(**areas), ["strength_pa", *areas], **titles)
        units = [replace(column, unit="m²") for column in table.columns[1:]]
        yield replace(table, columns=[table.columns[0], *units])


def building_pages(page: Page) -> Iterator[Block]:
    if (layer := page.get("buildings", "verdict")) is None:
        return
    rows = by_verdict(layer[layer["occupied"] & (layer["verdict"] != PASSES)])
    if len(rows) > MOST_PLOTTED:
        listed = f", and the first {MOST_PAGES} have pages" * (len(rows) > MOST_PAGES)
        words = f"Of these {counted(len(rows), 'building')}, the first {MOST_PLOTTED} have plots"
        yield Text(f"{words}{listed}. results.gpkg has the figures of all.", caution=True)
    rows = rows.head(MOST_PAGES)
    plotted, page = _about(page, rows.head(MOST_PLOTTED)), _about(page, rows)
    causes = _leading_causes(page)
    for k, (name, row) in enumerate(zip(names_of(rows), rows.to_dict("records"), strict=True)):
        yield Heading(name, row["verdict"])
        yield Text(row["verdict_reason"])
        yield _facts(page, row)
        yield from _faces(page, row)
        if (own := causes.get(row["id"])) is not None:
            yield page.table("contributions", own, _CAUSE, "What drives its risk")
        if k < MOST_PLOTTED:
            yield from _plots(plotted, row)


def _about(page: Page, buildings: DataFrame) -> Page:
    """With only these buildings' rows of the long tables, which each of their pages searches."""
    layers, tables = dict(page.findings.layers), dict(page.findings.tables)
    for name in {"face_loads", "contributions", "exceedance"} & {*tables}:
        tables[name] = tables[name][tables[name]["id"].isin(buildings["id"])]
    if "sources" in layers and "source" in buildings:
        layers["sources"] = layers["sources"][layers["sources"]["id"].isin(buildings["source"])]
    return Page(replace(page.findings, layers=layers, tables=tables))


def _facts(page: Page, row: dict[str, Any]) -> Table:
    readings = {key: page.reading(key, "buildings") for key in _FACTS if key in row}
    cells = [
        (own.title, own.whole(row[key])) for key, own in readings.items() if own.bare(row[key])
    ]
    if regions := _regions_of(page, row):
        cells.insert([title for title, _ in cells].index(readings["scenario"].title) + 1, regions)
    return Table("", [Column("Result"), Column("Value")], cells, look="settings")


def _regions_of(page: Page, row: dict[str, Any]) -> tuple[str, str] | None:
    """Where its governing explosion is."""
    if (sources := page.get("sources", "id", "regions")) is None or not row["scenario"]:
        return None
    own = sources["regions"][sources["id"] == row["source"]]
    return (
        ("Governing regions", own.iloc[0].replace("+", " + ") or "in the open")
        if len(own)
        else None
    )


def _faces(page: Page, row: dict[str, Any]) -> Iterator[Table]:
    if (faces := page.get("face_loads")) is None:
        return
    faces = faces[faces["id"] == row["id"]]
    fields, title = ["face", *_WAVE, "rise_time_s", "clearing_time_s"], "Loads in the worst case"
    if row.get("verdict_basis") == "risk":
        fields, title = [*fields, *(f"worst_{name}" for name in _WAVE)], "Design loads"
    if not faces["peak_pa"].any() and faces["worst_peak_pa"].any():
        fields = ["face", *(f"worst_{name}" for name in _WAVE)]
        title = "Loads in the worst case, as no explosion comes with the design frequency"
    note = "Each is a mean over the face. A single panel takes the full side-on overpressure."
    yield page.table("face_loads", faces, fields, title, note)


def _leading_causes(page: Page) -> dict[str, DataFrame]:
    """By building."""
    if (shares := page.get("contributions")) is None:
        return {}
    own = shares[shares["layer"] == "buildings"]
    regions = own["by"] == "regions"
    names = own["name"].where(~regions, own["name"].str.replace("+", " + "))
    repeated = regions & names.str.strip("()").str.replace(" ", "-").isin(HAZARDS)
    own = own.assign(name=names)[~repeated].groupby(["id", "by"], sort=False).head(MOST_CAUSES)
    return dict(iter(own.groupby("id", sort=False)))


def _plots(page: Page, row: dict[str, Any]) -> Iterator[Block]:
    if len(plots.exceedance_of(page.findings, row["id"])):
        caption = "How often it sees each side-on overpressure or more."
        yield page.plot(caption, plots.exceedance, row["id"], height=2.1)
    if len(plots.diagram_of(page.findings, row["id"])):
        caption = (
            "Its pressure-impulse diagram. A wave above and right of a curve does that damage."
        )
        yield page.plot(caption, plots.pressure_impulse, row["id"], height=2.6)
