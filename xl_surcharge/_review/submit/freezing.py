"""The values that take the place of formulas with no plain form."""

import re
from functools import cached_property

from ..._core.errors import InputError
from ..._formulas.expression import literal
from ..calls import Calls, parse_name
from ..engine.recalculation import Recalculation
from ..engine.spreadsheet import grids_in
from ..xlsx.references import CellRange, Position, is_absolute, is_this_row
from ..xlsx.sheet import Formula
from ..xlsx.syntax import Kind, Node, parse
from ..xlsx.values import Error, Grid, Scalar, agree, shown
from .arguments import NoPlainForm
from .links import Links
from .stale_values import PLACEHOLDERS
from .values_sheet import Frozen

_SPILL = re.compile(r"ANCHORARRAY|\w#", re.IGNORECASE)


class Freezer:
    def __init__(self, calls: Calls, links: Links) -> None:
        self.calls = calls
        self.book = calls.book
        self.links = links
        self.entries: list[Frozen] = []
        self.cells: dict[Formula, dict[Position, Scalar]] = {}
        self.has_new_values = False

    @cached_property
    def recalculation(self) -> Recalculation:
        return Recalculation(self.calls, self.book.formulas)

    def require_array_reading(self, here: CellRange) -> None:
        """Raises NoPlainForm if the cell's stored value is not what all of its calls' results give."""
        stored = self.book.stored(here)
        formula = self.book.sheet_of(here).formula_at.get(here.corner)
        if formula is None or stored in PLACEHOLDERS:
            return
        (right, *_), failure, _ = self.recalculation.outcome(formula)
        if failure or not agree(stored, right):
            found = f"that cannot be confirmed, since {failure}" if failure else f"they give {shown(right)}"
            raise NoPlainForm(
                f"it stores {shown(stored)}, which should come from all of a call's results, but {found}; "
                "enter it as an array formula"
            )

    def freeze_cells(self, formula: Formula, reason: str) -> None:
        """Replace a formula by its values. A stored one is kept only if it is right, or all that we have."""
        area = formula.area
        right, failure, assumed = self.recalculation.outcome(formula)
        stored = self.book.stored_results(formula)
        is_calculated = any(value not in PLACEHOLDERS for value in stored)
        doubt = failure or self.calls.doubt(formula)
        if not failure and all(map(agree, stored, right)):
            chosen = stored
            reason += f"; not confirmed, since {assumed}" if assumed else ""
        elif is_calculated and None not in stored and doubt:
            chosen = stored
            reason += f"; the stored value is kept unconfirmed, since {doubt}"
        elif failure or (assumed and not is_calculated):
            raise InputError(f"it has no calculated value, and {failure or assumed}")
        else:
            chosen = right
            self.has_new_values = True
            reason += "; recomputed, since the stored value was " + (
                "out of date" if is_calculated else "missing"
            )
            reason += f"; not confirmed, since {caveat}" if (caveat := assumed or doubt) else ""
        self.cells[formula] = dict(zip(area.positions(), chosen, strict=True))
        listed = self.as_typed(formula.text, area)
        self.entries.append(Frozen(str(area), listed, formula.is_array, [chosen], reason))

    def freeze_call(self, place: str, formula: str, here: CellRange, reason: str, call: Node) -> str:
        """The constant for one call in a name or a rule, which store no values."""
        if self._moves(call, here, set()):
            raise InputError("it has a relative reference, and so a different value in each cell")
        alone = Formula(formula[call.start : call.end], here, is_array=True)
        (found,), failure, assumed = Recalculation(self.calls, self.book.formulas, call=alone).outcome(alone)
        if failure or assumed:
            raise InputError(failure or assumed)
        values: Grid = grids_in(found)[0] if isinstance(found, str) else [[found]]
        self.entries.append(Frozen(place, self.as_typed(alone.text, here), False, values, reason))
        if len(values) == len(values[0]) == 1:
            return _constant(values[0][0])
        if not place.startswith("the name"):
            raise InputError("a rule cannot hold several values")
        return "{" + ";".join(",".join(map(_constant, row)) for row in values) + "}"

    def without_spills(self, formula: str, here: CellRange) -> str:
        """A1# as the range that it covered, where A1 is now a value."""
        if not self.cells or not _SPILL.search(formula):
            return formula
        spills = [n for n in parse(formula).walk() if n.kind is Kind.CALL and n.function == "ANCHORARRAY"]
        for node in (node for node in reversed(spills) if len(node.children) == 1):
            cell = node.children[0]
            name = self.book.name(cell, here.sheet) if cell.kind is Kind.NAME else None
            first = self.book.area(parse_name(name) if name else cell, here)
            source = self.book.sheet_of(first).formula_at.get(first.corner) if first else None
            if source and source in self.cells:
                formula = formula[: node.start] + source.area.fixed + formula[node.end :]
        return formula

    def as_typed(self, text: str, here: CellRange) -> str:
        """As Excel shows it with the add-in loaded: without the link's number or path."""
        nodes = parse(text).walk() if "!" in text else ()
        for node in reversed([node for node in nodes if self.calls.function(node, here.sheet)]):
            text = text[: node.start] + text[node.start + len(node.prefix) + bool(node.prefix) :]
        return self.links.renumbered(text)

    def _moves(self, tree: Node, here: CellRange, seen: set[tuple[str, str]]) -> bool:
        for node in tree.walk():
            name = self.book.name(node, here.sheet) if node.kind is Kind.NAME else None
            if name and name[:2] not in seen:
                seen.add(name[:2])
                if self._moves(parse_name(name), here, seen):
                    return True
            elif (
                (node.kind is Kind.RANGE and not is_absolute(node.text))
                or (node.kind is Kind.TABLE and is_this_row(node.text))
                or (node.kind is Kind.CALL and node.function in ("ROW", "COLUMN") and not node.children)
            ):
                return True
        return False


def _constant(value: Scalar) -> str:
    return value.code if isinstance(value, Error) else literal(0.0 if value is None else value).text
