"""Simulate the example plant with coarse cells, and draw the picture of docs/gas-dynamics.md.

Usage: python docs/tools/simulation.py
"""

import tempfile
from pathlib import Path

import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from validation import ROOT

import geovce

CELL = 1.6  # m
BUILDING = "control-room"


def ratio(axes: Axes, results: geovce.Results) -> None:
    x, y = shapely.get_coordinates(results.sources.geometry)[0]
    west, south, east, north = results.grid.bounds
    image = axes.imshow(
        results.rasters["simulated_ratio"],
        extent=(west - x, east - x, south - y, north - y),
        cmap="RdBu_r",
        vmin=0.4,
        vmax=1.6,
    )
    outlines = results.buildings.set_index("id").translate(-x, -y)
    for outline in shapely.get_parts(outlines.to_numpy()):
        axes.plot(*outline.exterior.xy, color="black", lw=0.6)
    left, bottom, *_ = outlines[BUILDING].bounds
    axes.text(left, bottom - 3, "control room", va="top", size=9)
    axes.plot(0, 0, "k*")
    axes.set(xlabel="Metres east of the source", ylabel="Metres north")
    label = "Simulated overpressure over the curve's"
    axes.figure.colorbar(image, label=label, extend="both", shrink=0.8)


def faces(axes: Axes, results: geovce.Results) -> None:
    histories = results.histories[results.histories["id"] == BUILDING]
    for place, rows in histories.groupby("place"):
        axes.plot(rows["time_s"] * 1e3, rows["overpressure_pa"] / 100, label=place)
    peak = 1e3 * histories["time_s"][histories["overpressure_pa"].idxmax()]
    axes.set(xlim=(peak - 40, peak + 220), xlabel="Time from ignition (ms)")
    axes.set_ylabel("Overpressure on the control room (mbar)")
    axes.legend(frameon=False)


def draw(results: geovce.Results) -> None:
    figure = Figure((11.5, 4.4), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=(1.7, 1))
    ratio(left, results)
    faces(right, results)
    figure.savefig(ROOT / "docs/images/simulate-example.png", dpi=100)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        draw(geovce.simulate(geovce.write_example(Path(scratch) / "demo"), cell=CELL))
