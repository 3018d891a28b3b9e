"""The short tables that the commands print."""

from collections.abc import Iterator
from textwrap import wrap

from geovce.analysis.check import Check
from geovce.errors import some
from geovce.findings.findings import Findings
from geovce.outputs.formatting import names_of, yearly
from geovce.outputs.naming import for_reading
from geovce.outputs.palette import PRESSURE_UNITS
from geovce.outputs.selection import by_verdict, strongest_explosions
from geovce.planning.verdict import PASSES

Brief = tuple[str, list[str], list[list[object]]]
"""A title, the header, and the rows."""

ROWS = 8
REASON_WIDTH = 64  # characters


def _pressure(pascals: float, unit: str) -> str:
    value = pascals / PRESSURE_UNITS[unit]
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def titled(title: str, count: int) -> str:
    return f"{title} (the first {ROWS} of {count:,})" if count > ROWS else title


def check_tables(check: Check, unit: str) -> Iterator[Brief]:
    yield "Fuels", ["name", "taken as"], [list(row) for row in check.fuels.items()]
    if not check.layers:
        return
    header = ["group", "regions", "model", "fuel", "volume (m3)", f"peak ({unit})", ""]
    yield (
        "Groups, fully filled",
        header,
        [
            [
                g.id,
                g.regions,
                g.model,
                g.fuel,
                f"{g.volume_m3:,.0f}",
                _pressure(g.curve_peak_pa, unit),
                "capped" * g.capped,
            ]
            for g in check.layers["groups"].itertuples()
        ],
    )
    if len(links := check.layers["links"].drop_duplicates(["region_a", "region_b", "joined"])):
        yield (
            "Regions that join, or nearly do",
            ["region", "region", "gap (m)", "limit (m)", "joined"],
            [
                [
                    k.region_a,
                    k.region_b,
                    f"{k.gap_m:.1f}",
                    f"{k.limit_m:.1f}",
                    "yes" if k.joined else "no",
                ]
                for k in links.itertuples()
            ],
        )


def result_tables(findings: Findings) -> Iterator[Brief]:
    unit, largest = findings.study.settings.output.unit, strongest_explosions(findings)
    header = ["scenario", "regions", "model", "energy (GJ)", f"peak ({unit})"]
    yield (
        titled("Each scenario's farthest-reaching source", len(largest)),
        header,
        [
            [
                s.scenario,
                some(s.regions.split("+"), 3) or "-",
                s.model,
                f"{s.energy_j / 1e9:.3g}",
                _pressure(s.curve_peak_pa, unit),
            ]
            for s in largest.head(ROWS).itertuples()
        ],
    )
    findings = for_reading(findings)
    for layer in ("buildings", "points"):
        if layer not in findings.layers:
            continue
        places = findings.layers[layer]
        keys = [key for key in ("occupied", "overpressure_pa") if key in places]
        places = places.sort_values(keys, ascending=False, kind="stable")
        risky = "risk_per_year" in places
        header = [
            "id",
            "name",
            f"side-on ({unit})",
            f"reflected ({unit})",
            "impulse (Pa s)",
            "scenario",
        ]
        yield (
            titled(f"{layer.capitalize()}, by overpressure", len(places)),
            header + ["risk per year"] * risky,
            [
                [
                    p.id,
                    name * (name != p.id),
                    _pressure(p.overpressure_pa, unit),
                    _pressure(p.reflected_pa, unit),
                    f"{p.impulse_pa_s:,.0f}",
                    p.scenario,
                ]
                + ([yearly(p.risk_per_year)] if risky else [])
                for name, p in zip(names_of(places), places.head(ROWS).itertuples(), strict=False)
            ],
        )
    if "verdicts" in findings.headline:
        yield from _verdict_tables(findings)


def _verdict_tables(findings: Findings) -> Iterator[Brief]:
    """Last, so that it stays on the screen."""
    buildings, counts = by_verdict(findings.layers["buildings"]), findings.headline["verdicts"]
    if not len(buildings := buildings[buildings["occupied"]]):
        return
    yield "Verdicts on the occupied buildings", list(counts), [list(counts.values())]
    if len(rows := buildings[buildings["verdict"] != PASSES]):
        lines: list[list[object]] = []
        for name, row in zip(names_of(rows), rows.head(ROWS).to_dict("records"), strict=False):
            first, *rest = wrap(row["verdict_reason"], REASON_WIDTH)
            lines.append(
                [row["id"], name * (name != row["id"]), row["type"], row["verdict"], first]
            )
            lines += [["", "", "", "", more] for more in rest]
        title = titled("Buildings that do not plainly pass", len(rows))
        yield title, ["id", "name", "type", "verdict", "why"], lines
