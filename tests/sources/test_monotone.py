"""More hazard never gives a lower answer, on random plants. The manual has larger runs."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import affinity

from geovce.blast.multi_energy import MultiEnergy
from tests import plants
from tests.plants import HEAT, PA, RICH, box
from tests.sources import random_plants
from tests.sources.random_plants import MODELS, losses

PLANTS = 20


def holds(found):
    return (np.array(found) < 0.15).mean() >= 0.95 and max(found) <= 0.25


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("change", random_plants.CHANGES)
def test_more_hazard_lowers_no_load_but_where_a_building_is_warned(change, model):
    """CAM has no such zone. Nor is it needed for more plant, but round a TNT charge."""
    anywhere, unwarned = np.array([losses(change, model, seed) for seed in range(PLANTS)]).T
    assert holds(unwarned)
    is_of_plant = change in (random_plants.added_region, random_plants.split_region)
    if model == "cam" or (is_of_plant and model != "tnt"):
        assert holds(anywhere)


def test_close_to_a_lone_unit_half_a_cloud_gives_more_and_a_building_there_is_warned():
    """The manual fixes both loads, so no rule that keeps its figures can hold the order here."""

    def loads(west):
        results = plants.run(
            {"grid": {"cell": 100}},
            regions=[box(-30, -15, 30, 15, height=8, strength=10)],
            clouds=[box(west, -15, 30, 15, top=8)],
            buildings=[box(x, -5, x + 9, 5, id=f"at {x}", height=4) for x in (35, 120)],
        )
        energy, centre = (30 - west) * 30 * 8 * RICH * HEAT, (30 + west) / 2
        scaled = (np.array([35, 120]) - centre) / (energy / PA) ** (1 / 3)
        found = results.buildings.overpressure_pa.to_numpy()
        assert found == pytest.approx(MultiEnergy().overpressure(10, scaled), rel=1e-3)
        assert [one.feature for one in results.warnings if "So close in" in one.text] == ["at 35"]
        return found

    half, whole = loads(0), loads(-30)
    assert whole[0] < half[0] / 2 and whole[1] > half[1]


def test_without_parts_the_rule_fails():
    found = [
        losses(random_plants.added_region, "multi-energy", seed, False)[0] for seed in range(8)
    ]
    assert not holds(found)


@settings(max_examples=8)
@given(st.integers(0, 10**6), st.sampled_from([90, 180, 270]), st.sampled_from(MODELS[:2]))
def test_parts_turn_with_the_plant(seed, angle, model):
    regions = random_plants.plant(np.random.default_rng(seed), 4)
    turned = [r | {"geometry": affinity.rotate(r["geometry"], angle, (0, 0))} for r in regions]
    side = int(len(random_plants.X) ** 0.5)
    before, after = (
        random_plants.overpressure({"regions": own}, {"model": model}).reshape(side, side)
        for own in (regions, turned)
    )
    np.testing.assert_allclose(np.rot90(before, -angle // 90), after, rtol=0.05)
