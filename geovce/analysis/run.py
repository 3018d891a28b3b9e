"""The main job: a study to its findings."""

from geovce.analysis.extent import choose_grid, grid_for
from geovce.analysis.fitness import all_warnings, checked
from geovce.analysis.near_source import warn_near_cam_sources, warn_near_centres
from geovce.analysis.resolution import warn_of_coarse_grid
from geovce.analysis.review import review
from geovce.analysis.workers import start_workers
from geovce.effects.hazards import find_hazards
from geovce.effects.places import Places
from geovce.effects.radiation import Radiation, glows, radiation_raster
from geovce.effects.sweeps import each_swept
from geovce.effects.worst_case import worst_case
from geovce.errors import Notes
from geovce.events.tree import EVENTS_PER_CHUNK, grow_event_tree
from geovce.findings.assembly import Computed, assemble
from geovce.findings.findings import Findings
from geovce.findings.risk import risk_rasters
from geovce.findings.sources import list_sources
from geovce.planning.buildings import judge_buildings
from geovce.planning.siting import Ground, siting_areas
from geovce.planning.threats import Threats
from geovce.planning.zones import find_zones
from geovce.risk.assessment import assess_risk
from geovce.risk.place_results import results_at_places
from geovce.site import Site
from geovce.spill import let_go
from geovce.study import Study
from geovce.tasks import Progress, Workers


def analyse(
    study: Study,
    samples: int = 0,
    seed: int = 0,
    scheduler: str | None = None,
    progress: Progress | None = None,
    threads: int | None = None,
    chunk: int = EVENTS_PER_CHUNK,
) -> Findings:
    """Raises ``InputError`` for bad input. The workers and chunk change it only by rounding."""
    with checked(study) as (site, notes):
        if samples:
            from geovce.analysis.sampling import add_samples, check_samples

            check_samples(study, samples, seed)
        if site.settings.grid.bounds:
            choose_grid(site, [])  # refuses one that is too large, before the long work
        with start_workers(scheduler, threads, progress) as workers:
            done = compute(site, workers.during("", 0, 0.1 if samples else 0.9), notes, chunk)
            findings = assemble(site, done, notes, workers.apart().mapper)
            if samples:
                shown = {
                    m: own.rows[~done.tree.sources[m].part[own.rows]]
                    for m, own in done.listed.items()
                }
                plain = site, done.tree, done.places, shown
                add_samples(findings, *plain, (samples, seed), workers.during("", 0.1, 0.9))
        findings.warnings = all_warnings(site, notes) + findings.warnings
        return findings


def compute(site: Site, workers: Workers, notes: Notes, chunk: int = EVENTS_PER_CHUNK) -> Computed:
    """The steps of a run, in order."""
    growing = workers.during("Clouds and sources", 0, 0.3).apart()
    tree = grow_event_tree(site, growing, chunk, sifter=workers.mapper)
    review(site, tree, notes)
    let_go()
    hazards = find_hazards(site, tree)
    let_go()
    fires = glows(each_swept(tree.fires))
    grid = grid_for(site, tree, hazards, fires)
    places = Places(site, grid.cell)
    worst = worst_case(tree, grid, workers.during("Blast on the grid", 0.3, 0.4))
    radiation = Radiation(fires, radiation_raster(fires, grid)) if fires else None
    risks = assess_risk(site, tree, hazards, places, grid, workers.during("", 0.4, 0.85), notes)
    loading = workers.during("Loads on points and buildings", 0.85, 0.92)
    results = results_at_places(site, tree, places, risks, loading.mapper, loading.apart().mapper)
    workers.during("Contours", 0.92, 0.97)
    rasters = risk_rasters(risks)
    zoning = find_zones(site, tree, hazards, grid, rasters.get("risk"), results, notes)
    threats = Threats(site, tree, hazards, risks, radiation)
    buildings = judge_buildings(threats, places, results.get("buildings"), loading.mapper, notes)
    siting = siting_areas(Ground(threats, grid, worst.rasters, loading.mapper), buildings)
    warn_of_coarse_grid(site, tree, grid, rasters.get("risk"), notes)
    warn_near_cam_sources(site, tree, places, results, notes)
    warn_near_centres(site, results, notes)
    listed = list_sources(tree, worst, results, notes)
    return Computed(
        tree,
        grid,
        places,
        worst,
        risks,
        results,
        zoning,
        buildings,
        siting,
        listed,
        radiation,
        threats,
    )
