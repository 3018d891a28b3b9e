"""Sifting the waves loses no overpressure and no impulse, anywhere."""

from dataclasses import replace

import numpy as np
import pytest

from geovce.sources.contenders import contenders_among
from geovce.tasks import in_turn
from tests.effects.test_grids import LEVELS, random_waves


@pytest.mark.parametrize("curves", [one for one in LEVELS if not one.from_edge])
def test_the_worst_of_the_contenders_is_the_worst_of_all(curves):
    rng, waves = np.random.default_rng(3), random_waves(curves, 2000)
    level = np.where(np.arange(2000) % 2, waves.level, waves.level.max())  # many tie in the middle
    waves = replace(waves, x=waves.x / 10, y=waves.y / 10, level=level)
    kept = contenders_among(waves, in_turn)
    places = 10 ** rng.uniform(0, 3.5, 400) * np.exp(2j * np.pi * rng.random(400))
    for place in places:
        wave = waves.at(np.arange(2000), abs(waves.x + 1j * waves.y - place))
        assert wave.overpressure[kept].max() >= wave.overpressure.max() * (1 - 1e-4)
        assert wave.impulse[kept].max() == wave.impulse.max()
    assert len(kept) < 1000 or type(curves).__name__ == "Tnt"  # which is highest at each centre


@pytest.mark.parametrize("curves", LEVELS)
def test_the_quick_reach_is_never_short(curves):
    waves = random_waves(curves, 3000)
    for overpressure in np.geomspace(100, 1e6, 30):
        exact, quick = (np.nan_to_num(f(overpressure)) for f in (waves.reach, waves.reach_at_most))
        assert (quick >= exact).all()
