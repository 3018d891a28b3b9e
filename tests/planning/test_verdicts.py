"""Each building's verdict, from the rule alone and from whole runs."""

import json
from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import geovce
from geovce.errors import InputError
from geovce.planning.verdict import Limits, Loads, verdict
from geovce.structures.threshold import Threshold
from tests.plants import box, point, run, warned

PSI = 6894.757
UNIT = [box(0, 0, 30, 20, id="unit", height=8, strength=7)]
CALM = {
    **{"overpressure": 1e3, "impulse": 50.0, "radiation": 0.0},
    **{"flash_fire": False, "flame": False, "uncounted": False},
    **{"design_overpressure": 0.0, "design_impulse": 0.0, "risk": 0.0},
}
BY_RISK, BY_CONSEQUENCE = (Limits(Threshold.plain(1e4), 35e3, risk) for risk in (1e-4, None))


def judge(limits, **loads):
    return verdict(limits, Loads(**{k: np.array([v]) for k, v in (CALM | loads).items()}))[0]


def plant(buildings, frequency=2e-4, settings=None, **more):
    """The unit is filled with propane so often, and 0.4 of those clouds explode."""
    cloud = box(0, 0, 30, 20, id="c", top=8, fuel="propane", frequency=frequency)
    layers = {"regions": UNIT, "clouds": [cloud], "buildings": buildings} | more
    return run({"grid": {"cell": 20}} | (settings or {}), **layers)


def hut(x, **fields):
    return box(x, 5, x + 12, 8.5, **{"id": f"at-{x}", "height": 3} | fields)


@pytest.mark.parametrize(
    ("loads", "by_risk", "by_consequence"),
    [
        ({}, "passes", "passes"),
        ({"overpressure": 1e4}, "passes", "passes"),
        ({"overpressure": 1.01e4}, "passes on frequency", "fails"),
        ({"radiation": 35e3}, "passes on frequency", "fails"),
        ({"flash_fire": True}, "passes on frequency", "fails"),
        ({"flame": True}, "passes on frequency", "fails"),
        ({"risk": 1.1e-4}, "fails", "passes"),
        ({"overpressure": 2e4, "design_overpressure": 1.1e4}, "fails", "fails"),
        ({"overpressure": np.nan}, "not assessed", "not assessed"),
        ({"radiation": np.nan}, "not assessed", "not assessed"),
        ({"radiation": np.nan, "flame": True}, "not assessed", "fails"),
        ({"risk": np.nan}, "not assessed", "passes"),
        ({"uncounted": True}, "passes", "passes"),
        ({"uncounted": True, "flame": True}, "not assessed", "fails"),
    ],
)
def test_the_rule(loads, by_risk, by_consequence):
    assert (judge(BY_RISK, **loads), judge(BY_CONSEQUENCE, **loads)) == (by_risk, by_consequence)


@given(st.lists(st.floats(0.1, 10), min_size=6, max_size=6), st.integers(0, 5), st.floats(1, 10))
def test_more_of_any_load_is_never_a_better_verdict(sizes, which, factor):
    usual = {"overpressure": 1e4, "impulse": 500, "radiation": 2e4, "risk": 5e-5}
    usual |= {"design_overpressure": 3e3, "design_impulse": 200}
    less = {name: value * size for (name, value), size in zip(usual.items(), sizes, strict=True)}
    more = less | {list(less)[which]: list(less.values())[which] * factor}
    limits, order = (
        Limits(Threshold.rated(1e4, 0.1), 35e3, 1e-4),
        ["passes", "passes on frequency", "fails"],
    )
    assert order.index(judge(limits, **more)) >= order.index(judge(limits, **less))


def test_the_limits_are_plain_data():
    assert json.loads(json.dumps(asdict(BY_RISK))) == {
        "blast": {"overpressure": [1e4], "duration": [1.0]},
        "radiation": 35e3,
        "risk": 1e-4,
    }


def test_the_trailer_beside_a_unit():
    """It sees 959 mbar, 8e-5 times a year, which is within the risk criterion."""
    found = plant([hut(45, id="typed", type="trailer"), hut(45, id="untyped")]).buildings
    assert list(found.verdict) == ["fails", "passes on frequency"]
    assert list(found.meets_criterion) == [True, True]
    assert list(found.verdict_basis) == ["consequence", "risk"]
    assert (found.damage_level[0], found.lethality[0]) == ("collapse", 1)
    assert found.limit_pa.tolist() == approx([0.6 * PSI, 1e4])
    assert "limit of 41.4 mbar" in found.verdict_reason[0] and "portable" in found.verdict_reason[0]
    assert "8e-5 per year" in found.verdict_reason[1]


def test_the_shared_trailer_case(shared):
    results = geovce.run(shared / "cases/answers/trailer/study.toml")
    assert results.buildings.verdict[0] == "passes on frequency"
    assert results.siting_worst_case.area_m2[0] == 0  # 0.6 psi lies beyond the fence
    assert results.siting_on_frequency.area_m2[0] == approx(230 * 220 - 30 * 20, rel=0.01)


@pytest.mark.parametrize(
    ("frequency", "settings", "expected"),
    [
        (2e-4, {}, "passes on frequency"),
        (3e-4, {}, "fails"),
        (2e-4, {"buildings": {"basis": "consequence"}}, "fails"),
        (2e-4, {"risk": {"building_criterion": 1e-5}}, "fails"),
        (2e-4, {"risk": {"design_frequency": 1e-5}}, "fails"),
        (np.nan, {}, "fails"),
    ],
)
def test_the_basis_and_the_criteria(frequency, settings, expected):
    found = plant([hut(45), hut(900)], frequency, settings)
    assert list(found.buildings.verdict) == [expected, "passes"]
    assert found.headline["verdicts"][expected] == 1


def test_risk_is_no_basis_without_frequencies():
    with pytest.raises(InputError, match=r"buildings\.basis.*frequency"):
        plant([hut(45)], np.nan, {"buildings": {"basis": "risk"}})


def test_what_is_not_known_is_not_assessed():
    found = plant([hut(900, type="yurt"), hut(800, occupied=False)], np.nan).buildings
    assert list(found.verdict) == ["not assessed"] * 2
    assert "type" in found.verdict_reason[0] and "not occupied" in found.verdict_reason[1]
    clouds = [
        box(0, 0, 30, 20, id="c", top=8, fuel="propane", frequency=1e-6),
        box(0, 0, 30, 20, id="unrated", top=8, fuel="propane"),
    ]
    found = plant([hut(45), hut(900)], clouds=clouds).buildings
    assert list(found.verdict) == ["not assessed", "passes"]
    assert "unrated" in found.verdict_reason[0]


def test_a_flash_fire_counts_where_the_blast_is_withstood():
    bunker = {"building_types": {"bunker": {"limit": "30 bar", "portable": True}}}
    clouds = [box(0, 0, 50, 20, id="c", top=8, fuel="propane", frequency=1e-6)]
    huts = [hut(45, type="bunker"), hut(50, type="bunker")]
    found = plant(huts, settings=bunker, clouds=clouds).buildings
    assert list(found.verdict) == ["fails", "passes"]
    assert list(found.in_flash_fire) == [True, False] and "flash fire" in found.verdict_reason[0]


WIND = [{"direction": 270, "speed": 2, "stability": "D", "probability": 1}]


def leaking(release, huts, hazards, types, **settings):
    """One release at the origin, with congested plant far off."""
    chosen = {
        "risk": {"hazards": hazards},
        "building_types": types,
        "grid": {"cell": 20},
    } | settings
    far = [box(-900, 0, -890, 10, height=3, strength=1)]
    releases = [point(0, 6, id="leak", fuel="propane", **release)]
    return run(chosen, regions=far, releases=releases, weather=WIND, buildings=huts).buildings


def test_radiation_and_flame_count():
    pool = {"kind": "pool", "rate": 20, "diameter": 20, "duration": 600, "frequency": 1e-2}
    types = {
        "plain": {"limit": "1 bar"},
        "timber": {"limit": "1 bar", "radiation_limit": "5 kW/m2"},
        "clad": {"limit": "1 bar", "radiation_limit": "400 kW/m2"},
    }
    huts = [hut(x, id=f"{name}-{x}", type=name) for x in (5, 70) for name in types]
    found = leaking(pool, huts, ["pool-fire"], types)
    assert 5e3 < found.radiation_w_m2[3] < 35e3
    assert list(found.verdict) == ["fails"] * 3 + ["passes", "fails", "passes"]
    assert "leaves out: explosion" in found.verdict_reason[3]
    assert found.risk_per_year[3] == 0 < found.risk_per_year[4]
    stricter = {"basis": "consequence", "radiation_limit": "5 kW/m2"}
    found = leaking(pool, huts, ["pool-fire"], types, buildings=stricter)
    assert "flame" in found.verdict_reason[2] and "limit of 5 kW/m²" in found.verdict_reason[3]


@pytest.mark.parametrize(
    ("frequency", "expected"), [(2e-4, "fails"), (5e-5, "passes on frequency")]
)
def test_a_burst_counts_and_is_in_the_design_wave(frequency, expected):
    burst = {"kind": "instantaneous", "mass": 5e3, "pressure": "8 bar", "temperature": 290}
    types = {"shed": {"limit": "20 mbar"}}
    huts = [hut(40, type="shed")]
    found = leaking(
        burst | {"frequency": frequency},
        huts,
        ["burst", "explosion"],
        types,
        explosion={"unconfined_strength": 0},
    )
    row = found.iloc[0]
    assert (row.verdict, row.model) == (expected, "burst")
    wave = np.array([row.overpressure_pa, row.impulse_pa_s]) * (frequency > 1e-4)
    assert [row.design_load_pa, row.design_impulse_pa_s] == approx(wave)


def test_a_trailer_that_passes_near_the_plant_draws_a_warning():
    weak = [box(0, 0, 30, 20, id="unit", height=8, strength=2)]
    found = plant([hut(60, type="trailer"), hut(140, type="trailer")], regions=weak)
    assert list(found.buildings.verdict) == ["passes"] * 2
    assert [one.feature for one in found.warnings if "330 ft" in one.text] == ["at-60"]


def test_contours_beyond_what_was_given_draw_a_warning():
    near, far = box(-50, -50, 80, 70, people=10), box(-2e3, -2e3, 2e3, 2e3, people=10)
    short = plant([hut(45)], population=[near])
    assert warned(short, "beyond the population") and warned(short, "beyond the buildings")
    reach = short.contours.total_bounds[2] - short.buildings.total_bounds[2] + 57 - 80
    said = next(one.text for one in short.warnings if "beyond the population" in one.text)
    assert float(said.partition("20 mbar by ")[2].split()[0]) == approx(reach, rel=0.02)
    assert "overpressure of 200 mbar by" in said  # the severest, which is never cut from the list
    assert not warned(plant([hut(45)], population=[far]), "Contours reach beyond")
