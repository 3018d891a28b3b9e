"""Overfills, and the bunds that hold any liquid."""

import math

import numpy as np
import pytest
from pytest import approx

from geovce.ambient import STANDARD, Ambient
from geovce.dispersion import Release, Weather, disperse, source_term
from geovce.dispersion.emission import begin
from geovce.dispersion.liquids import liquid_emissions
from geovce.errors import InputError
from geovce.fuels import resolve

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
TANK = {"height": 15, "diameter": 25, "rate": 115, "duration": 1400, "temperature": 287.15}
FROST = Ambient(temperature=273.15)


def overfill(fuel="petrol", **given):
    return Release("overfill", resolve(fuel), **TANK | given)


def emitted(release, speed=0.0):
    return liquid_emissions(begin(release, FROST), speed)[0]


def test_petrol_against_the_worked_example_of_the_method():
    emission = emitted(overfill())
    volume, _ = emission.vapour.state(emission.vapour.air, emission.vapour.chill)
    assert emission.rate == approx(108 * 15.4 / 84.6 + 0.02 * 115, rel=0.01)
    # The method takes the mixture to be as dense as air, and it is a tenth denser.
    assert emission.rate * volume == approx(199, rel=0.1)
    assert 1 / volume == approx(0.11, rel=0.1)


def test_another_liquid_saturates_the_air_of_its_cascade():
    from CoolProp.CoolProp import PropsSI

    emission = emitted(overfill("hexane"))
    fallen, foot = emission.rate - 0.02 * 115, emission.vapour.temperature
    pressure, latent = PropsSI("P", "T", foot, "Q", 0, "Hexane"), 345e3
    assert fallen == approx(108 * 86.18 / 28.97 * pressure / (101325 - pressure), rel=0.05)
    given = 115 * 2200 * (287.15 - foot) + 108 * 1005 * (273.15 - foot)
    assert given == approx(fallen * latent, rel=0.1)


def test_a_liquid_that_is_not_volatile_makes_no_cloud():
    result = disperse(overfill("decane"), Weather(0, "F"), FROST)
    assert result.lfl_distance == 0
    assert "mist" in " ".join(result.notes)


@pytest.mark.parametrize(("rate", "said"), [(4, "cascade itself"), (20, "a little above the LFL")])
def test_an_overfill_near_its_lfl_draws_a_warning(rate, said):
    assert said in " ".join(disperse(overfill(rate=rate), Weather(0, "F"), FROST).notes)


@pytest.mark.parametrize("fuel", ["petrol", "hexane", "methanol", "butane", "LNG"])
def test_more_liquid_gives_more_vapour_but_never_more_than_itself(fuel):
    rates = np.geomspace(0.01, 2000, 12)
    vapour = [emitted(overfill(fuel, rate=rate, temperature=None), 5).rate for rate in rates]
    assert (np.diff(vapour) >= 0).all() and (vapour <= rates * 1.0001).all()


def test_a_strong_wind_lifts_more_from_a_wider_bund():
    small, wide = (emitted(overfill(bund_area=area), 8).rate for area in (500, 8000))
    assert small == approx(emitted(overfill()).rate)
    assert wide > 2 * small


@pytest.mark.parametrize("missing", [{"rate": None}, {"diameter": None}, {"height": 0}])
def test_an_overfill_names_what_it_lacks(missing):
    with pytest.raises(InputError) as error:
        source_term(overfill(**missing), FROST)
    assert error.value.problems[0].field == next(iter(missing))


@pytest.mark.parametrize(
    ("kind", "given"),
    [
        ("pool", {}),
        ("pool", {"mass": 5e4}),
        ("pool", {"diameter": 60}),
        ("pool", {"rate": 20}),
        ("jet", {"rate": 50, "duration": 600}),
        ("instantaneous", {"mass": 5e4}),
        ("overfill", TANK),
    ],
)
def test_a_bund_holds_any_pool(kind, given):
    release = Release(kind, resolve("pentane"), bund_area=700, **given)
    assert math.pi * source_term(release, STANDARD).pool_diameter ** 2 / 4 == approx(700)


def test_a_bund_does_not_widen_a_small_spill():
    free, held = (
        source_term(Release("pool", resolve("pentane"), mass=100, bund_area=area), STANDARD)
        for area in (None, 700)
    )
    assert held.pool_diameter == free.pool_diameter


@pytest.mark.parametrize(
    ("fuel", "kind", "said"),
    [("pentane", "pool", "over 3 m deep"), ("methane", "instantaneous", "a gas makes no pool")],
)
def test_a_bund_that_cannot_do_its_job_draws_a_warning(fuel, kind, said):
    release = Release(kind, resolve(fuel), mass=5e4, bund_area=10)
    assert said in " ".join(disperse(release, Weather(5, "D"), STANDARD).notes)


def test_a_wide_pool_with_no_bund_draws_a_warning():
    def notes(**bund):
        release = Release("pool", resolve("hexane"), mass=2e5, **bund)
        return " ".join(disperse(release, Weather(5, "D"), STANDARD).notes)

    assert "Nothing holds its pool" in notes()
    assert "Nothing holds" not in notes(bund_area=2e4)


def test_a_boiling_pool_takes_numpy_numbers():
    release = Release("pool", resolve("methane"), rate=np.float64(30), diameter=20)
    air = Ambient(*np.array([101325, 288.15, 0.1]))
    plain, found = (disperse(release, Weather(5, "D"), each) for each in (STANDARD, air))
    assert (found.model, found.lfl_distance) == (plain.model, approx(plain.lfl_distance))


@pytest.mark.parametrize(
    ("fuel", "rate", "is_said"), [("petrol", 4, True), ("petrol", 115, False), ("decane", 4, False)]
)
def test_a_lean_cascade_does_not_pass_over_a_flammable_pool(fuel, rate, is_said):
    notes = disperse(overfill(fuel, rate=rate), Weather(0, "F"), FROST).notes
    assert ("release of kind pool" in " ".join(notes)) == is_said


@pytest.mark.parametrize(("fuel", "weather"), [("petrol", (2, "F")), ("hexane", (5, "D"))])
def test_a_faster_cascade_does_not_dilute_away_the_cloud_of_its_pool(fuel, weather):
    clouds = [
        disperse(overfill(fuel, rate=rate), Weather(*weather), STANDARD)
        for rate in (30, 60, 100, 200, 500)
    ]
    sizes = np.array([(c.lfl_distance, max(v.mass.sum() for v in c.views)) for c in clouds])
    assert (sizes > 0.99 * np.maximum.accumulate(sizes)).all()
