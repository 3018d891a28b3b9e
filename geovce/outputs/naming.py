"""What a reader calls each feature, and which features earn a label on a plan."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from os.path import commonprefix

import numpy as np
from pandas import DataFrame

from geovce.errors import some
from geovce.findings.findings import Findings
from geovce.outputs.formatting import counted, names_of
from geovce.outputs.selection import by_verdict, needing_attention, with_verdict
from geovce.planning.verdict import FAILS

UNNAMED = "Unnamed"
MOST_FAILING, MOST_DOUBTFUL = 8, 3
"""How many of the unnamed get a label: if they fail, and if they only do not plainly pass."""
SERIAL = r"(?:(?:way|relation|node)/|[wrn])?\d{6,}"


def unnamed(places: DataFrame) -> np.ndarray:
    """Which have no name but a database's serial number, such as OpenStreetMap's."""
    ids = places["id"].astype(str)
    pairs = zip(names_of(places), ids, strict=True)
    bare = np.array([name == own or name.startswith(f"{UNNAMED} ") for name, own in pairs], bool)
    return bare & ids.str.fullmatch(SERIAL).to_numpy(dtype=bool)


def with_stand_ins(buildings: DataFrame) -> DataFrame:
    """The unnamed that need attention are "Unnamed 1" and so on, from the worst.

    The others, which no plan labels, are "Unnamed" with their id.
    """
    ranked = by_verdict(buildings.reset_index(drop=True))
    if not len(bare := ranked[unnamed(ranked)]):
        return buildings
    names = np.array(buildings.get("name", [""] * len(buildings)), dtype=object)
    rows = enumerate(zip(bare["id"], needing_attention(bare), strict=True), start=1)
    names[bare.index] = [f"{UNNAMED} {k if urgent else f'({key})'}" for k, (key, urgent) in rows]
    return buildings.assign(name=names)


def for_reading(findings: Findings) -> Findings:
    """The same results, with stand-ins for the buildings' missing names."""
    if (buildings := findings.layers.get("buildings")) is None:
        return findings
    return replace(findings, layers=findings.layers | {"buildings": with_stand_ins(buildings)})


def listed(places: DataFrame) -> str:
    """For a sentence: the first few names, and a count of those that have none."""
    bare = unnamed(places)
    if bare.sum() <= 1 or len(places) <= 5:
        return some(names_of(places))
    rest = f"{counted(int(bare.sum()), 'building')} with no name"
    return rest if bare.all() else f"{some(names_of(places[~bare]))}; and {rest}"


def by_name(text: str, places: DataFrame | None) -> str:
    """The text, with the name of each of these places for its serial number."""
    names = {} if places is None else dict(zip(places["id"], names_of(places), strict=True))
    return re.sub(rf"\b{SERIAL}\b", lambda found: names.get(found[0], found[0]), text)


def worth_a_label(places: DataFrame) -> DataFrame:
    """Most important first: what needs attention, the occupied, and then the rest.

    Of the unnamed, only the worst few are kept.
    """
    ranked = by_verdict(places)
    bare = unnamed(ranked)
    most = np.where(with_verdict(ranked, FAILS), MOST_FAILING, MOST_DOUBTFUL)
    return ranked[~bare | ((np.cumsum(bare) <= most) & needing_attention(ranked))]


def shortened(names: Iterable[object], longest: int = 26) -> list[str]:
    """Each on one short line, cut in the middle. Names that differ never come out alike."""
    whole = [" ".join(str(name).split()) for name in names]
    labels = {name: _cut(name, longest) for name in whole}
    head = longest // 3
    for alike in _alike(labels):
        shared = commonprefix(alike)  # noqa: RUF071
        start = max(head, shared.rfind(" ") + 1, len(shared) - 8)
        labels |= {name: _cut(f"{name[:head]}…{name[start:]}", longest + head) for name in alike}
    labels |= {name: name for alike in _alike(labels) for name in alike}
    return [labels[name] for name in whole]


def _cut(words: str, longest: int) -> str:
    """Between words, where that costs only a few letters."""
    if len(words) <= longest:
        return words
    tail = longest // 3
    start, end = words[: longest - tail], words[-tail - 1 :]
    start = re.sub(r" \S{0,5}$|.$", "", start, count=1)
    end = re.sub(r"^\S{0,5} |^.", "", end, count=1)
    return f"{start}…{end}"


def _alike(labels: dict[str, str]) -> list[list[str]]:
    """The sets of names that share a label."""
    shared = [label for label, count in Counter(labels.values()).items() if count > 1]
    return [[name for name, own in labels.items() if own == label] for label in shared]
