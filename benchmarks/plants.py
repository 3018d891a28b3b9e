"""Made-up plants of any size, and the plain NumPy sum that the risk benchmarks are set against."""

import re
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import psutil
import shapely
from scipy.special import ndtr

from geovce.effects.grid import Grid
from geovce.sources.waves import Waves

CRS = "EPSG:32631"
CENTRE = np.array([500_000.0, 5_760_000.0])
WATCHING = 0.5  # s between looks at the memory
PITCH = 70.0  # m between regions
WEATHERS = ((3, "B"), (1.5, "D"), (5, "D"), (9, "D"), (3, "E"), (1.5, "F"))
# A child's own peak: the one that the system reports on its exit starts from its parent's.
MEASURED = """
import atexit, pathlib, geovce.cli
atexit.register(lambda: print(pathlib.Path("/proc/self/status").read_text()))
geovce.cli.main()
"""
STUDY = """
[layers]
{layers}
[explosion]
fuel = "propane"
{explosion}
[grid]
cell = {cell}
bounds = {bounds}
[risk]
outdoor = "hse"
{more}
"""


def frame(columns: dict, shapes: np.ndarray) -> gpd.GeoDataFrame:
    return gpd.GeoDataFrame(columns, geometry=shapes, crs=CRS)


def boxes(corners: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    return shapely.box(*corners.T, *(corners + sizes).T)


def region_corners(count: int, rng: np.random.Generator) -> np.ndarray:
    side = int(np.ceil(count**0.5))
    lattice = np.column_stack(np.divmod(np.arange(count), side)) - side / 2
    return CENTRE + PITCH * lattice + rng.uniform(0, 25, (count, 2))


def square_grid(width: float, cells: int) -> Grid:
    return Grid.covering((*(CENTRE - width / 2), *(CENTRE + width / 2)), width / cells)


def save(folder: Path, layers: dict, grid: Grid, explosion: str = "", more: str = "") -> Path:
    named = []
    for name, table in layers.items():
        file = f"{name}.gpkg" if "geometry" in table else f"{name}.csv"
        table.to_file(folder / file) if "geometry" in table else table.to_csv(
            folder / file, index=False
        )
        named.append(f'{name} = "{file}"')
    bounds = list(map(float, grid.bounds))
    text = STUDY.format(
        layers="\n".join(named), explosion=explosion, cell=grid.cell, bounds=bounds, more=more
    )
    (folder / "study.toml").write_text(text)
    return folder / "study.toml"


def refinery(
    folder: Path, regions: int, releases: int, buildings: int, cells: int
) -> tuple[Path, Grid]:
    """Pools and bursts, each in 6 weathers and 16 directions at 5 times, with ignition sources."""
    rng = np.random.default_rng(1)
    corners = region_corners(regions, rng)
    half = PITCH * regions**0.5 / 2
    fields = {
        "height": rng.uniform(4, 12, regions),
        "vbr": rng.uniform(0.04, 0.1, regions),
        "diameter": rng.uniform(0.3, 0.6, regions),
        "expansion": rng.choice([2.5, 3, 3], regions),
    }
    pool = np.arange(releases) % 4 > 0
    rate = 10 ** rng.uniform(0, 1.7, releases)
    leaks = {
        "kind": np.where(pool, "pool", "instantaneous"),
        "frequency": 10 ** rng.uniform(-6, -4, releases),
        "rate": np.where(pool, rate, np.nan),
        "diameter": np.where(pool, 3.5 * rate**0.5, np.nan),
        "duration": np.where(pool, 300, np.nan),
        "mass": np.where(pool, np.nan, 100 * rate),
    }
    at = corners[np.sort(rng.integers(0, regions, releases))] + rng.uniform(-10, 40, (releases, 2))
    weather = pd.DataFrame(
        [(22.5 * k, *kind, 1 / 96) for k in range(16) for kind in WEATHERS],
        columns=["direction", "speed", "stability", "probability"],
    )
    houses = boxes(
        CENTRE + rng.uniform(-2, 2, (buildings, 2)) * half, rng.uniform(8, 30, (buildings, 2))
    )
    sparks = shapely.points(CENTRE + rng.uniform(-1.2, 1.2, (2 * regions, 2)) * half)
    layers = {
        "regions": frame(fields, boxes(corners, rng.uniform(15, 40, (regions, 2)))),
        "releases": frame(leaks, shapely.points(at)),
        "weather": weather,
        "buildings": frame({"height": np.full(buildings, 6), "occupants": 5}, houses),
        "ignition": frame({"rate": np.full(len(sparks), 0.005)}, sparks),
    }
    grid = square_grid(5000, cells)
    return save(folder, layers, grid, more="[dispersion]\ndirection_step = 22.5"), grid


def numpy_sum(waves: Waves, frequency: np.ndarray, grid: Grid) -> np.ndarray:
    """HSE risk, one source at a time."""
    x, y = np.meshgrid(grid.x, grid.y)
    scaled = np.geomspace(0.1, 1000, 400)
    risk = np.zeros(grid.shape)
    for k in range(len(waves)):
        distance = np.hypot(x - waves.x[k], y - waves.y[k]) / waves.scale[k]
        pressure = np.interp(distance, scaled, waves.curves.overpressure(waves.level[k], scaled))
        risk += frequency[k] * ndtr(0.13 + 1.37 * np.log(pressure / 1e5))
    return risk


def run_command(*arguments: object, code: Path | None = None) -> tuple[float, float]:
    """The seconds and peak megabytes of one geovce command, on Linux.

    ``code`` is a checkout to run in place of the installed geovce. The memory is that of the
    process and all its copies together, in which a page that they share counts once.
    """
    start, together = time.perf_counter(), 0
    command = [sys.executable, "-c", MEASURED, *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as printed:
        running = psutil.Popen(command, stdout=printed, stderr=printed, cwd=code)
        while running.poll() is None:
            with suppress(psutil.Error):
                if copies := running.children():
                    now = sum(one.memory_full_info().pss for one in (running, *copies))
                    together = max(together, now)
            with suppress(psutil.TimeoutExpired):
                running.wait(WATCHING)
        seconds = time.perf_counter() - start
        printed.seek(0)
        said = printed.read()
    if running.returncode:
        raise RuntimeError(said)
    return seconds, max(int(re.search(r"VmHWM:\s*(\d+)", said)[1]) * 1024, together) / 1e6
