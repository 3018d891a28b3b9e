"""Sheets of plain values as an .xlsx file (ECMA-376, SpreadsheetML).

The XML is written as text, which is ten times as quick as a library with an object for each cell.
No cell is ever a formula.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from html import escape
from numbers import Integral, Real
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import pandas as pd

from geovce.outputs.formatting import storable

LONGEST_TEXT, LONGEST_NAME = 32_767, 31  # Excel's limits for a cell and for a sheet's name
_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats"


class Look(IntEnum):
    PLAIN = 0
    BOLD = 1
    TITLE = 2
    HEADING = 3
    WRAPPED = 4


_FONTS = ((False, 11), (True, 11), (True, 14))
"""Whether each is bold, and its size."""
_FILLS = (
    '<patternFill patternType="none"/>',
    '<patternFill patternType="gray125"/>',  # Excel reserves the first two
    '<patternFill patternType="solid"><fgColor rgb="FFE3EEF5"/></patternFill>',
)
_FORMATS = {
    Look.PLAIN: (0, 0, ""),
    Look.BOLD: (1, 0, ""),
    Look.TITLE: (2, 0, ""),
    Look.HEADING: (1, 2, ""),
    Look.WRAPPED: (0, 0, '<alignment vertical="top" wrapText="1"/>'),
}
"""Each look's font, fill and alignment."""


class Styled(NamedTuple):
    value: Any
    look: Look


@dataclass(frozen=True)
class Sheet:
    name: str
    widths: Sequence[int]
    """Of each column, in letters."""
    rows: Iterable[Sequence[Any]]
    """Numbers, truths and texts, each of which may be ``Styled``. None and NaN are blank."""
    frozen: tuple[int, int] = (0, 0)
    """How many rows and columns stay in view."""
    filtered: tuple[int, int] | None = None
    """How many rows and columns a filter covers, with its headings."""


def write_xlsx(path: Path, sheets: Sequence[Sheet]) -> None:
    pages = [f"worksheets/sheet{number}.xml" for number in range(1, len(sheets) + 1)]
    parts = [*((page, "worksheet") for page in pages), ("styles.xml", "styles")]
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=2) as book:
        book.writestr("[Content_Types].xml", _content_types(parts))
        book.writestr("_rels/.rels", _relations([("xl/workbook.xml", "officeDocument")]))
        book.writestr("xl/workbook.xml", _workbook(sheets))
        book.writestr("xl/_rels/workbook.xml.rels", _relations(parts))
        book.writestr("xl/styles.xml", _styles())
        for page, sheet in zip(pages, sheets, strict=True):
            book.writestr(f"xl/{page}", "".join(_worksheet(sheet)))


def _letters(column: int) -> str:
    """A for column 0, and AA for column 26."""
    before, last = divmod(column, 26)
    return (_letters(before - 1) if before else "") + chr(ord("A") + last)


def _content_types(parts: list[tuple[str, str]]) -> str:
    listed = "".join(
        f'<Override PartName="/xl/{name}" '
        f'ContentType="{_TYPES}-officedocument.spreadsheetml.{kind}+xml"/>'
        for name, kind in (("workbook.xml", "sheet.main"), *parts)
    )
    return (
        f'{_XML}<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{_TYPES}-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{listed}</Types>'
    )


def _relations(parts: list[tuple[str, str]]) -> str:
    listed = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{name}"/>'
        for number, (name, kind) in enumerate(parts, start=1)
    )
    scheme = f"{_SCHEMAS}/package/2006/relationships"
    return f'{_XML}<Relationships xmlns="{scheme}">{listed}</Relationships>'


def _workbook(sheets: Sequence[Sheet]) -> str:
    listed = filters = ""
    for k, sheet in enumerate(sheets):
        name = re.sub(r"[^\w ]", "_", sheet.name)[:LONGEST_NAME]
        listed += f'<sheet name="{name}" sheetId="{k + 1}" r:id="rId{k + 1}"/>'
        if sheet.filtered:
            rows, columns = sheet.filtered
            filters += (
                f'<definedName name="_xlnm._FilterDatabase" localSheetId="{k}" hidden="1">'
                f"'{name}'!$A$1:${_letters(columns - 1)}${rows}</definedName>"
            )
    return (
        f'{_XML}<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{listed}</sheets>"
        f"{f'<definedNames>{filters}</definedNames>' if filters else ''}</workbook>"
    )


def _styles() -> str:
    """Each look comes twice: the second keeps a text from becoming a formula when it is edited."""

    def group(tag: str, items: Sequence[str]) -> str:
        return f'<{tag} count="{len(items)}">{"".join(items)}</{tag}>'

    fonts = [
        f'<font>{"<b/>" * bold}<sz val="{size}"/><name val="Calibri"/><family val="2"/></font>'
        for bold, size in _FONTS
    ]
    formats = [
        f'<xf numFmtId="0" fontId="{font}" fillId="{fill}" borderId="0" xfId="0" '
        f'quotePrefix="{quoted}" applyFont="1" applyFill="1" applyAlignment="1">{alignment}</xf>'
        for font, fill, alignment in (_FORMATS[look] for look in Look)
        for quoted in (0, 1)
    ]
    groups = (
        group("fonts", fonts),
        group("fills", [f"<fill>{pattern}</fill>" for pattern in _FILLS]),
        group("borders", ["<border><left/><right/><top/><bottom/><diagonal/></border>"]),
        group("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
        group("cellXfs", formats),
        group("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    )
    return f'{_XML}<styleSheet xmlns="{_MAIN}">{"".join(groups)}</styleSheet>'


def _worksheet(sheet: Sheet) -> Iterator[str]:
    rows = list(sheet.rows)
    letters = [_letters(k) for k in range(max(map(len, rows), default=0) or 1)]
    yield f'{_XML}<worksheet xmlns="{_MAIN}"><dimension ref="A1:{letters[-1]}{len(rows) or 1}"/>'
    yield f'<sheetViews><sheetView workbookViewId="0">{_pane(*sheet.frozen)}</sheetView>'
    yield "</sheetViews>"
    if sheet.widths:
        yield "<cols>"
        for k, width in enumerate(sheet.widths, start=1):
            yield f'<col min="{k}" max="{k}" width="{width}" customWidth="1"/>'
        yield "</cols>"
    yield "<sheetData>"
    for number, row in enumerate(rows, start=1):
        cells = [
            f'<c r="{letter}{number}"{content}</c>'
            for letter, content in zip(letters, map(_content, row), strict=False)
            if content
        ]
        yield f'<row r="{number}">{"".join(cells)}</row>'
    yield "</sheetData>"
    if sheet.filtered:
        yield f'<autoFilter ref="A1:{_letters(sheet.filtered[1] - 1)}{sheet.filtered[0]}"/>'
    yield "</worksheet>"


def _pane(rows: int, columns: int) -> str:
    if not rows:
        return ""
    split, active = (f'xSplit="{columns}" ', "bottomRight") if columns else ("", "bottomLeft")
    return (
        f'<pane {split}ySplit="{rows}" topLeftCell="{_letters(columns)}{rows + 1}" '
        f'activePane="{active}" state="frozen"/>'
    )


def _content(value: Any, look: Look = Look.PLAIN) -> str:
    """What follows a cell's address in its tag; empty for a blank."""
    style = f' s="{2 * look}"' if look else ""
    if isinstance(value, float):
        return f"{style}><v>{value:.16g}</v>" if math.isfinite(value) else ""
    if isinstance(value, str):
        return _text(value, look) if value else ""
    if isinstance(value, Styled):
        return _content(*value)
    if isinstance(value, bool | np.bool_):
        return f'{style} t="b"><v>{int(value)}</v>'
    if isinstance(value, Integral):
        return f"{style}><v>{value}</v>"
    if isinstance(value, Real):
        return _content(float(value), look)
    return "" if pd.isna(value) else _text(str(value), look)


def _text(text: str, look: Look) -> str:
    """Text stays text, though it starts with = or reads #N/A, and even after it is edited."""
    style = 2 * look + text.lstrip().startswith(("=", "+", "-", "@"))
    words = escape(storable(text)[:LONGEST_TEXT], quote=False).replace("\r", "&#13;")
    return f' s="{style}" t="inlineStr"><is><t xml:space="preserve">{words}</t></is>'
