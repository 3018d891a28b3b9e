"""The compiled turn between directions, against the one from a footprint."""

import pytest

from geovce.ambient import STANDARD
from geovce.dispersion import Release, Weather, disperse
from geovce.events.view_steps import step_for_views
from geovce.events.winds import COARSEST, FINEST
from geovce.fuels import resolve
from geovce.jit import in_bulk


@pytest.mark.parametrize("drift", [0.0, 150.0])
def test_the_compiled_step_is_the_plain_one(drift):
    propane = resolve("propane")
    pool, burst = Release("pool", propane, rate=20), Release("instantaneous", propane, mass=2000)
    views = [
        view
        for release in (pool, burst)
        for weather in (Weather(1.5, "F"), Weather(9, "D"))
        for view in disperse(release, weather, STANDARD).views
    ]
    plain = [step_for_views([view], drift) for view in views]
    assert sum(FINEST < step < COARSEST for step in plain) > 4
    with in_bulk():
        assert [step_for_views([view], drift) for view in views] == pytest.approx(plain, rel=1e-9)
        assert step_for_views(views, drift) == pytest.approx(min(plain), rel=1e-9)
