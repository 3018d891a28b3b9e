"""How the models that a run used compare with experiment."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from geovce.findings.findings import Findings
from geovce.outputs.formatting import model_title
from geovce.outputs.report.blocks import Block, Column, Page, Table, Text
from geovce.sources.basis import Basis, describe
from geovce.validation.agreement import Agreement
from geovce.validation.kinds import ACCIDENTS
from geovce.validation.stored import stored_figures
from geovce.validation.studies import DEFAULT_MODEL

CONGESTED = "congested explosions"
FIRES = {"jet-fire": "jet fires", "pool-fire": "pool fires", "fireball": "fireballs"}
TESTED_ON = {
    CONGESTED: "Rigs of pipes up to 9 m wide",
    "jet explosions": "Hydrogen, by Multi-Energy",
    "jet clouds": "Hydrogen only",
    "dense clouds": "LNG on water; ammonia",
    "jet fires": "Natural gas; hydrogen",
    "pool fires": "LNG only",
    "fireballs": "LNG only, about 1 t",
}
LARGER_SETS = (
    "The rigs are few and small. Over a larger set, Xu, Worthington and Oke found Multi-Energy "
    "30 % under the measured overpressures on average, and Baker-Strehlow-Tang 63 % under."
)
COLUMNS = (
    Column("Model"),
    Column("Tested on"),
    Column("Readings", numeric=True),
    Column("Predicted over measured", numeric=True),
    Column("Within a factor of 2", numeric=True),
    Column("Under by more than 2", numeric=True),
    Column("Independent readings", numeric=True),
)


@dataclass(frozen=True)
class Cited:
    name: str
    kind: str
    agreement: Agreement
    independent: int
    """How many of its readings had no part in making the model."""


def accuracy(page: Page) -> Iterator[Block]:
    findings = page.findings
    rows = [
        (_sentence(own.name), TESTED_ON[own.kind], *own.agreement.cells(), str(own.independent))
        for own in cited(findings)
    ]
    note = (
        "From 'geovce validate', with default settings. The ratio is a geometric mean, and under 1 "
        "is the unsafe side. Readings that are not independent helped to make the model."
    )
    yield Table("The models of this study against experiment", COLUMNS, rows, note)
    if names := untested(findings):
        yield Text(f"Not compared with any experiment: {'; '.join(names)}.", caution=True)
    if _congested_models(findings):
        yield Text(LARGER_SETS)
    if _cloud_explodes(findings):
        found = stored_figures()[ACCIDENTS].agreement
        near, under = (round(found.count * s) for s in (found.within_factor_2, found.under_by_2))
        yield Text(
            f"Accidents are weak evidence. Texas City, Buncefield, Flixborough and Port Hudson "
            f"give {found.count} estimates: {near} within a factor of two of the default "
            f"prediction, and {under} more than twice it. The defaults foresee no detonation."
        )


def caution(page: Page) -> Iterator[str]:
    """One item for the conclusions."""
    if not (found := cited(page.findings)):
        return
    means = ", ".join(f"{own.agreement.geometric_mean:.1f} for {own.name}" for own in found)
    said = [f"Against published trials, the mean ratio of predicted to measured is {means}."]
    if low := [own.name for own in found if own.agreement.under_by_2]:
        said.append(f"For {' and '.join(low)}, some predictions are under half the measurement.")
    if _strength_is_chosen(page.findings):
        said.append("The trials do not test a blast strength that is chosen by judgement, as here.")
    yield " ".join(said)


def cited(findings: Findings) -> list[Cited]:
    """The figures for each model that gave this run a result."""
    figures, found = stored_figures(), []
    congested = figures[CONGESTED]
    by_model = {DEFAULT_MODEL: congested.agreement} | congested.other_models
    for model in _congested_models(findings):
        if model in by_model:
            name = f"{CONGESTED} by {model_title(model)}"
            found.append(Cited(name, CONGESTED, by_model[model], _independent(CONGESTED)))
    clouds, fires = _column(findings, "clouds", "model"), _column(findings, "fires", "hazard")
    used = {
        "jet explosions": _rests_on(findings, Basis.JET).any(),
        "jet clouds": clouds.str.contains("jet").any(),
        "dense clouds": clouds.str.contains("dense").any(),
        **{kind: (fires == hazard).any() for hazard, kind in FIRES.items()},
    }
    kinds = (kind for kind, is_used in used.items() if is_used)
    return found + [Cited(k, k, figures[k].agreement, _independent(k)) for k in kinds]


def untested(findings: Findings) -> list[str]:
    """What the run relied on that no trial has tested."""
    clouds, study = _column(findings, "clouds", "model"), findings.study
    kinds = study.tables["releases"]["kind"] if "releases" in study.tables else ()
    bursts = "burst" in study.settings.risk.hazards and "instantaneous" in kinds
    used = {
        "the blast of a cloud away from its source": _cloud_explodes(findings),
        "blast strengths that are chosen by judgement": _strength_is_chosen(findings),
        "TNT equivalence": "tnt" in findings.headline.get("models", ()),
        "the 3-D simulation": "simulation" in findings.headline,
        "clouds that are no heavier than air": clouds.str.contains("Gaussian").any(),
        "the build-up of gas in an enclosure": clouds.str.contains("enclosure").any(),
        "the cloud of an overfill": "overfill" in kinds,
        "the blast of a bursting vessel": bursts,
        "frequencies, ignition and harm": "risk" in findings.rasters,
    }
    return [name for name, is_used in used.items() if is_used]


def _congested_models(findings: Findings) -> list[str]:
    sources = findings.layers.get("sources")
    if sources is None or "regions" not in sources:
        return []
    return list(sources["model"][sources["regions"] != ""].unique())


def _cloud_explodes(findings: Findings) -> bool:
    return not _rests_on(findings, Basis.JET).all()


def _strength_is_chosen(findings: Findings) -> bool:
    """The trials' strengths are calculated from their obstacles."""
    return any(_rests_on(findings, basis).any() for basis in (Basis.GIVEN, Basis.MATRIX))


def _rests_on(findings: Findings, basis: Basis) -> pd.Series:
    return _column(findings, "sources", "basis").str.contains(describe(basis), regex=False)


def _column(findings: Findings, layer: str, field: str) -> pd.Series:
    """The distinct texts of a field; none where the run has no such layer."""
    frame = findings.layers.get(layer)
    texts = frame[field].dropna().unique() if frame is not None and field in frame else []
    return pd.Series(texts, dtype=str)


def _independent(kind: str) -> int:
    found = stored_figures()[kind].independent
    return found.count if found else 0


def _sentence(words: str) -> str:
    return words[0].upper() + words[1:]
