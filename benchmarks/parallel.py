"""The refinery with the release's physics, on one core and two: by threads, and by dask workers."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from distributed import LocalCluster

from benchmarks.common import Row
from benchmarks.release import WARMING, Run, former_refinery, refinery, run


def on_cluster(study: Path, workers: int) -> Run:
    """What stays with the client has as many threads as there are workers."""
    with LocalCluster(n_workers=workers, threads_per_worker=1, dashboard_address=None) as cluster:
        return run(study, "--scheduler", cluster.scheduler_address, "--threads", workers)


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        study = former_refinery(refinery(Path(name, "whole")))
        run(former_refinery(refinery(Path(name, "small"), WARMING)))  # compiles the loops
        for way, timed in (
            ("thread", lambda count: run(study, "--threads", count)),
            ("dask worker", lambda count: on_cluster(study, count)),
        ):
            one, two = timed(1), timed(2)
            against, note = f"one, {one.seconds:.0f} s", f"{two.seconds:.0f} s"
            yield Row(f"Refinery, two {way}s", against, one.seconds / two.seconds, 1.7, note=note)
