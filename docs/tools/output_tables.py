"""Run this to rewrite the tables of docs/outputs.md from the glossary."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from geovce.findings.glossary import describe
from geovce.findings.products import PRODUCTS
from geovce.findings.terms import RASTERS

PAGE = Path(__file__).resolve().parents[1] / "outputs.md"
MARK = "<!-- Below this line, docs/tools/output_tables.py writes the page. -->\n"
MODELS = ("sources", "points")
"""The layers that are given in full, and whose fields others share."""
MANY = 8


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def _rows(name: str) -> list[tuple[str, str, str]]:
    terms = {field: describe(field, name) for field in PRODUCTS[name].fields.split()}
    return [(f"`{field}`", t.unit, f"{t.title}. {t.meaning}") for field, t in terms.items()]


def _product(name: str) -> str:
    """Many fields that are those of a layer above are only named."""
    product, rows = PRODUCTS[name], _rows(name)
    shape = f" ({product.geometry})" if product.geometry else ""
    parts = [f"### `{name}`{shape}", product.meaning]
    for model in MODELS:
        shared = [row for row in rows if row in _rows(model)]
        if name not in MODELS and len(shared) >= MANY:
            names = ", ".join(row[0] for row in shared)
            parts.append(f"As in [`{model}`](#{model}-{PRODUCTS[model].geometry}): {names}.")
            rows = [row for row in rows if row not in shared]
    return "\n\n".join(parts + [_table(("field", "unit", "meaning"), rows)] * bool(rows))


def page() -> str:
    """The page as it should be."""
    rasters = [(f"`{name}.tif`", unit, meaning) for name, (_, unit, meaning) in RASTERS.items()]
    parts = [
        PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK + "\n## Rasters",
        _table(("file", "unit", "meaning"), rasters),
        "## Layers",
        *(_product(name) for name, product in PRODUCTS.items() if product.geometry),
        "## Tables",
        *(_product(name) for name, product in PRODUCTS.items() if not product.geometry),
    ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
