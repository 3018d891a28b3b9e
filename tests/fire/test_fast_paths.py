"""The quick ways to a flame's flux, against the plain ones."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx

from geovce.ambient import STANDARD
from geovce.effects import heat_loads
from geovce.effects.fires import FlamePattern, PoolFires
from geovce.effects.pattern import Layings
from geovce.effects.receptors import Receptors
from geovce.effects.sweeps import Swept
from geovce.effects.vulnerability import Vulnerability
from geovce.fire import Fireball, JetFire, PoolFire, series
from geovce.fire.transmissivity import transmissivity
from geovce.fuels import resolve
from geovce.risk.burns import BURNS

PROPANE = resolve("propane")
FLAMES = [
    PoolFire(PROPANE, 15.0),
    PoolFire(PROPANE, 2.0, wind=9.0, height=4.0),
    PoolFire(resolve("benzene"), 60.0, wind=3.0),
    JetFire(PROPANE, 10.0, 300.0, 2.0, height=2.0, elevation=30.0, wind=5.0, wind_angle=90.0),
    Fireball(PROPANE, 8000.0, 1e6),
]
OUTDOORS = Vulnerability(blast=None, burns=BURNS["purple-book"])


def around(flame, count):
    rng = np.random.default_rng(0)
    x, y, z = rng.normal(size=(3, count)) * flame.length * 10 ** rng.uniform(-1, 1, count)
    return x, y, abs(z)


def test_the_series_are_the_library_s_functions():
    for value in np.geomspace(1e-9, 1e9, 301):
        assert series.log10.py_func(value) == approx(math.log10(value), abs=1e-12)
    for turn in np.linspace(1e-9, math.pi - 1e-9, 301):
        assert series.angle.py_func(math.sin(turn), math.cos(turn)) == approx(turn, rel=1e-11)


@pytest.mark.parametrize("pool", FLAMES[:3])
def test_a_pool_s_flux_is_lambert_s_sum(pool):
    at = np.array(around(pool, 300)).T
    rays = pool._panels(with_top=True) - at[:, None, None]
    lengths, following = np.linalg.norm(rays, axis=-1), np.roll(rays, -1, axis=2)
    normals = np.cross(rays, following)
    sizes = np.linalg.norm(normals, axis=-1)
    edges = normals * (np.arctan2(sizes, (rays * following).sum(axis=-1)) / sizes)[..., None]
    facing = (normals[:, :, 0] * rays[:, :, 2]).sum(axis=-1) < 0
    up = (lengths[..., :2].sum(axis=-1) / lengths.sum(axis=-1))[..., None]
    middle = (1 - up) * rays[:, :, :2].mean(axis=2) + up * rays[:, :, 2:].mean(axis=2)
    share = facing * transmissivity(np.linalg.norm(middle, axis=-1), STANDARD)
    factor = np.linalg.norm((share[..., None] * edges.sum(axis=2)).sum(axis=1), axis=1) / math.tau
    expected = pool.emissive_power * np.where(pool.contains(*at.T), 1, factor)
    assert pool.flux(*at.T) == approx(expected, rel=1e-7)


@pytest.mark.parametrize("flame", FLAMES)
@pytest.mark.parametrize("flux", [1e3, 35e3, 1e6])
def test_the_quick_test_rules_out_nothing_that_is_harmed(flame, flux):
    x, y, z = around(flame, 5000)
    harmed = (flame.flux(x, y, z) >= flux) | flame.contains(x, y, z)
    assert harmed.any()
    assert not flame.may_give(flux, x, y, z, 0.0).all()
    assert flame.may_give(flux, x, y, z, 0.0)[harmed].all()
    assert flame.may_give(flux, x + 12, y - 4, z + 3, 13.0)[harmed].all()


@pytest.mark.parametrize("flame", FLAMES[1::2])
def test_a_pattern_s_table_is_its_chance_at_each_node(flame):
    pattern, x, y = FlamePattern(flame), np.linspace(-60, 90, 31), np.linspace(-50, 50, 17)
    assert pattern.table(x, y, OUTDOORS) == approx(pattern.chance(*np.meshgrid(x, y), OUTDOORS))


def test_the_bounds_are_those_of_every_pattern_s_extent():
    rng = np.random.default_rng(1)
    patterns = [FlamePattern(PoolFire(PROPANE, size, wind=4.0)) for size in range(2, 26, 2)]
    which, (x, y) = np.arange(36) % 12, np.tile(rng.uniform(-300, 300, (2, 12)), 3)
    hazard = PoolFires(patterns, Layings(np.arange(36), which, x, y, rng.uniform(0, 7, 36)))
    boxes = hazard.layings.boxes(np.array([one.extent(OUTDOORS, 1e-6) for one in patterns]))
    (found,) = hazard.bounds([OUTDOORS], 1e-6)
    assert found == approx((*boxes[:, :2].min(axis=0), *boxes[:, 2:].max(axis=0)))


def test_heat_loads_are_the_same_in_any_runs_of_fires(monkeypatch):
    rng = np.random.default_rng(2)
    fires = [
        Swept(flame, k, *rng.uniform(-200, 200, 2), rng.uniform(0, 7, 1), np.array([0.4]))
        for k, flame in enumerate(FLAMES * 2)
    ]
    receptors = Receptors(shapely.points(rng.uniform(-250, 250, (60, 2))))
    each = [heat_loads.heat_loads([fire], receptors) for fire in fires]
    monkeypatch.setattr(heat_loads, "FIRES_AT_ONCE", 3)
    loads, flux = heat_loads.heat_loads(fires, receptors), [one.radiation_w_m2 for one in each]
    assert loads.radiation_w_m2 == approx(np.max(flux, axis=0))
    assert loads.thermal_dose_tdu == approx(np.max([one.thermal_dose_tdu for one in each], axis=0))
    assert loads.in_flame.tolist() == np.any([one.in_flame for one in each], axis=0).tolist()
    assert loads.fire_scenario.tolist() == np.argmax(flux, axis=0).tolist()


@pytest.mark.parametrize("flame", FLAMES)
def test_a_place_that_is_not_known_has_no_known_flux(flame):
    assert np.isnan(flame.flux(np.nan, 0.0, 1.5))
