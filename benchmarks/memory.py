"""The refinery with the release's physics, in so many directions that it has ten million events."""

import tempfile
from pathlib import Path

from benchmarks.common import Row
from benchmarks.release import former_refinery, refinery, run, with_direction_step

STEP = 2.1  # degrees, which cuts each of the 16 sectors in eleven


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as name:
        study = former_refinery(refinery(Path(name, "whole")))
        done = run(with_direction_step(study, STEP))
    return [Row("Ten million events: memory", "3 GB", done.megabytes / 3000, 1, True, str(done))]
