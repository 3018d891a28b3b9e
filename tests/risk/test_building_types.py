"""What each way of giving a building's type makes of a blast, and the wave to design to."""

import numpy as np
import pytest
from pytest import approx

import geovce
from geovce.blast.multi_energy import MultiEnergy
from geovce.effects import wave_ranks
from geovce.effects.receptors import Receptors
from geovce.effects.recurring import Recurring
from geovce.errors import InputError
from geovce.sources.waves import Waves
from geovce.structures.brick_houses import category_threshold
from tests.planning.test_verdicts import PSI, hut, plant
from tests.plants import PA, box, layer, run, study

WALL = {"mass": "300 kg/m2", "period": "50 ms", "resistance": "20 kPa", "ductility": 3}


def typed(types, xs, frequency=2e-4, **settings):
    huts = [hut(x, type=name, id=f"{name}-{x}") for name in types for x in xs]
    own = {name: given for name, given in types.items() if given}
    return plant(huts, frequency, {"building_types": own} | settings)


def test_a_limit_alone_is_all_or_nothing():
    found = typed({"cabin": {"limit": "0.6 psi"}}, [200, 500])
    assert list(found.buildings.overpressure_pa > 0.6 * PSI) == [True, False]
    assert list(found.buildings.lethality) == [1, 0]
    assert list(found.buildings.risk_per_year) == approx([8e-5, 0])
    assert any("'cabin'" in line and "dead" in line for line in found.assumptions)


def test_the_studys_own_type_wins():
    own = {"overpressure": ["2 bar", "3 bar"], "death": [0, 1], "pressure": "side-on"}
    found = typed({"Trailer": own}, [45]).buildings
    assert (found.verdict[0], found.lethality[0], found.verdict_basis[0]) == ("passes", 0, "risk")


@pytest.mark.parametrize("lethality", [0.01, 0.2])
def test_a_table_withstands_what_kills_few(lethality):
    table = {"overpressure": [2e4, 6e4], "death": [0, 1]}
    types = {"side": table | {"pressure": "side-on"}, "wall": table, "both": table | {"limit": 5e3}}
    side, wall, both = typed(
        types, [100], buildings={"lethality_limit": lethality}
    ).buildings.limit_pa
    assert (side, both) == approx((2e4 + 4e4 * lethality, 5e3))
    assert 2 * wall * (7 * PA + 4 * wall) / (7 * PA + wall) == approx(side)  # its reflection


def test_a_table_vouches_for_nothing_beyond_its_end():
    short = {"overpressure": [5e3, 2e4], "death": [0, 0], "pressure": "side-on"}
    found = typed({"short": short}, [45, 200], np.nan).buildings
    assert list(found.verdict) == ["fails", "passes"]


def test_a_design_load_that_is_only_the_worst_case_has_no_percentiles():
    unit = [box(0, 0, 30, 20, height=8, strength="uniform(6, 7)")]
    screen = study({"grid": {"cell": 50}}, regions=unit, buildings=[hut(60)])
    found = geovce.run(screen, samples=2).buildings
    assert found.design_load_pa[0] == found.overpressure_pa[0] and "design_load_pa_p95" not in found


def test_built_in_types_by_any_spelling_and_a_module_by_its_rating():
    names = ["Steel frame", "masonry", "reinforced_concrete", "brick house"]
    names += ["Blast-resistant 8 psi 200 ms", "blast resistant module 550 mbar, 10ms"]
    found = typed(dict.fromkeys(names), [75]).buildings
    peak, impulse = found.overpressure_pa[0], found.impulse_pa_s[0]
    assert 3e4 < peak < 4.1e4 and 900 < impulse < 2000
    levels = ["collapse", "collapse", "severe", "partial collapse", "within limit", "beyond limit"]
    assert list(found.damage_level) == levels
    assert list(found.verdict[4:]) == ["passes", "fails"]
    assert list(found.utilisation[4:]) == approx([peak / (8 * PSI), impulse / 275])
    assert list(found.type_grade[:4]) == ["secondary"] * 3 + ["model-read"]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"portable": True}, "Nothing says how strong"),
        ({"limit": 0.6}, "limit"),
        ({"limit": "1 psi", "wall": WALL}, "Keep one"),
        ({"limit": "1 psi", "pressure": "reflected"}, "side-on"),
        ({"wall": WALL, "duration": "1 s"}, "rated"),
        ({"wall": {"mass": 300}}, "wall.period"),
        ({"wall": WALL | {"period": 50}}, "wall.period"),
        ({"death": [0, 1]}, "overpressure"),
    ],
)
def test_a_doubtful_type_is_refused(given, words):
    with pytest.raises(InputError, match=words):
        study({"building_types": {"a": given}}, regions=[box(0, 0, 9, 9, height=3, strength=5)])


def test_a_module_needs_its_rating():
    with pytest.raises(InputError, match="8 psi 200 ms"):
        typed({"blast-resistant 8 psi": None}, [75])


def test_a_wall_fails_where_its_ductility_is_passed():
    found = typed({"panel": {"wall": WALL}}, range(60, 400, 20), np.nan)
    huts = found.buildings
    assert set(huts.damage_level) == {"elastic", "yields", "beyond limit"}
    assert list(huts.verdict == "fails") == list(huts.wall_ductility > 3)
    stiffness = 300 * (2 * np.pi / 0.05) ** 2
    assert list(huts.wall_deflection_m) == approx(list(huts.wall_ductility * 2e4 / stiffness))
    assert set(found.pressure_impulse.id) == set(huts.id)


def two_units(small, large, settings=None):
    """At the hut the small unit gives the higher peak, and the large one the greater impulse."""
    outlines = {"small": (0, 0, 5, 5), "large": (300, -50, 400, 50)}
    regions = [
        box(*outlines["small"], height=3, strength=7),
        box(*outlines["large"], height=9, strength=7),
    ]
    clouds = [
        box(*outlines[name], id=name, top=top, fuel="propane", frequency=frequency)
        for name, top, frequency in (("small", 3, small), ("large", 9, large))
        if frequency
    ]
    chosen = {"grid": {"cell": 50}, "risk": {"explosion_probability": 1}} | (settings or {})
    return run(chosen, regions=regions, clouds=clouds, buildings=[hut(25)])


def test_the_design_wave_has_the_pressure_and_the_impulse_of_its_frequency():
    small, large = (two_units(*own).buildings.iloc[0] for own in ((1e-3, 0), (0, 1e-3)))
    assert small.overpressure_pa > large.overpressure_pa and small.impulse_pa_s < large.impulse_pa_s
    assert small.design_duration_s == approx(small.duration_s)
    for frequencies, peak, impulse in [
        ((1e-3, 1e-3), small, large),
        ((1e-3, 1e-5), small, small),
        ((6e-5, 6e-5), large, small),
    ]:
        both = two_units(*frequencies).buildings.iloc[0]
        expected = peak.overpressure_pa, impulse.impulse_pa_s
        assert (both.design_load_pa, both.design_impulse_pa_s) == approx(expected)
    assert two_units(1e-5, 1e-5).buildings.design_impulse_pa_s[0] == 0


def test_a_slow_burn_in_the_open_is_not_in_the_design_impulse():
    wide = [box(-100, -100, 130, 120, top=8, fuel="propane", frequency=1e-3)]
    each = [{"explosion": {"unconfined_strength": strength}} for strength in (0, 2)]
    without, with_it = (plant([hut(90)], settings=own, clouds=wide).buildings for own in each)
    assert with_it.design_impulse_pa_s[0] == approx(without.impulse_pa_s[0])


def test_a_sharp_little_blast_does_not_hide_a_long_one():
    brick = {"buildings": {"default_type": "brick-house", "basis": "consequence"}}
    small, large, both = (two_units(*f, brick).buildings.iloc[0] for f in ((1, 0), (0, 1), (1, 1)))
    assert (small.verdict, large.verdict, both.verdict) == ("passes", "fails", "fails")
    assert (both.scenario, both.critical_impulse_pa_s) == ("small", approx(large.impulse_pa_s))
    assert (both.damage_level, both.lethality) == (large.damage_level, large.lethality)


def test_the_faces_by_hand():
    found = plant([hut(200), hut(200, id="portable", type="trailer")])
    wave, faces = found.buildings.iloc[0], found.face_loads.set_index(["id", "face"])
    assert list(found.face_loads.face[:4]) == ["front", "side", "roof", "rear"]
    assert not faces.peak_pa["at-200"].any()  # explosions are rarer than the design frequency
    assert list(faces.worst_peak_pa["at-200"]) == list(faces.peak_pa["portable"])
    p, t, own = wave.overpressure_pa, wave.duration_s, faces.loc["portable"]
    q, clearing = 2.5 * p**2 / (7 * PA + p), 4 * 3 / (1 + 3 / 6) / 347
    assert own.peak_pa.front == approx(2 * p + 2.4 * q)
    assert own.impulse_pa_s.front == approx(((p + q) * t + (p + 1.4 * q) * clearing) / 2, rel=0.01)
    assert list(own.span_m[1:]) == approx([3.5, 3.5, 3])
    assert (0.85 * p < own.peak_pa[1:]).all() and (own.peak_pa[1:] < p).all()


def test_larger_windows_break_more():
    each = (plant([hut(400)], settings={"buildings": {"window_area": a}}) for a in (0.5, 2, 5))
    small, medium, large = (found.buildings.window_breakage[0] for found in each)
    assert 0 < small < medium < large < 1


@pytest.mark.parametrize("wanted", [1e-9, 3e-3])
def test_the_search_by_floors_finds_what_all_pairs_do(monkeypatch, wanted):
    rng = np.random.default_rng(0)
    (x, y), count = rng.uniform(0, 900, (2, 600)), 600
    waves = Waves(MultiEnergy(), x, y, rng.uniform(1, 10, count), rng.uniform(3, 90, count))
    spots = layer([box(*at, *(at + 9)) for at in rng.uniform(-500, 1500, (30, 2))])
    receptors = Receptors(spots.translate(-5e5, -5.76e6).to_numpy())
    sets = [Recurring(waves, np.arange(count) // 2, rng.uniform(1e-8, 1e-4, count // 2))]
    for measure in (
        wave_ranks.ByImpulse(np.linspace(10, 200, 30)),
        wave_ranks.ByShare(category_threshold("Cb")),
    ):
        found = []
        for few in 1, np.inf:
            monkeypatch.setattr(wave_ranks, "FEW_PAIRS", few)
            found.append(wave_ranks.wave_at_frequency(sets, receptors, measure, wanted).impulse)
        assert found[0].all() and list(found[0]) == list(found[1])
