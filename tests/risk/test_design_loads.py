"""Exceedance curves and design loads of very many outcomes, against ranking them all."""

import numpy as np
import pytest
import shapely
from pytest import approx

from geovce.blast.multi_energy import MultiEnergy
from geovce.effects.explosion import Explosion
from geovce.effects.grid import Grid
from geovce.effects.receptors import Receptors
from geovce.effects.recurring import Recurring
from geovce.events.outcomes import Blasts, Outcomes
from geovce.risk.design_loads import design_load_raster
from geovce.risk.exposure import EXCEEDANCE_LEVELS
from geovce.risk.thinning import thinned
from geovce.sources.waves import Waves
from geovce.tasks import in_turn
from tests.effects.test_grids import LEVELS, random_waves


@pytest.mark.parametrize("curves", [one for one in LEVELS if not one.from_edge])
def test_exceedance_by_distances_is_that_of_the_plain_formula(curves):
    rng, waves = np.random.default_rng(1), random_waves(curves, 300)
    outcomes = Outcomes(np.arange(100), rng.uniform(1e-7, 1e-5, 100), np.zeros(100, dtype=bool))
    rows = np.arange(300)
    explosion = Explosion(Blasts(outcomes, waves, rows, rows, rows // 3), waves)
    x, y = rng.uniform(-600, 600, (2, 40))
    ell = shapely.union(shapely.box(x, y, x + 90, y + 10), shapely.box(x, y, x + 10, y + 70))
    receptors = Receptors(np.append(ell, shapely.points(y, x)))
    plain = explosion.plain_counts(receptors, EXCEEDANCE_LEVELS)
    found = explosion.exceedance(receptors, EXCEEDANCE_LEVELS)
    assert -np.diff(found, append=0) == approx(plain, abs=1e-15) and plain[:, 10].any()


def test_thinning_keeps_the_frequency_of_any_tail():
    rng = np.random.default_rng(0)
    frequency, size = 10 ** rng.uniform(-11, -6.5, 400_000), rng.random(400_000)
    waves = Waves(MultiEnergy(), size, *np.ones((3, len(size))))
    kept = thinned(Recurring.singly(waves, frequency), 1e-7)
    assert len(kept.waves) < 0.3 * len(size)
    assert kept.frequency.sum() == approx(frequency.sum(), abs=1e-7)
    assert kept.frequency[kept.waves.x > 0.99].sum() == approx(frequency[size > 0.99].sum(), 0.06)


def test_the_grid_of_thinned_outcomes_is_close_to_ranking_them_all():
    rng, count, curves, wanted = np.random.default_rng(2), 60_000, MultiEnergy(), 1e-4
    region = rng.integers(0, 25, count)
    x, y = 70.0 * np.array(np.divmod(region, 5)) + rng.uniform(-12, 12, (2, count))
    scale = curves.scale(10 ** rng.uniform(7, 10.5, count))
    waves = Waves(curves, x, y, rng.uniform(2, 7, count), scale)
    frequency, grid = (
        10 ** rng.uniform(-10, -7, count // 2),
        Grid.covering((-99, -99, 400, 400), 60),
    )
    every = Recurring(waves, np.arange(count) // 2, frequency, region)
    plain = []
    for east, north in zip(*grid.centres(np.arange(grid.size)), strict=True):
        each = waves.at(np.arange(count), np.hypot(x - east, y - north)).overpressure
        order = np.argsort(-(worst := each.reshape(-1, 2).max(axis=1)))
        plain.append(worst[order][np.searchsorted(np.cumsum(frequency[order]), wanted)])
    ratio = design_load_raster([every], grid, wanted, in_turn).ravel() / plain
    assert np.quantile(abs(ratio - 1), 0.9) < 0.02 and abs(ratio - 1).max() < 0.05
