import dataclasses
import json

import pandas as pd
import pytest

import geovce

RELEASES = ("compressor-discharge", "lpg-pump-line", "chiller-spill", "bullet-rupture")
"""One of each kind: a gas jet, a spray, a pool and a burst."""


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """The example study, on a coarse grid, in two weathers and few directions."""
    study = geovce.write_example(tmp_path_factory.mktemp("example"))
    weather = pd.read_csv(study.with_name("weather.csv"))
    kept = ((weather.stability == "B") | (weather.stability == "F")) & (weather.direction % 90 == 0)
    weather = weather[kept].assign(probability=lambda own: own.probability / own.probability.sum())
    weather.to_csv(study.with_name("weather.csv"), index=False)
    releases = json.loads(study.with_name("releases.geojson").read_text("utf-8"))
    releases["features"] = [f for f in releases["features"] if f["properties"]["id"] in RELEASES]
    study.with_name("releases.geojson").write_text(json.dumps(releases), "utf-8")
    loaded = geovce.load_study(study)
    assert len(loaded.layer("releases")) == len(RELEASES)
    grid = loaded.settings.grid.model_copy(update={"cell": 25.0})
    dispersion = loaded.settings.dispersion.model_copy(update={"direction_step": 90.0})
    settings = loaded.settings.model_copy(update={"grid": grid, "dispersion": dispersion})
    return dataclasses.replace(loaded, settings=settings)
