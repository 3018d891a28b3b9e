"""The refinery with the release's physics, in so many directions that it has ten million events."""

import tempfile
from pathlib import Path

from benchmarks.common import Row
from benchmarks.release import refinery, run, with_direction_step, with_former_physics

STEP = 3.3  # degrees, which cuts each of the 16 sectors in seven


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as name:
        study = with_former_physics(refinery(Path(name, "whole")))
        done = run(with_direction_step(study, STEP))
    return [Row("Ten million events: memory", "3 GB", done.megabytes / 3000, 1, True, str(done))]
