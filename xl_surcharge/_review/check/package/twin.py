"""A package of the current format against its twin, made afresh from the inputs that it holds now.

The twin's results are held to the core as it is written, so a formula that equals the twin's needs no trial.
"""

import re
from collections.abc import Iterator
from functools import cache, cached_property

from ...._files import progress
from ...calls import Calls
from ...engine.recalculation import Recalculation
from ...spelling import meaning
from ...submit.arguments import NoPlainForm
from ...submit.rewrite import Rewriter
from ...xlsx.book import SavedBook
from ...xlsx.dependence import areas_read
from ...xlsx.references import CellRange, Position, area_of, cell_area
from ...xlsx.sheet import Formula, SavedSheet
from ...xlsx.values import Scalar, agree, shown
from ..findings import difference, excerpt
from .opened import Opened
from .page import Chart, charts_on, conditional_formats

_CELL = r"\$?[A-W]?[A-Z]{1,2}\$?[1-9][0-9]{0,5}\b"
_REFERENCE = re.compile(rf"(?<![\w$])({_CELL}(?::{_CELL})?)")


def sheets_of_twin(book: SavedBook, twin: SavedBook) -> dict[str, SavedSheet | None]:
    """The package's sheet for each of the twin's. A renamed one is known by a name, or by its labels."""
    found = {sheet.name: book.sheet(sheet.name) for sheet in twin.sheets.values()}
    for scope, name in twin.names:
        ours = twin.named(name)
        theirs = book.named(name)
        if not scope and ours and theirs and not (found[ours.sheet] or twin.sheet(theirs.sheet)):
            found[ours.sheet] = book.sheet_of(theirs)
    for sheet in (sheet for sheet in twin.sheets.values() if not found[sheet.name]):
        labels = {item for item in sheet.values.items() if item[0] not in sheet.formula_at}
        others = (other for other in book.sheets.values() if other not in found.values())
        like = (other for other in others if 2 * len(labels & other.values.items()) > len(labels))
        found[sheet.name] = next(like, None)
    return found


class Twin:
    def __init__(self, package: Opened, twin: SavedBook) -> None:
        self._package = package
        self._calls = package.calls
        self._twin = twin
        self._renamed = {sheet.name.lower(): title.lower() for title, sheet in package.sheets.items()}
        self._expected = package.results(self.value)
        self._sides = {one.cell: one.safe_side for one in self._expected}
        # Formulas that are the twin's, but store something else.
        self._suspects: list[Formula] = []
        self._added: list[CellRange] = []
        # Pairs of formulas, less their references, that were found to differ only in spelling.
        self._spelled_alike: set[tuple[str, ...]] = set()

    def value(self, cell: CellRange) -> Scalar:
        """The value that the twin has in place of a cell of the package."""
        sheet = self._twin.sheet(self._renamed.get(cell.sheet.lower(), ""))
        return sheet.values.get(cell.corner) if sheet else None

    def shows(self, title: str) -> bool:
        return not self._twin.sheets[title.lower()].is_hidden

    def charts(self, title: str) -> list[Chart]:
        sheets = self._package.sheets
        charts = charts_on(self._twin, self._twin.sheets[title.lower()])
        return [[area and area._replace(sheet=sheets[area.sheet].name) for area in one] for one in charts]

    def gave_format(self, title: str, at: Position, number_format: str) -> bool:
        sheet = self._twin.sheets[title.lower()]
        return number_format == sheet.formats.get(at) or any(
            code == number_format and area.holds(*at) for area, code in conditional_formats(self._twin, sheet)
        )

    def compare(self) -> None:
        package = self._package
        package.findings.differences += self._changed_names()
        for title, sheet in package.sheets.items():
            progress.report(f"Comparing sheet {sheet.name}")
            twin = self._twin.sheets[title.lower()]
            if sheet is twin:
                self._take_as_agreed(sheet)
                continue
            for changes in self._changes(sheet, twin):
                package.tell(changes)
        if self._suspects and not package.lacked_addin:
            # The twin spells inputs its own way, "yes" for "Y", and some cells repeat what was typed.
            cells = Recalculation(self._calls, self._suspects)
            package.tell(package.stale(cells, self._suspects, self._expected))
        package.tell(package.wrongly_stored(self._expected))
        package.tell(self._added_cells_that_count())

    def edited_cells(self) -> Iterator[CellRange]:
        """Those that hold something else than an input or what was written. Stored results do not count."""
        for title, sheet in self._package.sheets.items():
            twin = self._twin.sheets[title.lower()]
            for changes in self._changes(sheet, twin) if sheet is not twin else ():
                yield from (cell for cell, _ in changes)
        yield from self._added

    def _changes(self, sheet: SavedSheet, twin: SavedSheet) -> Iterator[Iterator[tuple[CellRange, str]]]:
        return (
            find(sheet, twin) for find in (self._changed_formulas, self._changed_constants, self._additions)
        )

    def _take_as_agreed(self, sheet: SavedSheet) -> None:
        """Count every cell as right on a sheet that is the twin's, byte for byte."""
        package = self._package
        inputs = {cell.corner for cell in package.inputs if cell.sheet == sheet.name}
        package.formulas.update(sheet.formulas)
        constants = sheet.values.keys() - sheet.formula_at.keys() - inputs
        package.findings.agreed += len(sheet.formula_at) + len(constants)

    def _changed_names(self) -> Iterator[str]:
        """Report names that were deleted or changed. A sheet's own, such as a print area, are the user's."""
        names = self._package.book.names
        own = {key: name for (sheet, key), name in self._twin.names.items() if not sheet}
        yield from (
            f"The name {name.name}: it was deleted" for key, name in own.items() if ("", key) not in names
        )
        for (sheet, key), found in names.items():
            if key in own and (not sheet or sheet in self._renamed):
                right = own[key].formula
                if meaning(found.formula, "", renamed=self._renamed) != meaning(right, ""):
                    where = f"on sheet {found.sheet} " if sheet else ""
                    yield f"The name {found.name}: {where}it refers to {found.formula}, but should be {right}"

    def _changed_formulas(self, sheet: SavedSheet, twin: SavedSheet) -> Iterator[tuple[CellRange, str]]:
        findings = self._package.findings
        for right in twin.formulas:
            at = right.area.corner
            found = sheet.formula_at.get(at)
            stored = sheet.values.get(at)
            if found:
                self._package.formulas.add(found)
            if found and self._is_same(found, right):
                cells = found.area.positions() if stored is not None else ()
                if all(agree(sheet.values.get(at, ""), twin.values.get(at, "")) for at in cells):
                    findings.agreed += found.area.size
                else:
                    self._suspects.append(found)
                continue
            cell = cell_area(sheet.name, *at)
            if found:
                told = f"the formula was changed to {_brief(found, right)} from {_brief(right, found)}"
            else:
                told = "the formula was " + ("deleted" if stored is None else "overwritten with a value")
            yield cell, told + ("" if stored in (None, "") else f"; {self._difference(stored, cell)}")

    def _is_same(self, found: Formula, right: Formula) -> bool:
        if found.area[1:] != right.area[1:]:
            return False
        if self._package.job.uses_addin and self._calls.may_call(found.written):
            return self._means_the_same(found, right)
        if found.written == right.written and _origin(found) == _origin(right):
            return True
        if found.text == right.text:
            return True
        # A formula that is filled down is respelled alike in every row, and reading each would take long.
        theirs, ours = _REFERENCE.split(found.text), _REFERENCE.split(right.text)
        if theirs[1::2] != ours[1::2]:
            return self._means_the_same(found, right)
        pair = (found.area.sheet, *theirs[::2], *ours[::2])
        if pair not in self._spelled_alike and self._means_the_same(found, right):
            self._spelled_alike.add(pair)
        return pair in self._spelled_alike

    def _means_the_same(self, found: Formula, right: Formula) -> bool:
        found_meaning = meaning(found.text, found.area.sheet, self._calls, self._renamed)
        return any(found_meaning == meaning(text, right.area.sheet) for text in self._right_forms(right))

    def _right_forms(self, right: Formula) -> Iterator[str]:
        """As it is written, and as `submit` writes it."""
        yield right.text
        for rewriter in self._rewriters if self._calls.may_call(right.text) else ():
            try:
                yield rewriter.rewrite(right.text, right.area, is_array=right.is_array).text
            except NoPlainForm:
                return

    @cached_property
    def _rewriters(self) -> list[Rewriter]:
        """Both ways in which `submit` may have written it: with and without a number held as text."""
        calls = Calls(self._twin)
        rewriters = [Rewriter(calls), Rewriter(calls)]
        for rewriter, has_text_numbers in zip(rewriters, (False, True), strict=True):
            rewriter.writer.has_text_numbers = has_text_numbers
        return rewriters

    def _changed_constants(self, sheet: SavedSheet, twin: SavedSheet) -> Iterator[tuple[CellRange, str]]:
        for at in sorted(twin.values.keys() - twin.formula_at.keys()):
            cell = cell_area(sheet.name, *at)
            right = twin.values[at]
            stored = sheet.values.get(at)
            formula = sheet.formula_at.get(at)
            if cell in self._package.inputs:
                continue
            if formula and meaning(formula.text, twin.name) != meaning(str(right), twin.name):
                yield cell, f"the constant {shown(right)} became {_brief(formula)}"
            elif formula or (type(stored) is type(right) and agree(stored, right)):
                self._package.findings.agreed += 1
            else:
                yield cell, f"a constant was changed; {self._difference(stored, cell)}"

    def _additions(self, sheet: SavedSheet, twin: SavedSheet) -> Iterator[tuple[CellRange, str]]:
        starts = {formula.area.corner for formula in twin.formulas}
        for formula in sheet.formulas:
            if formula.area.corner not in starts and formula.area.corner in twin.formula_at:
                self._package.formulas.add(formula)
                yield formula.area, f"{_brief(formula)} was put inside an array formula"
        filled = {at for at, value in sheet.values.items() if value != ""} | sheet.formula_at.keys()
        new = (cell_area(sheet.name, *at) for at in filled - twin.formula_at.keys() - twin.values.keys())
        self._added += sorted(cell for cell in new if cell not in self._package.inputs)

    def _added_cells_that_count(self) -> Iterator[tuple[CellRange, str]]:
        package = self._package
        unread = dict.fromkeys(self._added)
        for formula in self._possible_readers() if unread else ():
            for area in areas_read(package.book, formula) or ():
                for cell in [one for one in unread if one.sheet == area.sheet and area.holds(*one.corner)]:
                    if formula in package.formulas:
                        yield cell, f"it was added, and {formula.area} reads it"
                    else:
                        package.findings.notes.append(f"{cell} was added, and {formula.area} reads it.")
                    del unread[cell]
        package.findings.notes += (
            f"{cell} was added. No formula of the package reads it." for cell in unread
        )

    def _possible_readers(self) -> Iterator[Formula]:
        """The formulas that may read a cell that the user added, found without parsing them all."""
        package = self._package
        places = {cell.corner for cell in self._added}
        named = filter(None, (package.book.named(name) for scope, name in package.book.names if not scope))
        is_named = any(area.among(places) for area in named)

        @cache
        def holds_one(reference: str) -> bool:
            return bool(area_of("", reference).among(places))

        for formula in package.book.formulas:
            is_own = formula in package.formulas
            if is_named or not is_own or any(map(holds_one, _REFERENCE.findall(formula.text))):
                yield formula

    def _difference(self, stored: Scalar, cell: CellRange) -> str:
        return difference(stored, self.value(cell), self._sides.get(cell, 0))


def _origin(formula: Formula) -> Position:
    """The cell for which its text is written."""
    return (formula.first or formula).area.corner


def _brief(formula: Formula, unlike: Formula | None = None) -> str:
    text = excerpt(formula.text, unlike.text if unlike else "")
    return f"{{={text}}} over {formula.area.address}" if formula.is_array else f"={text}"
