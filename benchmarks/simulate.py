"""``geovce simulate`` on the example plant: against the release, and on one core and two.

``GEOVCE_RELEASE`` names a checkout of the release da5004a. Each run is a process of its own, tied
to its cores (so this needs Linux), and follows a coarse run that compiles the loops.

All that takes a quarter of an hour. With ``SIMULATE_CELL=1.5``, only the gain from two cores is
measured, on cells of so many metres, in about four minutes. The same ground is solved, and the
serial steps are a larger share, so that figure errs low.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.common import Row

RUN = """
import json, os, resource, sys, time
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: int(sys.argv[1])])
import geovce
from geovce.example import write_example

study = write_example("plant")
geovce.simulate(study, cell=6.0)
start = time.perf_counter()
result = geovce.simulate(study, cell=float(sys.argv[2]) or None)
print(json.dumps({
    "seconds": time.perf_counter() - start,
    "gigabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9,
    "loads": result.layers["buildings"].query("simulated").set_index("id")["load_pa"].to_dict(),
    "buildings": int(result.layers["buildings"]["simulated"].sum()),
}))
"""


def run(tree: Path, cores: int, cell: float = 0) -> dict[str, Any]:
    """The wall time to the results in memory, the peak memory, and the buildings reached."""
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            [sys.executable, "-c", RUN, str(cores), str(cell)],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(tree.resolve())},
            stdout=subprocess.PIPE,
            check=True,
        )
    return json.loads(done.stdout.splitlines()[-1])


def measure() -> list[Row]:
    here, release = Path(__file__).parents[1], os.environ.get("GEOVCE_RELEASE")
    cell = float(os.environ.get("SIMULATE_CELL", "0"))
    one, two = run(here, 1, cell), run(here, 2, cell)
    name, seconds = "`simulate`, the example" + f" on {cell:g} m cells" * bool(cell), two["seconds"]
    note = f"{seconds:.0f} s for {two['buildings']} buildings"
    gain = Row(f"{name}, two cores: speed", "one core", one["seconds"] / seconds, 1.7, note=note)
    if cell:
        return [gain]
    old = run(Path(release), 2) if release else {"seconds": math.nan, "buildings": math.nan}
    before = f"the release, {old['seconds']:.0f} s for {old['buildings']} buildings"
    gaps = [abs(two["loads"][key] / load - 1) for key, load in old.get("loads", {}).items()]
    worst = max(gaps, default=math.nan)
    return [
        Row(
            f"{name}: change in the near buildings' loads", "the release", worst, 0.1, at_most=True
        ),
        Row(f"{name}: time", before, seconds / old["seconds"], 4, at_most=True, note=note),
        Row(f"{name}: memory", "2 GB", two["gigabytes"] / 2, 1, at_most=True),
        gain,
    ]
