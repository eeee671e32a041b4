"""A workbook's formulas recomputed: the engine and our functions take turns until nothing changes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple, cast

from ..._core.errors import InputError
from ..._files import progress
from ..._functions.call_warnings import Call
from ..calls import Calls
from ..xlsx.references import CellRange, Position, cell_area
from ..xlsx.sheet import Formula
from ..xlsx.values import NOT_CALCULATED, Error, Grid, Scalar
from .answers import DATE, answer, erring_safely
from .spreadsheet import PENDING, Live, Spreadsheet, grids_in
from .staging import ACROSS, DOWN, END, GIVES, CallSite, Stage

# So many formulas that cannot be evaluated are followed one by one, to name each in what depends on it.
_MOST_CAUSES = 10
_UNSETTLED = (
    "it is part of a circular reference, or calls a function of ours in a way that cannot be followed"
)
_GAPS = {
    PENDING: _UNSETTLED,
    NOT_CALCULATED: "it cannot be read, or has a name that the engine does not know",
    Error("#REF!"): "it gives #REF!, as a circular or broken reference does",
}


class Outcome(NamedTuple):
    """A formula's values, row by row, or the `failure` that left it without any.

    `assumed` says which stored value had to be taken on trust.
    """

    values: list[Scalar]
    failure: str = ""
    assumed: str = ""


class Recalculation:
    """Recomputes the given formulas. Any other cell, and one that cannot be, holds its stored value."""

    def __init__(
        self,
        calls: Calls,
        formulas: Iterable[Formula],
        *,
        call: Formula | None = None,
        lambdas: Mapping[str, str] = {},
    ) -> None:
        """`call` is an array formula that stands in no cell. Its outcome is its array as text.

        `lambdas` are definitions of our functions, which then answer in place of Python.
        """
        self._book = calls.book
        self._stage = Stage(calls, lambdas)
        self.failures: dict[Formula, str] = {}
        self._formulas = list(formulas)
        self._call = call
        self._sites_of: dict[Formula, list[CallSite]] = {}
        # What the engine is given, and the cells that it calculates.
        self._cells = defaultdict[str, dict[Position, Scalar | Live]](dict)
        self._live = defaultdict[str, set[Position]](set)
        self._made: dict[CallSite, list[Call]] = {}
        self._ranges: dict[CellRange, Any] = {}
        self._spreadsheet: Spreadsheet | None = None
        self._cells.update({sheet.name: dict(sheet.values) for sheet in self._book.sheets.values()})
        for index, formula in enumerate(self._formulas):
            if index % 1000 == 0:
                progress.report(f"Recomputing formula {index + 1:,} of {len(self._formulas):,}")
            self._add(formula)
        self._call_cell = self._stage.written_out(call.text, call.area) if call else None
        self._start()

    def value(self, cell: CellRange) -> Scalar:
        return self._value(cell.sheet, cell.corner)

    def outcome(self, formula: Formula) -> Outcome:
        return self._outcomes[formula]

    def safer(self, formula: Formula) -> list[Scalar]:
        """Its values when each of our functions errs a little on the safe side."""
        return self._safer[formula]

    def calls_made(self, formulas: Iterable[Formula]) -> Iterator[tuple[CellRange, Call]]:
        """Each call of these formulas that gave a number, with its cells."""
        for formula in formulas:
            for site in self._sites_of.get(formula, ()):
                yield from ((formula.area, call) for call in self._made.get(site, ()))

    def change(self, values: Mapping[CellRange, Scalar]) -> None:
        """Type these values into their cells, and recalculate."""
        for cell, value in values.items():
            self._put(cell, value)
        self._settle(self._stage.sites)

    def _add(self, formula: Formula) -> None:
        sites = self._stage.sites
        area = formula.area
        count = len(sites)
        try:
            live = self._stage.cell(formula)
        except InputError as error:
            self.failures[formula] = str(error)
        except RecursionError:
            self.failures[formula] = "it is nested too deeply, with the names that it uses"
        else:
            if len(sites) > count:
                self._sites_of[formula] = sites[count:]
            if live:
                self._add_live(area, live)

    def _add_live(self, area: CellRange, live: Live) -> None:
        cells = self._cells[area.sheet]
        for at in area.positions():
            cells.pop(at, None)
            self._live[area.sheet].add(at)
        cells[area.corner] = live

    def _start(self) -> None:
        sites = self._stage.sites
        for cell, content in self._stage.cells.items():
            if isinstance(content, Live):
                self._add_live(cell, content)
            else:
                self._put(cell, content)
        for site in sites:
            self._put(site.answer, PENDING)
        # Most calls are on typed values, and so need no engine and no second turn.
        for site in sites:
            self._answer(site)
        self._settle(list(filter(self._may_change, sites)))

    def _may_change(self, site: CallSite) -> bool:
        for one in site.arguments:
            if isinstance(one, CellRange) and (
                one.size > 1 or one.corner in self._book.sheet_of(one).formula_at
            ):
                return True
        return site.request is not None

    def _settle(self, sites: list[CallSite]) -> None:
        for _ in range(len(sites) + 1):
            self._calculate()
            answered_anew = [site for site in sites if self._answer(site)]
            if not answered_anew:
                return
        for site in sites:
            if self._answer(site):
                self._put(site.answer, PENDING)
        self._calculate()

    def _calculate(self) -> None:
        self._ranges.clear()
        if self._spreadsheet is None and self._live:
            self._spreadsheet = Spreadsheet(
                self._cells, self._stage.names, counts_from_1904=self._book.counts_from_1904
            )
        if self._spreadsheet:
            progress.report("Recalculating")
            self._spreadsheet.calculate()

    def _put(self, cell: CellRange, value: Scalar) -> None:
        self._cells[cell.sheet][cell.corner] = value
        if self._spreadsheet:
            self._spreadsheet.put(cell, value)

    def _value(self, sheet: str, at: Position) -> Scalar:
        if at not in self._live.get(sheet, ()):
            return cast(Scalar, self._cells[sheet].get(at))
        return self._spreadsheet.value(sheet, at) if self._spreadsheet else PENDING

    def _argument(self, area: CellRange) -> Any:
        dates = self._book.sheet_of(area).dates

        def sent(at: Position) -> Any:
            value = self._value(area.sheet, at)
            return DATE if at in dates and isinstance(value, float) else value

        if area.size == 1:
            return sent(area.corner)
        if area not in self._ranges:
            _, top, left, bottom, right = area
            columns = range(left, right + 1)
            self._ranges[area] = [
                [sent((row, column)) for column in columns] for row in range(top, bottom + 1)
            ]
        return self._ranges[area]

    def _answer(self, site: CallSite, *, errs_safely: bool = False) -> bool:
        """Answer a call anew if its arguments have changed, and say whether they have."""
        known = [self._argument(one) if isinstance(one, CellRange) else one for one in site.arguments]
        request = self.value(site.request) if site.request else ""
        if not errs_safely:
            if site.asked == (known, request):
                return False
            site.asked = known, request
        known, request = site.asked
        self._made[site] = []

        def result_for(text: str) -> Grid:
            grids = iter(grids_in(text) if text else ())
            given = [_one_or_many(next(grids)) if one is ... else one for one in known]
            result = answer(site.function, given)
            if isinstance(result[0][0], float):
                self._made[site].append(Call(site.function, given))
            return erring_safely(site.function, given, result) if errs_safely else result

        if not isinstance(request, str):
            site.result = PENDING if site.is_in_loop else request
        elif site.is_in_loop:
            results = {text: result_for(text) for text in request.split(END) if text}
            entries = (f"{text}{GIVES}{_as_text(one)}" for text, one in results.items() if one != [[PENDING]])
            site.result = END.join(["", *entries, ""])
        else:
            result = result_for(request)
            # A call that is alone in an ordinary cell shows its first result.
            is_one = len(result) == len(result[0]) == 1 or self._book.sheet(site.answer.sheet)
            site.result = result[0][0] if is_one else _as_text(result)
        self._put(site.answer, site.result)
        return True

    def _values(self) -> dict[Formula, list[Scalar]]:
        found = {
            formula: [self._value(formula.area.sheet, at) for at in formula.area.positions()]
            for formula in self._formulas
        }
        if self._call and self._call_cell:
            found[self._call] = [self.value(self._call_cell)]
        return found

    @cached_property
    def _outcomes(self) -> dict[Formula, Outcome]:
        outcomes = {formula: Outcome(values) for formula, values in self._values().items()}
        self._follow_failures(outcomes)
        for formula, (values, _, assumed) in outcomes.items():
            if formula in self.failures:
                outcomes[formula] = Outcome(values, self.failures[formula])
            elif isinstance(values[0], Error) and not outcomes[formula].failure:
                results = (site.result for site in self._sites_of.get(formula, ()))
                told = next((one for one in results if isinstance(one, Error) and one.reason), values[0])
                failure = (assumed or _GAPS[values[0]]) if values[0] in _GAPS else ""
                values = [told if value == told else value for value in values]
                outcomes[formula] = Outcome(values, failure, assumed)
        return outcomes

    def _follow_failures(self, outcomes: dict[Formula, Outcome]) -> None:
        """A formula depends on one that cannot be evaluated if it changes when that one's value goes."""
        failed = list(self.failures)
        groups = [[formula] for formula in failed[:_MOST_CAUSES]] + [failed[_MOST_CAUSES:]]
        stored: dict[CellRange, Scalar] = {}
        for group in filter(None, groups):
            cause = f"it depends on {group[0].area}, where {self.failures[group[0]]}"
            if len(group) > 1:
                cause = "it depends on a formula that cannot be evaluated"
            cells = [cell_area(one.area.sheet, *at) for one in group for at in one.area.positions()]
            stored |= {cell: self.value(cell) for cell in cells}
            is_unfounded = any(stored[cell] is None for cell in cells)
            self.change(dict.fromkeys(cells, PENDING))
            for formula, values in self._values().items():
                if values != outcomes[formula].values and not outcomes[formula].assumed:
                    failure = cause if is_unfounded else ""
                    outcomes[formula] = Outcome(outcomes[formula].values, failure, cause)
        if stored:
            self.change(stored)

    @cached_property
    def _safer(self) -> dict[Formula, list[Scalar]]:
        results = {site: site.result for site in self._stage.sites}
        for site in results:
            self._answer(site, errs_safely=True)
        self._calculate()
        values = self._values()
        for site, result in results.items():
            site.result = result
            self._put(site.answer, result)
        self._calculate()
        return values


def _one_or_many(grid: Grid) -> Scalar | Grid:
    return grid[0][0] if len(grid) == len(grid[0]) == 1 else grid


def _as_text(result: Grid) -> str:
    return DOWN.join(
        ACROSS.join(one.code if isinstance(one, Error) else str(one) for one in row) for row in result
    )
