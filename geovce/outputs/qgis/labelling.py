"""Which features QGIS names on the map, and at what scale."""

from pandas import DataFrame

from geovce.outputs.formatting import names_of
from geovce.outputs.naming import MOST_FAILING, SERIAL, unnamed, with_stand_ins, worth_a_label
from geovce.outputs.qgis.document import literal
from geovce.outputs.selection import needing_attention, with_verdict
from geovce.planning.verdict import FAILS

CLOSE = 1000
"""The scale, 1:N, from which minor labels are written."""
FEW = 20
LINE = 26
"""The characters after which a name goes on to another line."""


def name_expression(frame: DataFrame, minor: bool = False) -> str:
    """The name, or else the id; "" if the layer has neither.

    Minor or numerous ids wait for a closer look, unless their buildings need attention. Serial
    numbers are never written, and the worst buildings that have nothing else get their stand-ins.
    """
    if not (field := next((field for field in ("id", "scenario") if field in frame), "")):
        return ""
    text = f'"{field}"'
    if field == "id" and unnamed(frame).any():
        text = f'if(regexp_match("id", {literal(f"^{SERIAL}$")}), NULL, {text})'
    if minor or len(frame) > FEW:
        text = f"if(@map_scale < {CLOSE}, {text}, NULL)"
    if "verdict" in frame and "occupied" in frame:
        worst = worth_a_label(with_stand_ins(frame))
        worst = worst[needing_attention(worst)].head(FEW)
        pairs = zip(worst["id"], names_of(worst), strict=True)
        if cases := " ".join(f'WHEN "id" = {literal(k)} THEN {literal(v)}' for k, v in pairs):
            text = f"CASE {cases} ELSE {text} END"
    if "name" in frame:
        text = f"coalesce(nullif(\"name\", ''), {text})"
    return f"wordwrap({text}, {LINE})"


def urgent_expression(frame: DataFrame) -> str:
    """True of the worst few buildings that fail; "" if none does."""
    worst = worth_a_label(frame)
    ids = worst["id"][with_verdict(worst, FAILS)].head(MOST_FAILING)
    return f'"id" IN ({", ".join(map(literal, ids))})' if len(ids) else ""
