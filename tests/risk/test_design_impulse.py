"""The design impulse is the impulse's own exceedance value."""

import pytest

from tests.plants import box, run

CLOUD = box(-40, -40, 40, 40, top=3, frequency=1e-3)


def design(*regions):
    settings = {"grid": {"cell": 200}, "risk": {"explosion_probability": 1}}
    far = box(-900, -900, -890, -890, height=5, strength=5)
    house = box(500, -5, 510, 5, height=4)
    found = run(settings, regions=[far, *regions], clouds=[CLOUD], buildings=[house]).buildings
    return found.design_load_pa[0], found.design_impulse_pa_s[0]


def test_plant_that_sharpens_a_harmless_wave_leaves_its_impulse():
    load, impulse = design()
    sharper, beside = design(box(-8, -8, 8, 8, height=3, strength=7))
    assert 2 * load < sharper < 4000
    # The whole cloud is dropped as a part within 2 % of the rest's pressure: 4 % of its impulse.
    assert beside == pytest.approx(impulse, rel=0.04)
