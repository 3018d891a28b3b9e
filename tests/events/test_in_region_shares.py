"""A release among obstacles, shared between drifting, filling and a cylinder (DNV 7.1)."""

import pytest
import shapely
from pytest import approx

import geovce
from tests.events.test_releases import HOME, LEAK, UNIT, leak, tube
from tests.plants import box, point, warned

SHARES = {"free": 0.5, "fill": 0.3, "cylinder": 0.2}
FLAT = {"cylinder_ratio": 0.1}
PLACES = {
    "regions": [HOME, UNIT],
    "points": [point(x, 0) for x in (-25, -12, 0, 20, 50, 90)],
    "ignition": [box(-5, -5, 95, 5, rate=0.05)],
}


@pytest.mark.parametrize("by_sources", [False, True])
def test_risk_is_the_weighted_sum_and_the_load_the_worst(by_sources):
    layers = {name: rows for name, rows in PLACES.items() if by_sources or name != "ignition"}
    dnv = {"explosion": {"parts": False}}  # parts would add the free cloud to a held one
    alone = {
        w: leak(dnv | {"dispersion": FLAT | {"in_region": w}}, **layers).points for w in SHARES
    }
    assert len({tuple(own.risk_per_year) for own in alone.values()}) == 3
    shared = leak(dnv | {"dispersion": FLAT | {"in_region_shares": SHARES}}, **layers)
    expected = sum(share * alone[way].risk_per_year for way, share in SHARES.items())
    assert list(shared.points.risk_per_year) == approx(list(expected))
    worst = [max(own.overpressure_pa[k] for own in alone.values()) for k in range(6)]
    assert list(shared.points.overpressure_pa) == approx(worst)
    assert shared.event_tree.frequency_per_year[0] == approx(1e-3)
    assert not warned(shared, "no effect")


@pytest.mark.parametrize("own", [{"in_region": "fill"}, {"geometry": shapely.Point(15, 0)}])
def test_a_release_outside_or_with_its_own_way_is_not_shared(own):
    plain, shared = (
        leak({"dispersion": options}, release=LEAK | own, **PLACES)
        for options in ({}, {"in_region_shares": SHARES})
    )
    assert list(shared.clouds.model) == list(plain.clouds.model)
    assert list(shared.points.risk_per_year) == approx(list(plain.points.risk_per_year))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"in_region_shares": {"free": 0.5, "fill": 0.3}}, "sum to 0.8"),
        ({"in_region_shares": {"filled": 1}}, "no 'filled'"),
        ({"in_region_shares": {"free": "uniform(0, 1)"}}, "must add up"),
        ({"in_region_shares": SHARES, "in_region": "fill"}, "Keep one"),
    ],
)
def test_shares_that_cannot_be_meant_are_refused(options, cause):
    with pytest.raises(geovce.InputError, match=cause):
        leak({"dispersion": options})


@pytest.mark.parametrize("mass", [20, 60, 200])
def test_a_weak_neighbour_takes_no_fuel_from_the_unit_that_is_filled(mass):
    unit = box(-19, -10, 1, 10, height=3, strength=7)
    shed = box(1, -20, 41, 20, height=3, strength=2)

    def filled(regions, parts=True):
        return leak(
            {"explosion": {"parts": parts}},
            slices=tube(30, 10, mass),
            release=LEAK | {"in_region": "fill"},
            regions=regions,
            points=[point(-80, 0)],
        )

    alone, beside, by_dnv = filled([unit]), filled([shed, unit]), filled([shed, unit], False)
    assert beside.points.overpressure_pa[0] >= 0.99 * alone.points.overpressure_pa[0]
    assert beside.clouds.mass_kg.max() == approx(mass)
    assert by_dnv.points.overpressure_pa[0] < 0.5 * alone.points.overpressure_pa[0]
