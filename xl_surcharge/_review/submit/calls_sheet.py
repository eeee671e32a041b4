"""The added sheet that tells a checker what each plain formula was: its call, its equation and its clause."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterator

from ..._functions import FUNCTIONS
from ..._functions.parameters import Number
from ..._workbook.showcase.equations import equation_of
from ..xlsx.draft import Draft
from ..xlsx.references import CellRange, mover
from ..xlsx.sheet import Formula
from .added_sheet import Bold, add_sheet
from .arguments import Method

SHEET_NAME = "Calls as typed"
_TITLE = "What the long formulas in this workbook stand for"
_ABOUT = (
    "Each call below was replaced by its equation, inside tests that turn bad input into an error. A block "
    "of cells is listed with the formula of its first, as it was when this copy was made. A step that "
    "repeats for each corner or wheel is given for the first. Angles are in radians, but in degrees for a "
    "coefficient K."
)
# With no style a cell cannot wrap, so lines are broken at these lengths.
_PROSE = 108
_FORMULA = re.compile(r".{1,80}(?:,|$)|.{80}")
_LOOK = (
    b'<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
    b'<sheetViews><sheetView showGridLines="0" workbookViewId="0"/></sheetViews>'
)
_SETUP = (
    b'<pageMargins left="0.7" right="0.5" top="0.6" bottom="0.8" header="0.3" footer="0.4"/>'
    b'<pageSetup orientation="portrait" fitToHeight="0"/>'
    b"<headerFooter><oddFooter>&amp;L&amp;F: &amp;A&amp;RPage &amp;P</oddFooter></headerFooter>"
)


class Converted:
    """The calls that became plain formulas. `as_typed` gives a formula without the add-in's link."""

    def __init__(self, as_typed: Callable[[str, CellRange], str]) -> None:
        self._as_typed = as_typed
        self._cells = defaultdict[Method, list[Formula]](list)
        self._others = defaultdict[Method, list[tuple[str, Formula]]](list)

    def add(self, place: object, formula: Formula, methods: tuple[Method, ...]) -> None:
        """`place` is the formula's own cells, or says which name or rule holds it."""
        for method in methods:
            if isinstance(place, CellRange):
                self._cells[method].append(formula)
            else:
                self._others[method].append((str(place), Formula(formula.text, formula.area)))

    def write(self, draft: Draft) -> str | None:
        """Adds the sheet, if there is anything to list, and returns its name."""
        rows: list[list[str | None]] = [[Bold(_TITLE)], *_wrapped(_ABOUT)]
        width = 16
        methods = dict.fromkeys([*self._cells, *self._others])
        for method in methods:
            rows += [[], *_described(method), [Bold("Where"), Bold("As typed")]]
            for place, formula in [*_blocks(self._cells[method]), *self._others[method]]:
                text = "=" + re.sub(r"\s*\n\s*", " ", self._as_typed(formula.text, formula.area))
                first, *rest = _FORMULA.findall(f"{{{text}}}" if formula.is_array else text)
                rows += [[place, first], *([None, line] for line in rest)]
                width = max(width, len(place) + 3)
        return add_sheet(draft, SHEET_NAME, rows, (width, 84), look=_LOOK, setup=_SETUP) if methods else None


def _wrapped(text: str, indent: int = 0) -> list[list[str | None]]:
    lines = textwrap.wrap(text, _PROSE, initial_indent=" " * indent, subsequent_indent=" " * 2 * indent)
    return [[line] for line in lines]


def _described(method: Method) -> Iterator[list[str | None]]:
    function = FUNCTIONS[method.function]
    words = ", ".join(f'{name} "{word}"' for name, word in method.words)
    yield [Bold(function.signature)]
    yield from _wrapped(function.summary)
    yield from _wrapped(f"Source: {function.source}." + (f" With {words}:" if words else ""))
    for equation in equation_of(function, dict(method.words)):
        yield from _wrapped(equation, 6)
    numbers = (one for one in function.parameters if isinstance(one, Number))
    yield from _wrapped(" ".join(f"{one.name}: {one.help}." for one in numbers))


def _blocks(formulas: list[Formula]) -> list[tuple[str, Formula]]:
    """Each rectangle that was filled with one formula, and the formula of its first cell."""
    # Moved to one corner of the sheet, all copies of a formula read alike.
    blocks = [(one.area, mover(one.text)(-one.area.top, -one.area.left), one) for one in formulas]
    for down, across in ((1, 0), (0, 1)):
        grown: list[tuple[CellRange, str, Formula]] = []
        # By where the next block would have to start, how long that side would be, and its formula.
        open_to: dict[tuple[CellRange, int, str], int] = {}
        for area, pattern, first in blocks:
            side = area.shape[down]
            at = open_to.pop((area.cell(0), side, pattern), len(grown))
            if at == len(grown):
                grown.append((area, pattern, first))
            else:
                grown[at] = (grown[at][0]._replace(bottom=area.bottom, right=area.right), *grown[at][1:])
            open_to[area.cell(down * area.shape[0], across * area.shape[1]), side, pattern] = at
        blocks = grown
    return [(str(area), first) for area, _, first in blocks]
