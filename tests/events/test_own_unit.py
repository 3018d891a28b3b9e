"""A neighbour that is filled takes nothing from what lies downwind."""

import pytest

from tests.plants import CLOUDS_ONLY, box, point, run, warned

HOME = box(-10, -10, 10, 10, height=6, strength=6)
NEIGHBOUR = box(-40, 15, 30, 70, height=12, strength=6)
DOWNWIND = box(95, -8, 110, 8, height=4, strength=8)


def leak(*regions, explosion=None, **layers):
    settings = {"grid": {"cell": 200}, "dispersion": {"in_region": "fill"}, **CLOUDS_ONLY}
    return run(
        settings | {"explosion": explosion or {}},
        releases=[point(0, 0, kind="pool", rate=15, duration=600, frequency=1, direct_ignition=0)],
        weather=[{"direction": 270, "speed": 2, "stability": "F", "probability": 1}],
        regions=[HOME, *regions],
        points=[point(80, -40), point(120, 0), point(125, -15)],
        **layers,
    )


@pytest.mark.parametrize("explosion", [{}, {"model": "tnt", "tnt_yield": 0.03}])
def test_the_flash_fire_and_the_blast_downwind_stay(explosion):
    alone, beside = (leak(DOWNWIND, *more, explosion=explosion) for more in ([], [NEIGHBOUR]))
    assert list(alone.points.risk_per_year) == pytest.approx([1, 1, 1])
    assert list(beside.points.risk_per_year) == pytest.approx([1, 1, 1])
    assert (beside.points.overpressure_pa > 0.95 * alone.points.overpressure_pa).all()
    assert beside.events.frequency_per_year.sum() == pytest.approx(1)


def test_without_parts_the_group_holds_the_gas_as_in_the_manual():
    assert leak(NEIGHBOUR, explosion={"parts": False}).points.risk_per_year[1] < 0.1


def test_with_sources_of_ignition_the_risk_is_that_of_the_group_and_a_warning_says_so():
    sparks = [point(5, 0, rate=1)]
    assert warned(leak(NEIGHBOUR, ignition=sparks), "neighbours are filled too")
    assert not warned(leak(ignition=sparks), "neighbours are filled too")
