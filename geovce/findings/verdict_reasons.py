"""Why a building has its verdict, in a sentence or two."""

from dataclasses import dataclass

from geovce.arrays import Array
from geovce.errors import some
from geovce.planning.buildings import Judged
from geovce.planning.verdict import FAILS, NOT_ASSESSED, PASSES, Excess, excess
from geovce.structures.faces import triangle_duration
from geovce.units import quantity

NEGLIGIBLE = 1e-9
"""Per year. A smaller risk is the far tail of a probit or of the weather, and is not printed."""
UNDER_NEGLIGIBLE = "under 1e-9"
UNOCCUPIED = "It is not occupied."
UNKNOWN_TYPE = "Its type is not known, so neither is what it withstands."


def _figure(value: float, beside: float | None = None) -> str:
    """To three figures, or to as many as tell it from the value that it stands beside."""
    for figures in range(3, 8):
        if beside is None or f"{value:.{figures}g}" != f"{beside:.{figures}g}" or value == beside:
            break
    return f"{float(f'{value:.{figures}g}'):,.10g}"


def _yearly(frequency: float) -> str:
    mantissa, exponent = f"{frequency:.2e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)} per year" if frequency else "0"


@dataclass(frozen=True)
class _Case:
    """One building of a class."""

    judged: Judged
    beyond: Excess
    row: int
    unit: str
    pascals: float
    """In one ``unit``."""

    def wave(self, overpressure: Array, impulse: Array) -> str:
        """A wave beside the limit for one of its duration."""
        limit, peak = self.judged.limits.blast, overpressure[self.row]
        duration = float(triangle_duration(peak, impulse[self.row]))
        load, allowed = peak / self.pascals, float(limit.at(duration)) / self.pascals
        lasting = f" for {_figure(duration * 1e3)} ms" * limit.needs_impulse
        against = f"against a limit of {_figure(allowed, load)} {self.unit}"
        return f"{_figure(load, allowed)} {self.unit}{lasting} {against}"

    def worst_case(self) -> str:
        """All by which it is overwhelmed."""
        loads, limits, beyond, row = self.judged.loads, self.judged.limits, self.beyond, self.row
        flux, allowed = loads.radiation[row] / 1e3, limits.radiation / 1e3
        heat = f"{_figure(flux, allowed)} kW/m² against a limit of {_figure(allowed, flux)} kW/m²"
        causes = (
            (beyond.blast, f"the blast is {self.wave(loads.overpressure, loads.impulse)}"),
            (beyond.flash_fire, "a flash fire reaches it"),
            (beyond.flame, "a flame reaches it"),
            (beyond.radiation, f"the radiation is {heat}"),
        )
        return f"In the worst case {'; '.join(words for hit, words in causes if hit[row])}."

    def withstood(self) -> str:
        loads = self.judged.loads
        blast = "no blast"
        if loads.overpressure[self.row] > 0:
            blast = self.wave(loads.overpressure, loads.impulse)
        flux = loads.radiation[self.row] / 1e3
        heat = f", {_figure(flux)} kW/m²" * bool(flux >= 0.1)
        return f"It withstands the worst case: {blast}{heat}, and no flame."

    def by_risk(self, criterion: float, fails: bool) -> str:
        loads, beyond, row = self.judged.loads, self.beyond, self.row
        side = "over" if beyond.risk[row] else "within"
        own, allowed = _yearly(loads.risk[row]), _yearly(criterion)
        if loads.risk[row] < NEGLIGIBLE <= criterion:
            own = f"{UNDER_NEGLIGIBLE} per year"
        risk = f"Its risk, {own}, is {side} the criterion of {allowed}."
        design = f"Its design load is {self.wave(loads.design_overpressure, loads.design_impulse)}."
        if not fails:
            return f"{self.worst_case()} {risk}"
        return " ".join([design] * bool(beyond.design_wave[row]) + [risk] * bool(beyond.risk[row]))


def reasons(judged: Judged, occupied: Array, uncounted: list[str], unit: str) -> list[str]:
    """For each building of a class, with pressures in this unit."""
    beyond, pascals = excess(judged.limits, judged.loads), quantity(f"1 {unit}", "pressure")
    criterion, said = judged.limits.risk, []
    for row, verdict in enumerate(judged.verdict):
        case = _Case(judged, beyond, row, unit, pascals)
        if not occupied[row]:
            said.append(UNOCCUPIED)
        elif verdict == PASSES:
            said.append(case.withstood())
        elif verdict == NOT_ASSESSED and judged.loads.uncounted[row] and criterion is not None:
            missing = f"How often is not known, as the risk leaves out {some(uncounted)}."
            said.append(f"{case.worst_case()} {missing}")
        elif verdict == NOT_ASSESSED:
            said.append("One of its loads could not be worked out.")
        elif criterion is None:
            portable = " A portable building is judged by that, however rare."
            said.append(case.worst_case() + portable * judged.kind.portable)
        else:
            said.append(case.by_risk(criterion, verdict == FAILS))
    return said
