"""results.xlsx: the tables, with numbers as numbers in SI and text as text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from geopandas import GeoDataFrame

from geovce.findings.findings import Findings
from geovce.findings.glossary import describe_layer
from geovce.outputs.report.blocks import Page
from geovce.outputs.report.conclusions import summary
from geovce.outputs.report.record import setting_rows
from geovce.outputs.selection import LEVELS, by_verdict, strongest_rows, title_of
from geovce.outputs.xlsx import Look, Sheet, Styled, write_xlsx
from geovce.version import __version__

MOST_CELLS = 300_000
"""In one sheet."""
MOST_ROWS = {
    "sources": 500,
    "source_parts": 500,
    "events": 1000,
    "clouds": 1000,
    "exceedance": 5000,
    "histories": 5000,
}
_FIRST = (
    *("buildings", "face_loads", "building_types", "points", "developments"),
    *("zones", "offsite", "consequences", "sources", "groups", "links"),
)


@dataclass(frozen=True)
class _Table:
    name: str
    rows: pd.DataFrame
    cut: str
    """What was left out, if anything was."""


def write_workbook(findings: Findings, path: Path) -> None:
    frames, study = findings.layers | findings.tables, findings.study
    names = sorted(frames, key=lambda name: _FIRST.index(name) if name in _FIRST else len(_FIRST))
    tables = [_shortened(name, frames[name]) for name in names]
    settings = [(key, _number(value), given) for key, value, given in setting_rows(study.settings)]
    about_settings = {"Setting": 40, "Value (SI)": 50, "Differs from the default": 24}
    sheets = [
        _about(findings, tables),
        *map(_table_sheet, tables),
        _list_sheet("settings", about_settings, settings),
        _list_sheet("assumptions", {"Assumption": 130}, zip(findings.assumptions)),
        _list_sheet("warnings", {"Warning": 130}, zip(map(str, findings.warnings))),
        _list_sheet("inputs", {"File": 40, "SHA-256": 70}, study.hashes.items()),
    ]
    write_xlsx(path, sheets)


def _shortened(name: str, frame: pd.DataFrame) -> _Table:
    """A table that is too long keeps the rows that matter most."""
    count, which = len(frame), "the first"
    most = min(MOST_ROWS.get(name, count), MOST_CELLS // max(len(frame.columns), 1))
    if count > most:
        if name in ("sources", "source_parts") and "governs" in frame:
            order = strongest_rows(frame)
            order = order[np.argsort(~frame["governs"].to_numpy()[order], kind="stable")]
            frame = frame.iloc[order[:most]]
            which = "those that govern somewhere, then the strongest"
        elif name == "events":
            often = pd.Series(frame["frequency_per_year"].to_numpy(), copy=False)
            frame, which = frame.iloc[often.nlargest(most).index], "the most frequent"
        elif name in ("buildings", "points") and "overpressure_pa" in frame:
            frame, which = by_verdict(frame), "the most exposed"
    rows = frame.head(most)
    if isinstance(rows, GeoDataFrame):
        if name in (*LEVELS, "scenario_contours", "zones"):
            place = {"area_m2": rows.area}
        else:
            place = {"x_m": rows.centroid.x, "y_m": rows.centroid.y}
        rows = pd.DataFrame(rows.drop(columns=rows.geometry.name)).assign(**place)
    cut = f"Cut to {most:,} of {count:,} rows: {which}. results.gpkg has them all."
    return _Table(name, rows, cut if count > most else "")


def _about(findings: Findings, tables: list[_Table]) -> Sheet:
    said = summary(Page(findings))
    lines = [f"geovce {__version__} · {said.scope}", *said.in_words, said.limits]
    rows: list[list[Any]] = [[Styled(title_of(findings), Look.TITLE)]]
    rows += [[line] for line in (*lines, "Every number is in SI units, as its heading says.", None)]
    rows.append(_headings(["Sheet", "Rows", "What it holds"]))
    for own in tables:
        words = f"{describe_layer(own.name).meaning} {own.cut}".strip()
        rows.append([own.name, len(own.rows), words])
    return Sheet("about", [24, 10, 110], rows)


def _table_sheet(own: _Table) -> Sheet:
    """The first row holds the fields' names, as in the GeoPackage, so a script can read it."""
    columns = [values for _, values in own.rows.items()]

    def rows() -> Iterable[Any]:
        aside = [None, Styled(own.cut, Look.BOLD)] if own.cut else []
        yield [*_headings(map(str, own.rows)), *aside]
        yield from zip(*(values.tolist() for values in columns), strict=True)

    filtered = len(own.rows) + 1, max(len(columns), 1)
    return Sheet(own.name, list(map(_width, columns)), rows(), (1, 1), filtered)


def _list_sheet(name: str, widths: dict[str, int], rows: Iterable[Any]) -> Sheet:
    """``widths`` are by heading."""
    wrapped = ([Styled(value, Look.WRAPPED) for value in row] for row in rows)
    return Sheet(name, list(widths.values()), [_headings(widths), *wrapped], frozen=(1, 0))


def _width(values: pd.Series) -> int:
    words = [] if values.dtype.kind in "fiub" else values.head(50).tolist()
    return min(max(len(str(values.name)) + 4, 12, *(len(str(word)) + 1 for word in words)), 45)


def _number(text: str) -> float | str:
    return float(text) if re.fullmatch(r"-?\d+(\.\d+)?(e[-+]\d+)?", text) else text


def _headings(names: Iterable[str]) -> list[Styled]:
    return [Styled(name, Look.HEADING) for name in names]
