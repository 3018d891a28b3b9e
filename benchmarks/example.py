"""The release's example, against that release: with the loops compiled, and on a first run.

Both keep Python's bytecode, as an installed package does. A cold run has an empty numba cache.
The release is unpacked from the repository's history, so this needs a full clone.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.common import Row
from benchmarks.release import RELEASE, ROOT, unpack_release, with_former_physics

WARM_RUNS = 3


def timed(code: Path, study: Path, folder: Path, cache: str) -> float:
    """The wall time of ``geovce run``, with the numba cache of this name in the folder."""
    environment = os.environ | {
        "NUMBA_CACHE_DIR": str(folder / cache),
        "PYTHONPYCACHEPREFIX": str(folder / "bytecode"),
        "PYTHONDONTWRITEBYTECODE": "",
    }
    command = [sys.executable, "-m", "geovce", "run", study, "-o", tempfile.mkdtemp(dir=folder)]
    start = time.perf_counter()
    subprocess.run(command, cwd=code, env=environment, capture_output=True, check=True)
    return time.perf_counter() - start


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder, release = Path(name), unpack_release(Path(name))
        study = release / "data" / "gas_plant" / "study.toml"
        ways = {
            "release": (release, study),
            "the release's physics": (ROOT, with_former_physics(study)),
            "every hazard and parts": (ROOT, study),
        }
        for way in ("release", "every hazard and parts"):  # writes the bytecode
            timed(*ways[way], folder, "spare")
        cold = {way: timed(*own, folder, way) for way, own in ways.items()}
        runs = [
            {way: timed(*own, folder, way) for way, own in ways.items()} for _ in range(WARM_RUNS)
        ]
    warm = {way: statistics.median(run[way] for run in runs) for way in ways}
    return [
        Row(
            f"The example, {way}, {state}",
            f"{RELEASE}, {seconds['release']:.1f} s",
            seconds["release"] / seconds[way],
            target,
            note=f"{seconds[way]:.1f} s",
        )
        for way, target in (("the release's physics", 2), ("every hazard and parts", None))
        for state, seconds in (("warm", warm), ("cold", cold))
    ]
