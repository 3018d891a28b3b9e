"""The report's sections, in order."""

from functools import partial
from pathlib import Path

from geovce.findings.findings import Findings
from geovce.forks import share_out
from geovce.outputs.naming import for_reading
from geovce.outputs.report import accuracy, conclusions, fires, record
from geovce.outputs.report.blocks import Page, Plot, Table
from geovce.outputs.report.templates import template
from geovce.outputs.selection import title_of
from geovce.version import __version__


def write_report(findings: Findings, path: Path, processes: int = 1) -> None:
    """A section with nothing to say is left out. So many ``processes`` may draw the plots."""
    from geovce.outputs.report import blast, risk, siting, uncertainty  # these bring in matplotlib

    page = Page(for_reading(findings))
    makers = {
        "Site plan": blast.site_plan,
        "Verdicts and siting": siting.verdicts,
        "Buildings, points and equipment": blast.buildings,
        "Simulation against the curves": blast.simulation,
        "Explosion sources": blast.sources,
        "Fires": fires.fires,
        "Risk": risk.risk,
        "Events and weather": risk.events,
        "Transects": blast.transects,
        "Land use": risk.land_use,
        "The models compared": uncertainty.models,
        "Uncertainty": uncertainty.uncertainty,
        "Each building that does not plainly pass": siting.building_pages,
        "Accuracy": accuracy.accuracy,
        "Assumptions": record.assumptions,
        "Warnings": record.warnings,
    }
    appendices = {"Settings and defaults": record.settings, "Inputs": record.inputs}
    sections = {
        title: [block for block in make(page) if not isinstance(block, Table) or block.rows]
        for title, make in (makers | appendices).items()
    }
    plots = [block for blocks in sections.values() for block in blocks if isinstance(block, Plot)]
    addresses = share_out([partial(getattr, plot, "address") for plot in plots], processes)
    for plot, address in zip(plots, addresses, strict=True):
        plot.address = address
    text = template("report.html").render(
        title=title_of(findings),
        version=__version__,
        summary=conclusions.summary(page),
        appendices=list(appendices),
        sections={title: blocks for title, blocks in sections.items() if blocks},
    )
    path.write_text(text, encoding="utf-8", errors="replace")
