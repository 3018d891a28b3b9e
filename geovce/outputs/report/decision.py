"""What the report opens with: what fails, why, and what to do about it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import shapely
from pandas import DataFrame, notna

from geovce.errors import some
from geovce.findings.glossary import hazard_field
from geovce.outputs.formatting import counted, names_of
from geovce.outputs.naming import listed, unnamed
from geovce.outputs.report.blocks import Column, Page, Table
from geovce.outputs.selection import by_verdict, layer_of, with_verdict
from geovce.planning.advice import AGAINST, NO_ADVICE, NOT_AGAINST
from geovce.planning.verdict import FAILS, NOT_ASSESSED, ON_FREQUENCY

MOST_ROWS = 6
PUBLIC_RISK = 1e-6
"""Per year: the level of the Dutch limit for homes, beside which a neighbour's risk is set."""
FEW_SCENARIOS = 2
"""Scenarios that sum to under this many times the criterion can hardly fail a building."""
_FIRES = ("flash-fire", "jet-fire", "pool-fire", "fireball")
Row = dict[str, Any]


def decision(page: Page) -> Iterator[str | Table]:
    """Sentences and tables; none for a study with no occupied buildings, developments or people."""
    layer = page.get("buildings", "verdict")
    verdicts, fails = [], False
    if layer is not None and layer["occupied"].any():
        verdicts = list(_verdicts(page, by_verdict(layer[layer["occupied"]])))
        fails = any(with_verdict(layer, own).any() for own in (FAILS, NOT_ASSESSED))
    plots = page.get("developments", "advice")
    advice_leads = not fails and plots is not None and (plots["advice"] == AGAINST).any()
    yield from [*_land_use(page), *verdicts] if advice_leads else [*verdicts, *_land_use(page)]
    yield from _no_ground(page)
    yield from _societal(page)


def _land_use(page: Page) -> Iterator[str | Table]:
    if (developments := page.get("developments", "advice")) is not None:
        yield from _advice(developments)
        rows = developments[~developments["advice"].isin((NOT_AGAINST, NO_ADVICE))]
        rows = rows.sort_values("advice", key=lambda advice: advice != AGAINST, kind="stable")
        if len(rows):
            fields = ["label", "advice", "reason"]
            table = page.table("developments", rows, fields, most=MOST_ROWS, label="Development")
            yield replace(table, title="", look="remedies")


def _verdicts(page: Page, buildings: DataFrame) -> Iterator[str | Table]:
    fails, unknown, rare = (
        buildings[with_verdict(buildings, verdict)]
        for verdict in (FAILS, NOT_ASSESSED, ON_FREQUENCY)
    )
    if len(fails):
        total, verb = counted(len(buildings), "occupied building"), "fail" + "s" * (len(fails) == 1)
        yield f"{len(fails):,} of {total} {verb}: {listed(fails)}."
    elif not len(unknown):
        plainly = "Every occupied building passes: each withstands its worst case."
        some_would = f"{len(rare):,} of {len(buildings):,} would not withstand the worst case"
        yield f"No occupied building fails, but {some_would}." if len(rare) else plainly
    if len(unknown):
        yield f"These could not be assessed, which is no pass: {listed(unknown)}."
    yield from _remedies(page, buildings)
    if len(rare):
        yield f"These pass only because their worst case is rare: {listed(rare)}.{_rests_on(rare)}"
        yield from _short_list(page)
        yield from _neighbours(page, rare)


def _short_list(page: Page) -> Iterator[str]:
    """A pass on frequency says little if all the scenarios together are about that rare."""
    if (tree := page.get("event_tree")) is None:
        return
    total = tree.drop_duplicates("scenario")["frequency_per_year"].sum()
    criterion = page.findings.study.settings.risk.building_criterion
    if total < FEW_SCENARIOS * criterion:
        yield (
            f"All the scenarios together come only {page.risk(total)}, so few buildings or none "
            f"could exceed the criterion of {page.risk(criterion)}. Check that none is missing."
        )


def _neighbours(page: Page, passing: DataFrame) -> Iterator[str]:
    """The study has one criterion, which is seldom meant for the public."""
    if (fence := layer_of(page.findings, "boundary")) is None:
        return
    middles = shapely.point_on_surface(passing.geometry.to_numpy())
    outside = passing[~shapely.intersects(fence.union_all(), middles)]
    if len(exposed := outside[outside["risk_per_year"] > PUBLIC_RISK]):
        criterion = page.findings.study.settings.risk.building_criterion
        yield (
            f"Outside the boundary, the risk indoors is over {page.risk(PUBLIC_RISK)}, a usual "
            f"limit for the public, in {counted(len(exposed), 'building')} that the criterion of "
            f"{page.risk(criterion)} lets pass: {listed(exposed)}. The highest is "
            f"{page.risk(exposed['risk_per_year'].max())}. "
            "Check that the criterion is meant for neighbours."
        )


def _no_ground(page: Page) -> Iterator[str]:
    if (green := page.get("siting_worst_case")) is None:
        return
    if len(strengths := green["strength_pa"][green["area_m2"] == 0]):
        yield (
            f"Nowhere on the site does a building made for {page.pressure(strengths.max())} "
            "withstand the worst case, so there is no place for such a portable building."
        )


def _rests_on(buildings: DataFrame) -> str:
    names = [name for name in dict.fromkeys(buildings.get("top_scenario", ())) if name]
    return f" Check the frequencies, above all those of {some(names, 3)}." * bool(names)


def _remedies(page: Page, buildings: DataFrame) -> Iterator[Table]:
    rows = buildings[buildings["verdict"].isin((FAILS, NOT_ASSESSED))]
    if not len(rows):
        return
    shown = rows.head(MOST_ROWS)
    cells = [
        (name, row["verdict_reason"], _remedy(page, row))
        for name, row in zip(names_of(shown), shown.to_dict("records"), strict=True)
    ]
    notes = {
        f"These are the worst {MOST_ROWS} of {len(rows):,}.": len(rows) > MOST_ROWS,
        "Buildings with no name are numbered from the worst, here and on the plans; "
        "“Verdicts and siting” gives their ids.": unnamed(shown).any(),
        "The command “geovce improve” searches for the moves and changes that make "
        "every building pass.": (rows["verdict"] == FAILS).any(),
    }
    note = " ".join(words for words, applies in notes.items() if applies)
    columns = [Column("Building"), Column("Why"), Column("What to do")]
    yield Table("", columns, cells, note, look="remedies", verdicts=list(shown["verdict"]))


def _remedy(page: Page, row: Row) -> str:
    if row["verdict"] == NOT_ASSESSED:
        return "Supply what is missing, and run the study again."
    return (_for_risk if row["verdict_basis"] == "risk" else _for_worst_case)(page, row)


def _wave(page: Page, overpressure: float, impulse: float) -> str:
    return f"{page.pressure(overpressure)} and {page.reading('impulse_pa_s').whole(impulse)}"


def _for_risk(page: Page, row: Row) -> str:
    design = _wave(page, row["design_load_pa"], row["design_impulse_pa_s"])
    if row["meets_criterion"]:
        return f"Move it, or strengthen it for its design load of {design}."
    hazard, scenario = row["top_hazard"].replace("-", " "), row["top_scenario"]
    words = f"Move it, or lower its risk: the main hazard is {hazard}, and the main scenario is "
    words += f"{scenario}."
    from_fires = sum(row.get(hazard_field("risk", name), 0.0) for name in _FIRES)
    if from_fires > page.findings.study.settings.risk.building_criterion:
        return f"{words} Strength against blast is not enough, as fire alone is over the criterion."
    too_weak = row["design_load_pa"] >= row["limit_pa"]
    return words + f" If it stays, it must also withstand at least {design}." * too_weak


def _for_worst_case(page: Page, row: Row) -> str:
    if row.get("in_flame") or row.get("in_flash_fire"):
        return "Move it out of the fire's reach. Strength against blast is not enough."
    kind = page.get("building_types").set_index("type").loc[row["type"]]
    needs = []
    if row["utilisation"] >= 1:
        wave = row.get("critical_overpressure_pa"), row.get("critical_impulse_pa_s")
        wave = wave if notna(wave[0]) else (row["overpressure_pa"], row["impulse_pa_s"])
        needs.append(f"a blast of {_wave(page, *wave)}")  # type: ignore[arg-type]
    if row.get("radiation_w_m2", 0) >= kind["radiation_limit_w_m2"]:
        needs.append(page.reading("radiation_w_m2").whole(row["radiation_w_m2"]))
    change = "replace it with one that withstands" if kind["portable"] else "make it withstand"
    return f"Move it, or {change} {', and '.join(needs) or 'its worst case'}."


def _advice(developments: DataFrame) -> Iterator[str]:
    usual = {
        AGAINST: "advise against",
        NOT_AGAINST: "do not advise against",
        NO_ADVICE: "give no advice on",
    }
    own_words = [advice for advice in dict.fromkeys(developments["advice"]) if advice not in usual]
    for advice in (AGAINST, *own_words, NOT_AGAINST, NO_ADVICE):
        if len(own := developments[developments["advice"] == advice]):
            words = usual.get(advice, f"say “{advice}” of")
            yield f"The planning criteria {words}: {some(names_of(own))}."


def _societal(page: Page) -> Iterator[str]:
    if (fn := page.get("fn", "guide_per_year")) is None:
        return
    if fn["guide_per_year"].isna().all():
        yield "The F-N curve ends below the number of deaths at which the guide value begins."
    elif len(above := fn[fn["frequency_per_year"] > fn["guide_per_year"]]):
        low, high = (page.reading("deaths").bare(n) for n in above["deaths"].agg(["min", "max"]))
        yield f"The F-N curve is above the guide value, between N = {low} and {high}."
    else:
        yield "The F-N curve stays under the guide value."
