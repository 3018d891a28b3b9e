"""Rows of bars and dots: the buildings, the models, the event tree and the inputs that matter."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from pandas import DataFrame

from geovce.errors import InputError, Problem
from geovce.findings.findings import Findings
from geovce.findings.glossary import MODELS, describe
from geovce.outputs.formatting import names_of, result_title
from geovce.outputs.palette import BAD, GOOD, GREY, INK, ORANGE, PALE, SERIES, SKY, VERMILION
from geovce.outputs.plots.axes import (
    Entries,
    finish,
    legend,
    logarithmic,
    name_rows,
    needed,
    reading,
)
from geovce.outputs.selection import compared_places, failing, ranked_buildings

MOST_ROWS = 12
_VALUE: Any = {"va": "center", "size": 7.5}
_BRANCHES = {
    "explosion": VERMILION,
    "detonation": INK,
    "flash_fire": ORANGE,
    "direct_ignition": SKY,
    "no_ignition": PALE,
}


def buildings(axes: Axes, findings: Findings) -> None:
    """Against the criterion where the risk is known, and else by overpressure."""
    field, rows = ranked_buildings(findings)
    rows = needed(rows, "loaded buildings", "Add a buildings layer.").head(MOST_ROWS)
    unit, place, fails = reading(findings, field), np.arange(len(rows)), failing(rows)
    values, risky = rows[field].to_numpy() / unit.size, field == "risk_per_year"
    criterion = findings.study.settings.risk.building_criterion
    low, high = (rows.get(f"{field}_{p}", rows[field]) / unit.size for p in ("p05", "p95"))
    start = min(max(values.min(), 1e-10), criterion) / 5 if risky else 0
    lengths = np.maximum(values - start, 0)
    axes.barh(place, lengths, 0.62, start, color=np.where(fails, BAD, GOOD))
    entries: Entries = []
    for row, (value, end) in enumerate(zip(rows[field], np.fmax(values, high), strict=True)):
        words = unit.bare(value)
        if risky:  # in a column of their own, clear of the criterion's line
            axes.text(1.01, row, words, transform=axes.get_yaxis_transform(), **_VALUE)
        else:
            axes.text(end, row, f"\N{NBSP}{words}", **_VALUE)
    if f"{field}_p95" in rows:
        entries.append((axes.hlines(place, low, high, INK, lw=1.2), "5th to 95th percentile"))
    if risky:
        line = axes.axvline(criterion, color=INK, ls="--", lw=1)
        entries.append((line, f"Criterion, {unit.bare(criterion)}"))
        entries += [(Patch(color=BAD), "Above it")] * bool(fails.any())
        entries += [(Patch(color=GOOD), "Within it")] * (not fails.all())
        axes.set_xlim(start, 2 * max(high.max(), values.max(), criterion))
        logarithmic(axes, "x", powers=True)
    else:
        axes.set_xlim(0, 1.15 * max(high.max(), values.max()))
    name_rows(axes, names_of(rows))
    finish(axes, "Risk indoors (per year)" if risky else unit.heading, grid="x")
    legend(axes, entries, 1.15)


def models(axes: Axes, findings: Findings) -> None:
    mend = 'Give a list, as in model = ["multi-energy", "bst"], and buildings or points.'
    rows = needed(compared_places(findings), "models side by side", mend).head(MOST_ROWS)
    unit, place = reading(findings, "overpressure_pa"), np.arange(len(rows))
    fields = {name: f"overpressure_pa_{key}" for key, name in MODELS.items()}
    values = rows[[field for field in fields.values() if field in rows]] / unit.size
    values = values.where(values > 0)
    axes.hlines(place, values.min(axis=1), values.max(axis=1), GREY, lw=1)
    entries = [
        (*axes.plot(values[field], place, marker, color=colour, ms=5.5, alpha=0.85), name)
        for (name, field), marker, colour in zip(fields.items(), "os^D", SERIES, strict=False)
        if field in values
    ]
    axes.set_xlim(values.min(axis=None) / 1.4, values.max(axis=None) * 1.4)
    logarithmic(axes, "x")
    name_rows(axes, names_of(rows))
    finish(axes, f"Side-on overpressure ({unit.unit})", grid="x")
    legend(axes, entries)


def event_tree(axes: Axes, findings: Findings) -> None:
    mend = "Give the clouds or releases a frequency."
    tree = needed(findings.tables.get("event_tree"), "event tree", mend)
    blasts = tree["frequency_per_year"] * (tree["explosion"] + tree["detonation"])
    tree = tree.loc[blasts.nlargest(MOST_ROWS).index]
    start, entries = np.zeros(len(tree)), []
    for branch, colour in _BRANCHES.items():
        if (share := 100 * tree[branch].to_numpy().round(12)).any():
            ends = np.arange(len(tree)), start, start + share
            # One collection of thick lines costs a fraction of a rectangle for each bar.
            axes.hlines(*ends, colour, lw=10, capstyle="butt")
            entries.append((Patch(color=colour), describe(branch, "event_tree").title))
            start = start + share
    axes.set_xlim(0, 100)
    name_rows(axes, tree["scenario"].tolist())
    finish(axes, "Share of the scenario's frequency (%)", grid="x")
    legend(axes, entries)


def sensitivity(axes: Axes, findings: Findings, result: str | None = None) -> None:
    mend = "Type some numbers as distributions, and run with samples."
    table = needed(findings.tables.get("sensitivity"), "sensitivity", mend)
    result = result or main_result(table)
    if not len(rows := table[table["result"] == result].head(MOST_ROWS)):
        mend = f"Choose from: {'; '.join(table['result'].unique())}."
        raise InputError(Problem(f"'{result}' has no sensitivity.", mend))
    rho = rows["rank_correlation"].to_numpy()
    axes.barh(np.arange(len(rows)), rho, 0.62, color=np.where(rho > 0, BAD, GOOD))
    axes.axvline(0, color=INK, lw=0.8)
    axes.set_xlim(-1, 1)
    name_rows(axes, rows["input"].tolist(), 40)
    finish(axes, "", grid="x")
    axes.set_xlabel(f"Rank correlation with: {result_title(result)}", parse_math=False)


def main_result(sensitivity: DataFrame) -> str:
    """The expected deaths if they vary, and else the first result that does."""
    results = sensitivity["result"].tolist()
    return "deaths_per_year" if "deaths_per_year" in results else results[0]
