"""The calls that stay as they are typed, and the definitions that the copy holds for them."""

from collections.abc import Set

from ..._lambdas.catalog import definitions, needed_by
from ..calls import Calls
from ..definitions import SHARED_NAME, Held, set_aside
from ..engine.recalculation import Recalculation
from ..xlsx.book import SavedBook
from ..xlsx.draft import UP_TO_NAMES, Draft
from ..xlsx.markup import elements, escaped, quoted
from ..xlsx.references import CellRange
from ..xlsx.syntax import parse
from ..xlsx.values import Error, agree
from .rewrite import RewrittenFormula


class Keeper:
    """Decides which calls stay as they are typed: none unless `is_wanted`, and none in the cells `unfit`."""

    def __init__(self, calls: Calls, held: Held, *, is_wanted: bool, unfit: Set[CellRange]) -> None:
        self._calls = calls
        self._held = held
        self.unfit = unfit
        self._used: set[str] = set()
        self.count = 0
        # Where a formula calls only functions that can be defined.
        self.places: set[object] = set()
        book = calls.book
        theirs = {name.upper() for _, name in book.names} | {name.upper() for name in book.tables}
        self._taken = theirs | calls.macros.functions
        self._free = set(filter(self._is_free, definitions())) if is_wanted else set()

    def _is_free(self, name: str) -> bool:
        return self._taken.isdisjoint(one.name for one in needed_by([name]))

    def kept(self, place: object, formula: str, sheet: str) -> RewrittenFormula | None:
        """The formula without the add-in's link before its calls. None unless they can all stay."""
        if not self._free:
            return None
        tree = parse(formula)
        calls = self._calls
        called = {name for node in calls.within(tree, sheet) if (name := calls.function(node, sheet))}
        if not called or not called <= self._free:
            return None
        self.places.add(place)
        if place in self.unfit:
            return None
        for node in reversed(list(tree.walk())):
            if name := calls.function(node, sheet):
                end = node.start + len(node.prefix) + bool(node.prefix) + len(node.text)
                formula = formula[: node.start] + name + formula[end:]
                self._used.add(name)
                self.count += 1
        return RewrittenFormula(formula, 0, False, False, [])

    def write_definitions(self, draft: Draft) -> list[str]:
        """Put the LAMBDAs that the copy uses in place of those that it held. Returns what to report."""
        book = draft.book
        for name in self._held.names:
            draft.remove_element(book.main, name.element)
        needed = needed_by(self._used | self._shared_names_called())
        told = [f"Functions defined inside the copy: {', '.join(sorted(self._used))}."] if self._used else []
        if not needed:
            return ["The functions' definitions are removed."] if self._held.names else []
        last = elements(draft.source(book.main), *UP_TO_NAMES, "definedName")[-1]
        span = draft.span(book.main, last.offset)
        added = b"".join(
            b'<%bdefinedName name="%b" comment="%b">%b</%bdefinedName>'
            % (span.prefix, quoted(one.name), quoted(one.comment), escaped(one.stored), span.prefix)
            for one in needed
        )
        if last.name == "definedNames":
            draft.edits[book.main].append(span.changed(added))
            return told
        if last.name != "definedName":
            added = b"<%bdefinedNames>%b</%bdefinedNames>" % (span.prefix, added, span.prefix)
        draft.edits[book.main].append((span.end, span.end, added))
        return told

    def _shared_names_called(self) -> set[str]:
        """Those of our LAMBDAs' helpers that the user's own formulas call."""
        book = self._calls.book
        held = {name.name.upper() for name in self._held.names}
        if not held:
            return set()
        texts = [formula.text for formula in book.formulas] + [name.formula for name in book.names.values()]
        texts += [rule.text for sheet in book.sheets.values() for _, rule in sheet.rules]
        return held & {found.upper() for text in texts for found in SHARED_NAME.findall(text)}


def unfit_cells(parts: dict[str, bytes], places: Set[object]) -> set[CellRange]:
    """Those of the places in a finished copy where its definitions do not give the result that it stores.

    The add-in reads more than they do, such as units in a table or a number typed as text.
    """
    book = SavedBook(parts, "The copy")
    lambdas = {name.name: name.formula for name in set_aside(book).names}
    calls = Calls(book)
    callers = [formula for formula in book.formulas if formula.area in places]
    cells = Recalculation(calls, callers, lambdas=lambdas)
    unfit = set()
    for formula in callers:
        values = cells.outcome(formula).values
        stored = [book.sheet_of(formula.area).stored(at) for at in formula.area.positions()]
        if formula in cells.failures or None in stored:
            continue
        is_doubtful = calls.doubt(formula) and not isinstance(values[0], Error)
        if not is_doubtful and not all(map(agree, stored, values)):
            unfit.add(formula.area)
    return unfit
