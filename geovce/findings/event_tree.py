"""The tables ``events``, a row for each delayed ignition, ``event_tree`` and ``outcomes``."""

import numpy as np
import pandas as pd

from geovce.arrays import Array, Table, take
from geovce.effects.fires import HAZARD_OF_FLAME
from geovce.events.table import Branch
from geovce.events.tree import EventTree
from geovce.findings.geoframes import weather_columns, words
from geovce.risk.assessment import Risk
from geovce.site import Site
from geovce.spill import batches
from geovce.study.settings import HAZARDS


def event_tables(site: Site, tree: EventTree, risks: dict[str, Risk]) -> dict[str, pd.DataFrame]:
    branches = _branch_frequencies(site, tree, risks)
    happens = (tree.events.frequency > 0) & (tree.events.branch == Branch.DELAYED)
    events, leaks = tree.events.take(happens), tree.scenario_frequency
    listed = {"scenario": tree.names[events.scenario], **weather_columns(events)}
    listed["frequency_per_year"] = events.frequency
    listed |= {f"{name}_per_year": often[happens] for name, often in branches.items()}
    direct = [tree.initiations[k].direct_ignition for k in range(len(leaks))]
    shares = {"direct_ignition": np.array(direct, dtype=float)}
    for name, often in branches.items():
        total = np.bincount(events.scenario, often[happens], minlength=len(leaks))
        shares[name] = total / np.where(leaks > 0, leaks, np.inf)
    shares["no_ignition"] = np.maximum(1 - sum(shares.values()), 0)
    table = pd.DataFrame({"scenario": tree.names, "frequency_per_year": leaks, **shares})
    return {
        "event_tree": table[~np.isnan(leaks)].reset_index(drop=True),
        "outcomes": _outcome_table(tree, branches["explosion"] + branches["detonation"]),
        "events": pd.DataFrame(listed),
    }


def _outcome_table(tree: EventTree, blasts: Array) -> pd.DataFrame:
    """Each scenario's events, gathered by all that happens in them.

    ``blasts`` is how often each event's cloud explodes.
    """
    events, alight = tree.events, tree.fires.burning
    bit = {name: 1 << k for k, name in enumerate(HAZARDS)}
    happens = np.isin(events.scenario, tree.burst_scenario) * bit["burst"]
    happens |= events.clouded * bit["flash-fire"]
    flames = np.array([bit[HAZARD_OF_FLAME[type(one)]] for one in tree.fires.flames], np.int64)
    np.bitwise_or.at(happens, alight.event, flames[alight.flame])
    late = events.branch == Branch.DELAYED
    ignition = np.where(events.branch == Branch.UNLIT, 2, late)
    keys, sums = ["scenario", "ignition", "hazards"], []
    for own in batches(len(events)):
        columns = {
            "scenario": np.tile(events.scenario[own], 2),
            "ignition": np.tile(ignition[own], 2),
            "hazards": np.append(happens[own], happens[own] | bit["explosion"]),
            "frequency_per_year": np.append(events.frequency[own] - blasts[own], blasts[own]),
        }
        rows = pd.DataFrame(take(columns, columns["frequency_per_year"] > 0))
        sums.append(rows.groupby(keys, as_index=False).sum())
    table = pd.concat(sums).groupby(keys, as_index=False).sum()
    return table.assign(
        scenario=tree.names[table["scenario"]],
        ignition=np.array(["direct", "delayed", "none"], dtype=object)[table["ignition"]],
        hazards=words(
            table["hazards"].to_numpy(), lambda key: "+".join(n for n in bit if key & bit[n])
        ),
    )


def _branch_frequencies(site: Site, tree: EventTree, risks: dict[str, Risk]) -> Table:
    """How often each event ends in a flash fire alone, a deflagration or a detonation."""
    ignited = tree.events.frequency
    blown, exploding = np.zeros(len(ignited)), np.zeros(len(ignited), dtype=bool)
    for risk in risks.values():
        outcomes = risk.blasts.outcomes
        detonations = outcomes.take(outcomes.detonation)
        np.maximum.at(blown, detonations.event, detonations.frequency)
        exploding[outcomes.event] = True
    explosions = ignited * site.settings.risk.explosion_probability * exploding
    return {
        "flash_fire": ignited - explosions,
        "explosion": np.maximum(explosions - blown, 0),
        "detonation": blown,
    }
