"""A refinery, against the release of format 1 on the same study.

The release is unpacked from the repository's history, so this needs a full clone.
"""

import io
import json
import os
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks import plants
from benchmarks.common import Row

RELEASE = "da5004a"
ROOT = Path(__file__).resolve().parents[1]
RELEASES = int(os.environ.get("RELEASES", "2000"))
"""Fewer make a quicker trial."""
WARMING = 100  # releases, which are enough to need every compiled loop


def with_former_physics(study: Path) -> Path:
    """A copy of the study with no parts, fires or bursts."""
    text = study.read_text().replace("[explosion]\n", "[explosion]\nparts = false\n")
    former = study.with_name("former.toml")
    former.write_text(text.replace("[risk]\n", '[risk]\nhazards = ["explosion", "flash-fire"]\n'))
    return former


def former_refinery(study: Path) -> Path:
    """The same, with no clouds added at the steps of direct ignition, which the release lacks."""
    former = with_former_physics(study)
    former.write_text(former.read_text().replace("[risk]\n", "[risk]\ndirect_ignition = 0.2\n"))
    return former


def with_direction_step(study: Path, step: float | None) -> Path:
    """A copy of a refinery's study with this step in degrees, or with the default."""
    line = "" if step is None else f"direction_step = {step}"
    changed = study.with_name(f"step-{step}.toml")
    changed.write_text(study.read_text().replace("direction_step = 22.5", line))
    return changed


def unpack_release(folder: Path) -> Path:
    packed = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
        archive.extractall(folder / "release", filter="data")
    return folder / "release"


def refinery(folder: Path, releases: int = RELEASES) -> Path:
    folder.mkdir()
    return plants.refinery(folder, regions=500, releases=releases, buildings=2000, cells=500)[0]


class Run(NamedTuple):
    seconds: float
    megabytes: float
    events: int

    def __str__(self) -> str:
        return f"{self.seconds:.0f} s, {self.megabytes:,.0f} MB, {self.events:,} events"


def run(study: Path, *flags: object, code: Path = ROOT) -> Run:
    with tempfile.TemporaryDirectory() as out:
        used = plants.run_command("run", study, "-o", out, *flags, code=code)
        return Run(*used, json.loads(Path(out, "summary.json").read_text())["headline"]["events"])


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        release, study = unpack_release(Path(name)), refinery(Path(name, "whole"))
        small, former = refinery(Path(name, "small"), WARMING), former_refinery(study)
        run(small, code=release)  # these two compile the loops
        run(small)
        then, now = run(study, code=release), run(former)
        title, against = "Refinery, the release's physics", f"{RELEASE}: {then}"
        yield Row(title, against, then.seconds / now.seconds, 3, note=str(now))
        yield Row(f"{title}: memory", "1 GB", now.megabytes / 1000, 1, at_most=True)
        every = run(study)
        yield Row(
            "Refinery, every hazard and parts",
            RELEASE,
            then.seconds / every.seconds,
            1,
            note=str(every),
        )
        fine = run(with_direction_step(former, None))
        yield Row(
            f"{title}, default directions",
            "the fixed step",
            fine.seconds / now.seconds,
            2,
            True,
            str(fine),
        )
