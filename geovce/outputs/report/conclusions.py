"""What a run comes to, in a few figures and sentences."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from pandas import DataFrame, Series

from geovce.errors import Problem, some
from geovce.outputs.caveats import LIMITS, left_out
from geovce.outputs.formatting import counted, model_title, names_of
from geovce.outputs.naming import SERIAL, by_name, listed
from geovce.outputs.report.accuracy import caution
from geovce.outputs.report.blocks import Page, Table
from geovce.outputs.report.decision import decision
from geovce.outputs.report.fires import hottest
from geovce.outputs.selection import (
    failing,
    strongest_first,
    with_true_peaks,
    worst_first,
)
from geovce.planning.verdict import FAILS, NOT_ASSESSED, ON_FREQUENCY

_VERDICT_WORDS = {FAILS: "Fail", NOT_ASSESSED: "Not assessed", ON_FREQUENCY: "Pass on frequency"}
MOST_ALERTS = 3


@dataclass(frozen=True)
class Card:
    title: str
    value: str
    unit: str = ""
    alarming: bool = False
    verdict: str = ""


@dataclass(frozen=True)
class Summary:
    scope: str
    cards: list[Card]
    decision: list[str | Table]
    alerts: list[str]
    """The first few warnings of those that may change the decision."""
    sentences: list[str]
    """The other findings."""
    warnings: int
    limits: str = LIMITS

    @property
    def in_words(self) -> list[str]:
        """Every sentence, without the tables."""
        return [part for part in self.decision if isinstance(part, str)] + self.sentences


def summary(page: Page) -> Summary:
    headline = page.findings.headline
    scope = [", ".join(map(model_title, headline.get("models", ())))]
    scope += ["3-D simulation"] * page.simulated
    nouns = ("scenario", "event", "source", "sample")
    scope += [counted(count, noun) for noun in nouns if (count := headline.get(f"{noun}s"))]
    parts = _strongest, _loads, hottest, _criterion, _offsite, _zones, _models, _samples, caution
    warnings = page.findings.warnings
    return Summary(
        " · ".join(filter(None, scope)),
        _cards(page),
        list(decision(page)),
        _alerts(page),
        left_out(page.findings) + [line for part in parts for line in part(page)],
        len(warnings),
    )


def _alerts(page: Page) -> list[str]:
    decisive = [warning for warning in page.findings.warnings if warning.decisive]
    said = [
        by_name(f"{_subject(one)}{one.text} {one.mend}".strip(), page.get("buildings"))
        for one in decisive[:MOST_ALERTS]
    ]
    more = len(decisive) - MOST_ALERTS
    return said + [f"And {more} more, which the section on warnings gives next."] * (more > 0)


def _subject(warning: Problem) -> str:
    """What its "it" is. A list of serial numbers is left to the section on warnings."""
    who = warning.feature or warning.layer.capitalize() * (warning.layer not in warning.text)
    if len(re.findall(SERIAL, warning.feature)) > 1:
        who = f"Some of the {warning.layer or 'features'}"
    subject = ", ".join(filter(None, (who, warning.field and f"field '{warning.field}'")))
    return subject and f"{subject if who else 'The ' + subject}: "


def _cards(page: Page) -> list[Card]:
    headline, found = page.findings.headline, []

    def add(title: str, field: str, value: float | None) -> None:
        if value is not None and (reading := page.reading(field)).bare(value):
            found.append(Card(title, reading.bare(value), reading.unit))

    counts = headline.get("verdicts", {})
    for verdict, words in _VERDICT_WORDS.items():
        if count := counts.get(verdict):
            total = f"of {counted(sum(counts.values()), 'building')}"
            found.append(Card(words, f"{count:,}", total, verdict=verdict))
    worst = headline.get("worst_building", {})
    if not worst and (top := _strongest_source(page)) is not None:
        if top["model"] == "tnt":
            add("Largest TNT mass", "tnt_kg", top["tnt_kg"])
        else:
            add("Farthest-reaching blast, peak", "curve_peak_pa", top["curve_peak_pa"])
    add("Most loaded building", "overpressure_pa", worst.get("overpressure_pa"))
    add("Highest risk outdoors", "risk_per_year", headline.get("max_risk_per_year"))
    if page.has_people:  # or a zero would read as a finding
        add("Expected deaths", "deaths_per_year", headline.get("deaths_per_year"))
    return found


def _occupied(page: Page, field: str) -> DataFrame | None:
    if (buildings := page.get("buildings", field)) is None:
        return None
    buildings = buildings[buildings["occupied"]] if "occupied" in buildings else buildings
    return buildings if len(buildings) else None


def _strongest_source(page: Page) -> Series | None:
    if page.get("sources") is None:
        return None
    return strongest_first(with_true_peaks(page.strongest)).iloc[0]


def _strongest(page: Page) -> Iterator[str]:
    if (top := _strongest_source(page)) is None:
        bursting = page.findings.rasters["overpressure"].any()
        yield "No cloud explodes in this study." if bursting else "Nothing explodes in this study."
        return
    which = "simulated explosion" if page.simulated else "cloud explosion that reaches farthest"
    regions = top["regions"].split("+")
    where = (
        f"in region{'s' * (len(regions) > 1)} {some(regions, 3)}"
        if top["regions"]
        else "in the open"
    )
    if top["model"] == "tnt":
        size = f"equals {page.reading('tnt_kg').whole(top['tnt_kg'])} of TNT,"
    else:
        energy = page.reading("energy_j").whole(top["energy_j"])
        size = f"peaks at {page.pressure(top['curve_peak_pa'])}, with {energy}"
    yield f"The {which} {size} {where} (scenario {top['scenario']})."


def _loads(page: Page) -> Iterator[str]:
    if (buildings := _occupied(page, "overpressure_pa")) is None:
        return
    loads = buildings["overpressure_pa"]
    if (loads > 0).any():
        top = buildings.loc[[loads.idxmax()]]
        reflected = top.get("reflected_pa", loads[:0]).dropna()
        wall = f" and {page.pressure(reflected.iloc[0])} reflected" if len(reflected) else ""
        yield (
            f"The most loaded occupied building is {names_of(top)[0]}, with "
            f"{page.pressure(loads.max())} side-on{wall}.{_above_the_peak(page, top.iloc[0])}"
        )
    if unknown := int(loads.isna().sum()):
        yield f"No load was simulated for {counted(unknown, 'building')}: blank does not mean safe."


def _above_the_peak(page: Page, building: Series) -> str:
    """Why a building takes more than the peak of the explosion that has just been named."""
    source = _strongest_source(page)
    if source is None or not building["overpressure_pa"] > source["curve_peak_pa"]:
        return ""
    if page.simulated:
        return " That is above the blast curve's peak, which the simulation does not use."
    what = "a bursting vessel" if building.get("model") == "burst" else "another explosion"
    scenario = building["scenario"]
    return f" That load is from {what}, which is stronger close by (scenario {scenario})."


def _criterion(page: Page) -> Iterator[str]:
    if (buildings := _occupied(page, "meets_criterion")) is None:
        return
    ranked = worst_first(buildings)
    criterion = page.risk(page.findings.study.settings.risk.building_criterion)
    highest = page.risk(ranked["risk_per_year"].iloc[0])
    if len(fails := ranked[failing(ranked)]):
        yield (
            f"The risk indoors is above the criterion of {criterion} in "
            f"{counted(len(fails), 'building')}: {listed(fails)}. The highest is {highest}."
        )
    else:
        where = f" (building {names_of(ranked.head(1))[0]})" * bool(ranked["risk_per_year"].iloc[0])
        yield (
            f"Every occupied building meets the criterion of {criterion}. The highest risk "
            f"indoors is {highest}{where}."
        )


def _offsite(page: Page) -> Iterator[str]:
    if (offsite := page.findings.layers.get("offsite")) is None:
        return
    zones = offsite["what"].str.startswith("Zone ")
    if zones.any():
        reach = page.reading("reach_m").whole(offsite["reach_m"][zones].max())
        yield f"The planning zones reach {reach} beyond the boundary."
    if not len(offsite := offsite[~zones]):
        yield "No contour crosses the boundary."
    kinds = (
        ("overpressure_pa", "overpressure", page.pressure),
        ("risk_per_year", "risk", page.risk),
        ("radiation_w_m2", "radiation", page.reading("radiation_w_m2").whole),
    )
    for field, noun, words in kinds:
        if field in offsite and offsite[field].notna().any():
            row = offsite.loc[offsite[field].idxmax()]
            reach = f"{row['reach_m']:,.0f} m" if row["reach_m"] >= 1 else "less than 1 m"
            yield (
                f"The highest {noun} contour that crosses the boundary is {words(row[field])}; it "
                f"reaches {reach} beyond it."
            )


def _zones(page: Page) -> Iterator[str]:
    if (zones := page.get("zones", "confirmed")) is not None and not zones["confirmed"].all():
        names = some(zones["zone"][~zones["confirmed"]])
        which = f"zones {names}" if zones["confirmed"].any() else "criteria"
        yield f"The planning {which} are not confirmed against their source: check them before use."


def _models(page: Page) -> Iterator[str]:
    if len(models := page.findings.headline.get("models", ())) > 1:
        yield f"Each result is the highest of {', '.join(map(model_title, models))}."
    if (buildings := page.get("buildings", "spread")) is not None:
        spread = buildings["spread"].dropna()
        if len(spread):
            yield f"At the buildings the models differ by a factor of up to {spread.max():.2g}."


def _samples(page: Page) -> Iterator[str]:
    headline = page.findings.headline
    named = {"max_peak_pa": "the highest peak lies", "deaths_per_year": "the expected deaths lie"}
    for field, words in named.items():
        low, high = (headline.get(f"{field}_{twin}") for twin in ("p05", "p95"))
        if low is not None and (reading := page.reading(field)).bare(low) != reading.bare(high):
            yield (
                f"In 90 % of the {headline['samples']:,} samples, {words} between "
                f"{reading.bare(low)} and {reading.whole(high)}."
            )
    if (buildings := _occupied(page, "risk_per_year_p95")) is not None:
        above = (
            buildings["risk_per_year_p95"] > page.findings.study.settings.risk.building_criterion
        )
        if len(doubtful := buildings[above & ~failing(buildings)]):
            yield f"Above the criterion at the 95th percentile only: {listed(doubtful)}."
