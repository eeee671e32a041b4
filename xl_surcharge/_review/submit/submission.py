"""A copy of a workbook in which plain formulas, or named LAMBDAs, stand for the add-in's functions."""

import warnings
from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import NamedTuple

from ..._core.errors import InputError
from ..._core.excel import FORMULA_LENGTH, VALIDATION_LENGTH
from ..._files import progress
from ..._files.package import MAIN_TYPES
from ..._workbook.names import TITLE_LINE
from ..calls import Calls
from ..cautioning import warnings_by_cell
from ..definitions import set_aside
from ..xlsx.book import SavedBook, refusing_damage
from ..xlsx.cell_edits import with_result, write_values
from ..xlsx.draft import Draft
from ..xlsx.markup import Element, escaped
from ..xlsx.references import CellRange, Position, cell_area
from ..xlsx.sheet import VALIDATION, Formula, SavedSheet
from ..xlsx.syntax import Node
from ..xlsx.values import NOT_CALCULATED, Scalar, shown
from .arguments import NoPlainForm
from .calls_sheet import Converted
from .freezing import Freezer
from .keeping import Keeper, unfit_cells
from .links import Links
from .rewrite import Rewriter, RewrittenFormula
from .stale_values import ALWAYS_RECOMPUTED, may_lack_results, stale_values
from .values_sheet import add_list

_LISTED = 200
_UNFIT = "a LAMBDA would not read its input as the add-in does (it takes plain numbers under bare headings)"


class Submitted(NamedTuple):
    parts: dict[str, bytes]
    notes: list[str]


def submit(
    parts: dict[str, bytes], label: str, suffix: str, *, allow_values: bool = False, keep_calls: bool = False
) -> Submitted:
    """Make the copy, for a file with that `suffix`. With `keep_calls`, named LAMBDAs answer the calls."""
    if suffix not in MAIN_TYPES:
        raise InputError("The output must end in .xlsx, or in .xlsm if the workbook has macros of its own.")
    book = SavedBook(parts, label)
    with refusing_damage(label), warnings.catch_warnings(action="ignore", category=UserWarning):
        held = set_aside(book)
        if held.faults:
            heading = f"{label} holds changed definitions of our functions, so nothing was written."
            advice = "Delete those names, or rename any that is your own. Then submit it again."
            raise InputError("\n".join([heading, *_listed(held.faults), advice]))
        calls = Calls(book)
        if calls.macros.has_users and not suffix.endswith("m"):
            raise InputError(
                f"{label} has macros of its own, which are kept. So the output must end in .xlsm."
            )
        keeper = Keeper(calls, held, is_wanted=keep_calls, unfit=set())
        # A cell that its definition turns out not to suit is rewritten in the next round.
        while True:
            submission = _Submission(calls, keeper, allow_values)
            submission.run()
            progress.report("Writing the workbook")
            finished = submission.draft.finished(suffix)
            is_tried = keeper.count and submission.is_recomputed
            unfit = unfit_cells(finished, keeper.places) if is_tried else set()
            if not unfit:
                return Submitted(finished, submission.notes)
            if unfit <= keeper.unfit:
                heading = f"{label} has names with calls that need the add-in, so nothing was written."
                places = [f"{area}: {_UNFIT}" for area in sorted(unfit)]
                raise InputError("\n".join([heading, *_listed(places)]))
            keeper = Keeper(calls, held, is_wanted=True, unfit=keeper.unfit | unfit)


class _Submission:
    def __init__(self, calls: Calls, keeper: Keeper, allow_values: bool) -> None:
        self.book = calls.book
        self.calls = calls
        self.keeper = keeper
        self.allow_values = allow_values
        self.draft = Draft(self.book)
        self.links = Links(self.book)
        self.rewriter = Rewriter(calls)
        self.freezer = Freezer(calls, self.links)
        self.converted = Converted(self.freezer.as_typed)
        # A calc package's own sheets print their equations and their warnings.
        self.of_package = {one.area.sheet for one in self.book.formulas if TITLE_LINE.text in one.text}
        if summary := self.book.named(TITLE_LINE.text):
            self.of_package.add(summary.sheet)
        self.is_recomputed = False
        self.count = 0
        # The formulas that call our functions, and the results that take the place of wrong stored ones.
        self.callers: list[Formula] = []
        self.results: dict[Formula, list[Scalar]] = {}
        self.notes: list[str] = []
        self.obstacles: list[str] = []
        self.could_be_values = False

    def run(self) -> None:
        sheets = list(self.book.sheets.values())
        rewritten = [self._rewrite_cells(sheet) for sheet in sheets]
        self._find_results()
        for sheet, changed in zip(sheets, rewritten, strict=True):
            self._write_cells(sheet, changed)
        self._rewrite_the_rest()
        if self.obstacles:
            raise InputError(self._refusal())
        self.notes = [f"Calls that became plain formulas: {self.count:,}.", *_listed(self.notes)]
        if listing := self.converted.write(self.draft):
            self.notes.append(f'The added sheet "{listing}" lists them, with their equations and clauses.')
        if self.keeper.count:
            self.notes.insert(0, f"Calls left as they are, for Excel 365 or 2024: {self.keeper.count:,}.")
        self.notes += self.keeper.write_definitions(self.draft)
        self.links.remove(self.draft)
        if self.links.ours:
            self.notes.append("The link to the add-in is removed.")
        self._settle_macros()
        if self.results:
            self.notes.append("These stored values were missing or wrong, and are replaced:")
            self.notes += _listed(
                [self._told(one) for one in islice(self.results, _LISTED)], len(self.results)
            )
        if self.results or self.freezer.has_new_values:
            self.draft.recalculate_on_opening()
        if self.freezer.entries:
            # Excel calls a file damaged if this lists a cell with no formula, and rebuilds a missing one.
            for part in self.book.related(self.book.main, "calcChain") if self.freezer.cells else ():
                self.draft.remove_part(part)
            name = add_list(self.draft, self.freezer.entries)
            self.notes.append(f'These are now fixed values, and are listed on the sheet "{name}":')
            self.notes += _listed([f"{entry.place}: {entry.reason}" for entry in self.freezer.entries])
        if any(part.startswith("_xmlsignatures/") for part in self.book.parts):
            self.notes.append("The digital signature does not hold for the copy. Sign it again.")
        if self.is_recomputed:
            self._warn()

    def _warn(self) -> None:
        callers = (formula for formula in self.callers if formula.area.sheet not in self.of_package)
        if found := warnings_by_cell(self.freezer.recalculation.calls_made(callers)):
            self.notes += ["Warnings:", *_listed(found)]

    def _find_results(self) -> None:
        callers = self.callers
        frozen = self.freezer.cells
        if not callers or self.obstacles:
            return
        if (
            len(callers) <= ALWAYS_RECOMPUTED
            or frozen
            or any(may_lack_results(self.book, one) for one in callers)
        ):
            self.is_recomputed = True
            results = stale_values(self.calls, self.freezer.recalculation, callers)
            self.results = {formula: values for formula, values in results.items() if formula not in frozen}
        else:
            self.notes.append(
                "With so many calls, stored values were not recomputed. Run check on the original."
            )

    def _rewrite(
        self,
        place: object,
        text: str,
        here: CellRange,
        is_array: bool,
        as_value: Callable[[Node], str] | None,
    ) -> RewrittenFormula | None:
        """Raises NoPlainForm, or InputError if `as_value` fails. Any other obstacle is noted."""
        longest = (
            VALIDATION_LENGTH if isinstance(place, str) and place.startswith(VALIDATION) else FORMULA_LENGTH
        )
        try:
            if kept := self.keeper.kept(place, text, here.sheet):
                return kept if kept.text != text else None
            result = self.rewriter.rewrite(text, here, is_array=is_array, as_value=as_value, longest=longest)
        except InputError as error:
            if as_value:
                raise
            self.obstacles.append(f"{place}: {error}")
        except RecursionError:
            self.obstacles.append(f"{place}: the formula is nested too deeply, with the names that it uses")
        else:
            if result.assumes_array:
                self.freezer.require_array_reading(here)
            self.count += result.calls
            if place is not here or here.sheet not in self.of_package:
                self.converted.add(place, Formula(text, here, is_array=is_array), result.methods)
            if place in self.keeper.unfit:
                result.notes.append(f"{_UNFIT}.")
            if result.notes:
                self.notes += (f"{place}: {note}" for note in dict.fromkeys(result.notes))
            return result if result.calls or result.needs_array else None
        return None

    def _rewrite_cells(self, sheet: SavedSheet) -> dict[Formula, RewrittenFormula]:
        changed = {}
        for index, formula in enumerate(sheet.formulas):
            if index % 1000 == 0:
                progress.report(f"Sheet {sheet.name}, formula {index + 1:,} of {len(sheet.formulas):,}")
            if not self.calls.may_call(formula.text):
                continue
            self.callers.append(formula)
            try:
                if result := self._rewrite(formula.area, formula.text, formula.area, formula.is_array, None):
                    changed[formula] = result
            except NoPlainForm as cause:
                reason = NoPlainForm(f"{_UNFIT}, and {cause}") if formula.area in self.keeper.unfit else cause
                self._freeze(formula.area, reason, partial(self.freezer.freeze_cells, formula, str(reason)))
        return changed

    def _freeze(self, place: object, reason: NoPlainForm, freeze: Callable[[], object]) -> None:
        if not self.allow_values:
            self.obstacles.append(f"{place}: {reason}")
            self.could_be_values = True
            return
        try:
            freeze()
        except (InputError, NoPlainForm) as error:
            self.obstacles.append(f"{place}: {reason}, and it cannot become a value: {error}")

    def _adjusted(self, place: object, text: str, here: CellRange) -> str:
        """With its links renumbered, and with references to spills that are now values made fixed."""
        try:
            return self.links.renumbered(self.freezer.without_spills(text, here))
        except InputError as error:
            self.obstacles.append(f"{place}: {error}")
            return text

    def _write_cells(self, sheet: SavedSheet, changed: dict[Formula, RewrittenFormula]) -> None:
        if self.obstacles:
            return
        frozen = self.freezer.cells
        texts = {}
        for formula in (formula for formula in sheet.formulas if formula not in frozen):
            text = changed[formula].text if formula in changed else formula.text
            text = self._adjusted(formula.area, text, formula.area)
            if formula in changed or text != formula.text:
                texts[formula] = text
        # Each cell of a shared formula gets its own, since what a call needs may differ from cell to cell.
        groups = {formula.group for formula in sheet.formulas if formula in texts or formula in frozen}
        groups.discard(None)
        edits = self.draft.edits[sheet.part]
        values: dict[Position, Scalar] = {}
        for formula in sheet.formulas:
            area = formula.area
            results = self.results.get(formula)
            if not (results or formula in texts or (formula.group in groups and formula not in frozen)):
                continue
            span = self.draft.span(sheet.part, formula.offset)
            if formula in texts or formula.group in groups:
                attributes = _attributes(sheet, formula, changed.get(formula))
                edit = span.changed(escaped(texts.get(formula, formula.text)), **attributes)
            else:
                edit = span.changed()
            is_no_array = formula in changed and _stops_being_an_array(formula, changed[formula])
            if results or is_no_array:
                cell = self.draft.span(sheet.part, sheet.offsets[area.corner])
                results = results or [self.book.stored(area)]
                edit = with_result(cell, edit[2], results[0], **({"cm": None} if is_no_array else {}))
                # The rest of an array.
                values.update(list(zip(area.positions(), results, strict=True))[1:])
            edits.append(edit)
        for formula, constants in frozen.items():
            if formula.area.sheet == sheet.name:
                values |= constants
        write_values(self.draft, sheet, values)

    def _told(self, formula: Formula) -> str:
        area = formula.area
        first, *rest = self.results[formula]
        if first is None:
            return f"{area}: it could not be recomputed, so it stores nothing until it is opened"
        if rest:
            return f"{area}: recomputed"
        return f"{area}: {shown(self.book.stored(area))} became {shown(first)}"

    def _rewrite_the_rest(self) -> None:
        """Rewrite the formulas of names, rules and table columns. The first two calculate as arrays."""
        first = next(iter(self.book.sheets.values())).name
        for name in self.book.names.values():
            self._rewrite_element(
                str(name), self.book.main, name.element, cell_area(name.sheet or first, 1, 1)
            )
        for sheet in self.book.sheets.values():
            for owner, element in sheet.rules:
                place = f"{owner} of sheet {sheet.name}"
                self._rewrite_element(place, sheet.part, element, cell_area(sheet.name, 1, 1))
        for part, here, element in self.book.column_formulas:
            place = f"the table column at {here}"
            is_array = element.attributes.get("array") in ("1", "true")
            try:
                self._write_element(place, part, element, here, is_array, None)
            except NoPlainForm:
                # Its cells are listed or frozen one by one.
                self.draft.remove_element(part, element)

    def _rewrite_element(self, place: str, part: str, element: Element, here: CellRange) -> None:
        try:
            self._write_element(place, part, element, here, True, None)
        except NoPlainForm as reason:
            as_value = partial(
                self.freezer.freeze_call, place, element.text.removeprefix("="), here, str(reason)
            )
            self._freeze(
                place, reason, partial(self._write_element, place, part, element, here, True, as_value)
            )

    def _write_element(
        self,
        place: str,
        part: str,
        element: Element,
        here: CellRange,
        is_array: bool,
        as_value: Callable[[Node], str] | None,
    ) -> None:
        text = element.text.removeprefix("=")
        result = self._rewrite(place, text, here, is_array, as_value) if self.calls.may_call(text) else None
        new = text if self.obstacles else self._adjusted(place, result.text if result else text, here)
        if new != text:
            self.draft.set_text(
                part, element, new, **({"array": "1"} if result and result.needs_array else {})
            )

    def _settle_macros(self) -> None:
        macros = self.calls.macros
        if macros.has_users:
            beside = (
                ", and so are ours beside them, which no formula calls any more" if macros.has_ours else ""
            )
            self.notes.append(f"The workbook's own macros are kept as they are{beside}.")
            return
        for part in self.book.related(self.book.main, "vbaProject"):
            self.draft.remove_part(part)
        if macros.has_ours:
            self.notes.append("The macros that called Python are removed.")

    def _refusal(self) -> str:
        lines = [f"{self.book.label} has formulas that cannot be made plain, so nothing was written."]
        lines += _listed(self.obstacles)
        if self.could_be_values:
            lines.append(
                "With --allow-values, those with no plain formula become values, listed on an added sheet."
            )
        return "\n".join(lines)


def _stops_being_an_array(formula: Formula, rewritten: RewrittenFormula) -> bool:
    """Whether a one-cell array formula can become an ordinary one.

    Excel marks any call of a LAMBDA as an array, and LibreOffice may not follow an edit through one.
    """
    return formula.is_array and formula.area.size == 1 and rewritten.is_of_single_values


def _attributes(
    sheet: SavedSheet, formula: Formula, rewritten: RewrittenFormula | None
) -> dict[str, str | None]:
    """Those that change on a formula that is written anew. None removes one."""
    attributes: dict[str, str | None] = {}
    if formula.group is not None:
        attributes.update(t=None, ref=None, si=None)
    if rewritten and _stops_being_an_array(formula, rewritten):
        attributes.update(t=None, ref=None, aca=None)
    if rewritten and rewritten.needs_array:
        attributes.update(t="array", ref=formula.area.address)
    if sheet.values.get(formula.area.corner) == NOT_CALCULATED:
        # It was saved without the add-in. This has Excel calculate it on opening.
        attributes.update(ca="1")
    return attributes


def _listed(lines: list[str], count: int = 0) -> list[str]:
    """The first few lines, and how many more there are. `count` is the total, if not all are given."""
    rest = max(count, len(lines)) - _LISTED
    listed = [f"  {line}" for line in lines[:_LISTED]]
    return [*listed, f"  and {rest:,} more"] if rest > 0 else listed
