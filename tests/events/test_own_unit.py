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
    assert warned(leak(NEIGHBOUR, ignition=sparks), "less of it drifts on")
    assert not warned(leak(NEIGHBOUR), "less of it drifts on")


@pytest.mark.parametrize("in_region", ["fill", "cylinder"])
@pytest.mark.parametrize("explosion", [{}, {"model": "tnt", "tnt_yield": 0.03}])
def test_a_weak_region_drawn_round_a_leak_takes_nothing_away(in_region, explosion):
    jet = point(-12, 0, kind="jet", hole=0.05, pressure="8 bar", temperature=320, phase="gas")
    jet |= {"height": 1, "azimuth": 90, "frequency": 1e-4}
    pool = point(-30, 20, kind="pool", rate=9, diameter=15, duration=600, frequency=1e-4)
    unit, weak = (
        box(0, -15, 30, 15, height=6, strength=7),
        box(-60, -30, -8, 30, height=8, strength=2),
    )
    settings = {"grid": {"cell": 200}, "dispersion": {"in_region": in_region}, **CLOUDS_ONLY}
    for release in (jet, pool):
        before, after = (
            run(
                settings | {"explosion": explosion},
                releases=[release],
                weather=[{"direction": 270, "speed": 2, "stability": "F", "probability": 1}],
                regions=regions,
                points=[point(20, 30), point(5, 0), point(60, 20)],
            ).points
            for regions in ([unit], [unit, weak])
        )
        assert before.risk_per_year.any()
        for field in ("overpressure_pa", "risk_per_year"):
            assert (after[field] >= 0.95 * before[field]).all()
