"""A small, fast puff meets everything on its track."""

import pytest

from tests.plants import CLOUDS_ONLY, box, point, run, warned

BURST = {"kind": "instantaneous", "fuel": "ethylene", "mass": 500, "pressure": "30 bar"}


def passing(x, **dispersion):
    """A unit with a source of ignition ``x`` m downwind, and a point beside it."""
    return run(
        {"grid": {"cell": 100}, "dispersion": dispersion, **CLOUDS_ONLY},
        releases=[point(0, 0, height=1, frequency=1e-3, direct_ignition=0, **BURST)],
        weather=[{"direction": 270, "speed": 8, "stability": "D", "probability": 1}],
        regions=[box(x - 5, -5, x + 5, 5, height=5, strength=7)],
        ignition=[point(x, 0, rate=0.2)],
        points=[point(x, 60)],
    )


@pytest.mark.parametrize("x", [0, 15, 50, 65, 80, 130])
def test_it_gives_about_as_much_as_a_hundred_views(x):
    usual, fine = passing(x), passing(x, views=100)
    assert usual.points.overpressure_pa[0] > 0.85 * fine.points.overpressure_pa[0]
    ignited = usual.events.frequency_per_year.sum() / fine.events.frequency_per_year.sum()
    assert ignited > 0.6
    assert not warned(usual, "hop over")


def test_a_study_that_sets_too_few_views_keeps_them_and_is_warned():
    results = passing(65, views=5)
    assert len(results.clouds) == 5
    assert warned(results, "hop over")


def test_a_unit_that_a_dying_dense_puff_passes_between_two_views_explodes():
    def late(**dispersion):
        return run(
            {"grid": {"cell": 200}, "dispersion": dispersion, **CLOUDS_ONLY},
            releases=[point(0, 0, kind="instantaneous", phase="liquid", mass=2e4)],
            weather=[{"direction": 270, "speed": 2, "stability": "F", "probability": 1}],
            regions=[box(315, -5, 325, 5, height=5, strength=7)],
            points=[point(320, 20)],
        )

    usual, few, fine = late(), late(views=5), late(views=100)
    assert usual.points.overpressure_pa[0] > 0.75 * fine.points.overpressure_pa[0] > 1e4
    assert len(usual.clouds) <= 7 and not warned(usual, "hop over")
    assert warned(few, "hop over")
