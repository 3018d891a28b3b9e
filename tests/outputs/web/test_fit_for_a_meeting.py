"""A site as OpenStreetMap gives it, with a wall and many leaks: what is named and what is drawn."""

import re
from dataclasses import replace

import pandas as pd
import pytest
import shapely
from matplotlib.figure import Figure

from geovce.errors import Problem
from geovce.outputs.formatting import Reading
from geovce.outputs.naming import for_reading, shortened
from geovce.outputs.plots.plan import plan
from geovce.outputs.printout import result_tables
from geovce.outputs.qgis.labelling import name_expression
from geovce.outputs.report import blast
from geovce.outputs.report.blocks import Page
from geovce.outputs.report.conclusions import summary
from geovce.outputs.selection import opening_bounds, shown_bounds, site_bounds
from geovce.outputs.webmap import write_map
from geovce.sources.basis import Basis, describe
from tests.outputs.web.studies import content_of
from tests.outputs.web.test_report import Report
from tests.planning.test_verdicts import hut, plant
from tests.plants import box

SERIALS = [str(84538100 + k) for k in range(14)]


@pytest.fixture(scope="module")
def site():
    buildings = [hut(45, id=SERIALS[0], type="trailer"), hut(70, id="B2", name="Control room")]
    buildings += [hut(400 + 15 * k, id=key) for k, key in enumerate(SERIALS[1:])]
    buildings.append(box(-40, -30, -39.7, 30, id="wall", height=3, occupied=False))
    return plant(buildings, settings={"zones": {"criteria": "uk-hse"}})


def drawn(findings, show="contours"):
    """The labels of a plan, and its legend."""
    plan(axes := Figure((7, 5)).add_subplot(), for_reading(findings), show)
    return [[text.get_text() for text in own.texts] for own in (axes, axes.get_legend())]


def test_the_decision_has_no_serial_numbers_and_the_table_has_their_key(site, tmp_path):
    sections = Report(site, tmp_path).sections
    assert "1 of 15 occupied buildings fails: Unnamed 1." in sections["conclusions"]
    assert re.search(r"Unnamed 1 In the worst case .* Move it", sections["conclusions"])
    assert not any(key in sections["conclusions"] for key in SERIALS)
    assert f"Unnamed 1 {SERIALS[0]} trailer fails" in sections["verdicts"]


def test_a_plan_names_what_fails_and_draws_the_wall(site):
    labels, legend = drawn(site)
    assert {"Unnamed 1", "Control room"} <= set(labels) and {"Wall", "Fails"} <= set(legend)
    assert not any(key in label for key in SERIALS for label in labels)


def test_verdicts_are_not_coloured_among_zones(site):
    assert {"Building", "Fails"} & set(drawn(site, "zones")[1]) == {"Building"}


def test_a_plan_is_not_spent_on_a_contour_that_reaches_nothing(site):
    near = site.buildings[site.buildings["id"].isin([SERIALS[0], "B2"])]
    west, _, east, _ = shown_bounds(
        replace(site, layers=site.layers | {"buildings": near}), "contours"
    )
    lowest = site.contours.total_bounds
    assert west < near.total_bounds[0] < near.total_bounds[2] < east
    assert east - west < 0.5 * (lowest[2] - lowest[0])


def test_qgis_calls_a_building_what_the_report_does(site):
    assert f"""WHEN "id" = '{SERIALS[0]}' THEN 'Unnamed 1'""" in name_expression(site.buildings)


def test_the_web_map_starts_without_a_crowd_of_sources(site, tmp_path):
    def starts_on(count):
        sources = pd.concat([site.sources.head(1)] * count, ignore_index=True)
        sources.geometry = shapely.points(range(0, 3 * count, 3), 0)
        write_map(replace(site, layers=site.layers | {"sources": sources}), tmp_path / "map.html")
        layers = content_of((tmp_path / "map.html").read_text(encoding="utf-8"))["layers"]
        return next(layer["on"] for layer in layers if layer["name"] == "sources")

    assert starts_on(3) and not starts_on(100)


def test_the_web_map_names_what_fails_and_drops_the_verdicts_among_zones(visit, site):
    shown = visit(site)
    assert shown.page.locator(".tag.fails").all_text_contents() == ["Unnamed 1"]
    key = shown.page.locator("#marked-buildings")
    assert key.is_visible() and "Wall" in key.text_content()
    shown.page.select_option("#theme", "zones")
    assert not key.is_visible() and shown.errors == []


def test_names_that_differ_are_never_shortened_alike():
    sides = [(a, b) for a in ("north", "south") for b in ("upper", "lower")]
    names = [
        f"Maintenance workshop {a} of the main pipe rack, {b} floor of the annex" for a, b in sides
    ]
    assert len(set(shortened(names))) == 4


def test_a_long_name_is_cut_between_words():
    assert shortened(["Central control room south annex"]) == ["Central control…annex"]


def test_a_plan_wraps_a_long_name_and_cuts_nothing(site):
    named = site.buildings.replace({"name": {"Control room": "Central control room south annex"}})
    labels, _ = drawn(replace(site, layers=site.layers | {"buildings": named}))
    assert "Central control room\nsouth annex" in labels


def test_a_site_within_the_highest_contour_opens_on_that_contours_edge(site):
    assert opening_bounds(site) == site_bounds(site)
    wide = site.contours.set_geometry(site.contours.buffer(2000))
    view = shapely.box(*opening_bounds(replace(site, layers=site.layers | {"contours": wide})))
    assert view.contains(wide.geometry[wide["overpressure_pa"].idxmax()])


def test_the_terminal_names_the_occupied_buildings_first(site):
    rows = next(rows for title, _, rows in result_tables(site) if title.startswith("Buildings, by"))
    assert [row[1] for row in rows[:2]] == ["Unnamed 1", "Control room"]


def test_a_warning_in_the_decision_says_what_it_is_about(site):
    warnings = [
        Problem("Its cloud is wide.", layer="releases", feature="V-1, V-2", decisive=True),
        Problem("It is blank.", "", "", "buildings", ", ".join(SERIALS), "occupants", True),
        *[Problem("Another.", decisive=True)] * 3,
    ]
    first, second, _, rest = summary(Page(replace(site, warnings=warnings))).alerts
    assert first == "V-1, V-2: Its cloud is wide." and rest.startswith("And 2 more")
    assert second == "Some of the buildings, field 'occupants': It is blank."


def decided(frequency, **settings):
    """A hut that the blast wrecks, inside a fence, and another just outside it."""
    fence = [box(-20, -20, 47, 40)]
    found = plant([hut(33), hut(48)], frequency, settings, boundary=fence)
    return summary(Page(found)).in_words, found


def test_a_pass_on_frequency_is_not_passed_off_as_safety():
    said, _ = decided(5e-5, risk={"siting_strength": "0.6 psi"})
    assert said[0] == "No occupied building fails, but 2 of 2 would not withstand the worst case."
    for words in ("come only 5.0e-5 per year", "lets pass: at-48.", "Nowhere on the site"):
        assert any(words in sentence for sentence in said), words


def test_a_negligible_risk_is_given_no_figures():
    said, found = decided(1e-13)
    assert all("Its risk, under 1e-9 per year," in why for why in found.buildings["verdict_reason"])
    assert not any("e-14" in sentence or "lets pass" in sentence for sentence in said)
    risk = Reading.field("risk_per_year", "buildings", "mbar")
    assert [risk.bare(value) for value in (0, 2.3e-14, 2.3e-9)] == ["0", "under 1e-9", "2.3e-9"]


def test_a_patch_of_a_detonation_is_given_no_mass_of_fuel(site):
    def headings(basis):
        layers = site.layers | {"sources": site.sources.assign(basis=describe(basis))}
        layers.pop("source_parts", None)
        table = next(blast.sources(Page(replace(site, layers=layers))))
        return [column.title for column in table.columns]

    assert "Fuel mass" in headings(Basis.GIVEN)
    assert "Fuel mass" not in headings(Basis.OVER_FOOTPRINT)
