"""The verdicts in the report, on the maps, in the workbook, at the terminal and in a comparison."""

import sqlite3
import zipfile

import openpyxl
import pytest

import geovce
from geovce.outputs.comparison_printout import comparison_tables
from geovce.outputs.palette import AMBER
from geovce.outputs.printout import result_tables
from tests.outputs.web.studies import HOSTILE, content_of
from tests.outputs.web.test_report import Report
from tests.planning.test_verdicts import hut, plant
from tests.plants import box
from tests.risk.test_building_types import WALL

SETTINGS = {"building_types": {HOSTILE[0]: {"wall": WALL}}, "risk": {"siting_strength": "0.6 psi"}}


def layout(trailer_at):
    huts = [
        hut(trailer_at, id="trailer", type="trailer", name=HOSTILE[1]),
        hut(70, id="shop", type=HOSTILE[0]),
        hut(550, id="office"),
    ]
    return plant(huts, settings=SETTINGS, boundary=[box(-600, -600, 600, 600)])


@pytest.fixture(scope="module")
def sited():
    return layout(45)


@pytest.fixture(scope="module")
def folder(sited, tmp_path_factory):
    sited.write(out := tmp_path_factory.mktemp("sited") / "out")
    return out


def test_each_building_that_does_not_plainly_pass_has_a_page(sited, tmp_path):
    report = Report(sited, tmp_path)
    pages = report.sections["each"]
    assert report.page.count("<h3") == 2 and "office" not in pages
    assert pages.index(f"{HOSTILE[1]} fails") < pages.index("shop passes on frequency")
    front = f"front {sited.face_loads.peak_pa[0] / 100:,.0f}"
    for words in "Damage by type collapse", front, "What drives its risk", "regions unit":
        assert words in pages
    assert (pages.count("How often it sees"), pages.count("pressure-impulse diagram")) == (2, 1)
    assert "only because their worst case is rare: shop" in report.sections["conclusions"]
    assert "<script>window" not in report.page and "<img src=x" not in report.page


def test_amber_on_the_web_map(folder):
    content = content_of((folder / "map.html").read_text(encoding="utf-8"))
    (buildings,) = (layer for layer in content["layers"] if layer["name"] == "buildings")
    (amber,) = (own for own in buildings["marked"] if own["style"]["fillColor"] == AMBER)
    assert [buildings["names"][row] for row in amber["rows"]] == ["shop"]
    (siting,) = (layer for layer in content["shaded"] if layer["name"] == "siting")
    colours = {own["label"]["psi"]: own["colour"] for own in siting["classes"]}
    assert colours["Passes on frequency, if built for 0.6 psi"] == AMBER
    assert colours["Passes, if built for 0.6 psi"] != AMBER


def test_amber_in_qgis(folder):
    with sqlite3.connect(folder / "results.gpkg") as package:
        styles = dict(package.execute("SELECT f_table_name, styleQML FROM layer_styles"))
    amber = [name for name, style in styles.items() if "255,191,0" in style]
    assert sorted(amber) == ["buildings", "siting_on_frequency"]
    with zipfile.ZipFile(folder / "project.qgz") as project:
        assert b"siting_worst_case" in project.read(project.namelist()[0])


def test_the_workbook_and_the_terminal(sited, folder):
    book = openpyxl.load_workbook(folder / "results.xlsx", read_only=True)
    assert book.sheetnames[1:4] == ["buildings", "face_loads", "building_types"]
    assert next(book["buildings"].values)[3:5] == ("verdict", "verdict_reason")
    *_, (_, header, (counts,)), (_, _, rows) = result_tables(sited)
    assert dict(zip(header, counts, strict=True)) == {
        **{"fails": 1, "passes on frequency": 1, "passes": 1, "not assessed": 0}
    }
    assert [(row[0], row[3]) for row in rows if row[0]] == [
        ("trailer", "fails"),
        ("shop", "passes on frequency"),
    ]


def test_a_comparison_tells_whose_verdict_changed(folder, tmp_path):
    layout(500).write(tmp_path / "moved")
    change = geovce.compare(folder, tmp_path / "moved")
    assert list(change.layers["buildings"].verdict_change) == ["better", "same", "same"]
    assert change.headline["verdicts"]["fails"] == {"a": 1, "b": 0, "change": -1}
    rows = {title: rows for title, _, rows in comparison_tables(change)}["Verdicts that change"]
    assert rows == [["trailer", "moved", "fails", "passes", "better"]]
    assert (
        geovce.compare(tmp_path / "moved", folder).layers["buildings"].verdict_change[0] == "worse"
    )
