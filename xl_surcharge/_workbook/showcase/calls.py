"""Cells that call our functions, stored with the core's results and marked as Excel marks such calls."""

import re
from typing import Any, NamedTuple

import numpy as np

from ..._files.package import pack, unpack
from ..._formulas.expression import Expr, call, literal
from ..._functions import FUNCTIONS
from ..sheet import Sheet
from ..styles import Style

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_DYNAMIC = "http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray"
_FLAGS = (
    "copy pasteAll pasteValues merge splitFirst rowColShift clearFormats clearComments assign coerce cellMeta"
)
# It says that a cell with cm="1" spills, and is no array formula of the older kind.
_METADATA = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    f'<metadata xmlns="{_MAIN}" xmlns:xda="{_DYNAMIC}"><metadataTypes count="1">'
    '<metadataType name="XLDAPR" minSupportedVersion="120000" '
    + " ".join(f'{flag}="1"' for flag in _FLAGS.split())
    + '/></metadataTypes><futureMetadata name="XLDAPR" count="1"><bk><extLst>'
    '<ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">'
    '<xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata>'
    '<cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>'
)
_METADATA_TYPE = (
    b'<Override PartName="/xl/metadata.xml" '
    b'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml"/>'
)
_METADATA_LINK = (
    b'<Relationship Id="rIdMetadata" Target="metadata.xml" '
    b'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/sheetMetadata"/>'
)


class Known(NamedTuple):
    """A part of a formula, and its value."""

    text: str
    value: Any


def called(name: str, *arguments: Known) -> Known:
    text = call(name, *(Expr(one.text) for one in arguments)).text
    return Known(text, FUNCTIONS[name](*(one.value for one in arguments)))


class Calls:
    def __init__(self) -> None:
        # Each call's sheet, and the cells that it fills.
        self._filled: list[tuple[Sheet, str]] = []

    def put(self, sheet: Sheet, row: int, column: int, formula: Known, style: Style) -> None:
        values = np.atleast_2d(formula.value)
        sheet.put(row, column, literal(values[0, 0]), style, addin_call=Expr(formula.text))
        for (down, across), value in list(np.ndenumerate(values))[1:]:
            sheet.put(row + down, column + across, value, style)
        cells = sheet.range(row, column, *values.shape) if values.size > 1 else sheet.cell(row, column)
        self._filled.append((sheet, sheet.address(cells)))

    def marked(self, content: bytes) -> bytes:
        """The saved workbook. Without the marks Excel would show an @ before each call, and spill none."""
        parts = unpack(content)
        for sheet, cells in self._filled:
            path = sheet.worksheet.path.lstrip("/")
            first = cells.partition(":")[0]
            parts[path] = re.sub(
                f'(<c r="{first}"[^>]*)><f>'.encode(),
                rf'\1 cm="1"><f t="array" ref="{cells}">'.encode(),
                parts[path],
            )
        parts["xl/metadata.xml"] = _METADATA.encode()
        for path, end, entry in (
            ("[Content_Types].xml", b"</Types>", _METADATA_TYPE),
            ("xl/_rels/workbook.xml.rels", b"</Relationships>", _METADATA_LINK),
        ):
            parts[path] = parts[path].replace(end, entry + end)
        return pack(parts)
