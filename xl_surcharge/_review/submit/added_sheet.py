"""A sheet of text that `submit` adds to a copy. It uses no style, so that the styles part needs no edit."""

from collections.abc import Sequence
from itertools import count

from ..xlsx.cell_edits import written_cell
from ..xlsx.draft import Draft
from ..xlsx.markup import cell_text
from ..xlsx.references import address
from ..xlsx.values import Scalar

_BOLD_CELL = (
    b'<c r="%b" t="inlineStr"><is><r><rPr><b/><sz val="11"/><rFont val="Calibri"/></rPr>'
    b"<t>%b</t></r></is></c>"
)
_WIDEST = 255


class Bold(str):
    """A heading."""


def add_sheet(
    draft: Draft,
    wanted: str,
    rows: Sequence[Sequence[Scalar]],
    widths: Sequence[int],
    *,
    look: bytes,
    setup: bytes,
) -> str:
    """Returns its name. `look` is the XML of its tab and rows, and `setup` that of its printed page."""
    names = (wanted if number == 1 else f"{wanted} {number}" for number in count(1))
    name = next(name for name in names if not draft.book.sheet(name))
    content = [look, b"<cols>"]
    for column, width in enumerate(widths, 1):
        content.append(
            b'<col min="%d" max="%d" width="%d" customWidth="1"/>' % (column, column, min(width, _WIDEST))
        )
    content.append(b"</cols><sheetData>")
    for row, line in enumerate(rows, 1):
        cells = (_cell(row, column, value) for column, value in enumerate(line, 1) if value is not None)
        content.append(b'<row r="%d">%b</row>' % (row, b"".join(cells)))
    draft.add_sheet(name, b"".join([*content, b"</sheetData>", setup]))
    return name


def _cell(row: int, column: int, value: Scalar) -> bytes:
    if isinstance(value, Bold):
        return _BOLD_CELL % (address(row, column).encode(), cell_text(value))
    return written_cell(row, column, value)
