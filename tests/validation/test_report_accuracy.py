"""A report cites the figures of the models that its run used, and no others."""

import pytest

from geovce.outputs.report import write_report
from geovce.outputs.report.accuracy import caution, cited, untested
from geovce.outputs.report.blocks import Page
from geovce.validation.stored import stored_figures
from tests.plants import CLOUDS_ONLY, box, point, run

COARSE = {"grid": {"cell": 50}}
UNIT = box(0, 0, 20, 20, height=6, strength=7, mach=0.5, pref=7e4)
WIND = [{"direction": 270, "speed": 5, "stability": "D", "probability": 1}]
JET = point(0, 0, fuel="hydrogen", kind="jet", hole=0.005, pressure=2e7, duration=60, height=2)
POOL = point(0, 0, kind="pool", rate=5, diameter=10, duration=300)
BURST = point(0, 0, kind="instantaneous", phase="liquid", mass=500)


@pytest.mark.parametrize(
    ("release", "settings", "kinds"),
    [
        (JET, {}, ["jet explosions", "jet clouds", "jet fires"]),
        (POOL, {}, ["dense clouds", "pool fires"]),
        (POOL, CLOUDS_ONLY, ["dense clouds"]),
    ],
)
def test_only_the_models_that_were_used(release, settings, kinds):
    results = run(COARSE | settings, releases=[release], weather=WIND)
    assert [own.kind for own in cited(results)] == kinds


def test_a_fireball_is_cited_and_its_burst_is_untested():
    results = run(COARSE, releases=[BURST], weather=WIND)
    assert "fireballs" in [own.kind for own in cited(results)]
    assert "the blast of a bursting vessel" in untested(results)


def test_each_blast_model_has_its_own_figures():
    results = run(COARSE | {"explosion": {"model": ["bst", "cam", "tnt"]}}, regions=[UNIT])
    others = stored_figures()["congested explosions"].other_models
    assert {own.agreement for own in cited(results)} == {others["bst"], others["cam"]}
    assert "TNT equivalence" in untested(results)


def test_a_given_strength_does_not_borrow_the_margin_of_a_calculated_one():
    surveyed = box(0, 0, 20, 20, height=6, vbr=0.05, diameter=0.5, expansion=3)
    given, calculated = (next(caution(Page(run(COARSE, regions=[r])))) for r in (UNIT, surveyed))
    assert "chosen by judgement" in given and "chosen by judgement" not in calculated


def test_the_conclusions_say_which_models_fell_under_half():
    results = run(COARSE | {"explosion": {"model": ["multi-energy", "bst"]}}, regions=[UNIT])
    said = next(caution(Page(results)))
    assert (
        "For congested explosions by Baker-Strehlow-Tang, some predictions are under half" in said
    )


def test_the_report_quotes_them_and_runs_no_trial(tmp_path, monkeypatch):
    monkeypatch.delattr("geovce.validation.runner.predict")
    write_report(run(COARSE, regions=[UNIT]), tmp_path / "report.html")
    text = (tmp_path / "report.html").read_text("utf-8")
    mean = stored_figures()["congested explosions"].agreement.geometric_mean
    assert f"{mean:.1f} for congested explosions by Multi-Energy" in text
    assert f">{mean:.2f}<" in text
    assert "Accidents are weak evidence" in text and "Pool fires" not in text
