"""Formulas as the engine gets them.

The engine cannot call Python. So each call of ours becomes a `CallSite`: the engine writes out its arguments
in one spare cell, and the formula reads its result from another.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import EllipsisType
from typing import Any, NamedTuple

from ..._addin.identity import WHY_FUNCTION
from ..._core.errors import InputError
from ..._core.excel import LAST_COLUMN, LAST_ROW
from ..._formulas.expression import literal
from ..calls import Calls, parse_name
from ..xlsx.book import Name
from ..xlsx.excel_functions import CHOOSERS, LOCATORS, SIGNATURES, UNREPEATABLE
from ..xlsx.references import CellRange, cell_area, is_absolute, mover, quoted_sheet
from ..xlsx.sheet import Formula
from ..xlsx.syntax import MAX_NESTING, TEXT, WORD, Kind, Node, parse, unquote
from ..xlsx.values import Scalar
from .spreadsheet import PENDING, Live, has_function

MAX_RANGE_CELLS = 2_000_000

# Inside a loop, each request ends with the first mark, and is joined to its answer by the second.
END = "¶"
GIVES = "→"
# The cells of an array result are parted by these.
ACROSS = "|"
DOWN = ";"

_ANSWERS = "xls answers"
_READ = "xls.read"
_READER = (
    '_xlfn.LAMBDA(_xlpm.a,IF(ISTEXT(_xlpm.a),IF(_xlpm.a="#NUM!",#NUM!,'
    f'IFERROR(VALUE(_xlpm.a),VALUE(_xlfn.TEXTSPLIT(_xlpm.a,"{ACROSS}","{DOWN}")))),_xlpm.a))'
)
_LOOPS = ("MAP", "BYROW", "BYCOL", "MAKEARRAY", "REDUCE", "SCAN")
# These read more of a workbook than its values.
_NOT_GIVEN = ("CELL", "INFO", "FORMULATEXT", "ISFORMULA", "GETPIVOTDATA", "SHEETS")
_SKIP_HIDDEN_ROWS = ("SUBTOTAL", "AGGREGATE")
_QUOTED = re.compile(rf"{TEXT}|'[^']*+'")
_CALLED = re.compile(r"(?<![\w.\\?])([\w.\\?]++)\s*+\(")
_OPTIONAL = re.compile(r"_xlop\.([\w.]+)", re.IGNORECASE)
_MOST_STEPS = 100_000


@dataclass(slots=True, eq=False)
class CallSite:
    """One call of a function of ours: where the engine puts its arguments, and reads its answer.

    Each argument is a typed value, a range, or ... for the next one in the `request` cell.
    """

    function: str
    arguments: list[Scalar | CellRange | EllipsisType]
    request: CellRange | None
    answer: CellRange
    is_in_loop: bool
    # What it was last asked, and what it gave.
    asked: Any = None
    result: Scalar = None


class _Context(NamedTuple):
    """Where a part of a formula stands."""

    text: str
    here: CellRange
    in_array: bool
    # Outside an array, a range in such a place gives only its cell in line with the formula.
    takes_one: bool = True
    # What must be written before and after an argument for its variables to have their values.
    before: str = ""
    after: str = ""
    is_in_loop: bool = False
    # With its definition, where a variable is a LAMBDA that calls a function of ours.
    variables: Mapping[str, "_Lambda | None"] = {}
    depth: int = 0

    def inside(self, before: str, after: str) -> "_Context":
        return self._replace(before=self.before + before, after=after + self.after)


class _Lambda(NamedTuple):
    node: Node
    text: str


class Stage:
    """Rewrites formulas for the engine, and collects the extra `cells` and `names` that they need."""

    def __init__(self, calls: Calls, lambdas: Mapping[str, str] = {}) -> None:
        """`lambdas` are definitions, by name, for the engine to answer calls of ours with."""
        self._calls = calls
        self._book = calls.book
        self.sites: list[CallSite] = []
        self._pending = cell_area(_ANSWERS, 1, 1)
        self.cells: dict[CellRange, Scalar | Live] = {self._pending: PENDING}
        self._lambdas = lambdas
        self.names = {("", name): _OPTIONAL.sub(r"[_xlpm.\1]", text) for name, text in lambdas.items()}
        self.names["", _READ] = _READER
        self._aliases: dict[tuple[str, str], str] = {}
        self._spare_count = Counter[CellRange]()
        self._sheet_numbers = {sheet.name: number for number, sheet in enumerate(self._book.sheets.values())}
        self._hides_rows = any(sheet.hidden_rows for sheet in self._book.sheets.values())
        self._steps = 0
        # The engine has no tables, and does not move a name's relative references.
        self._special_words = set(self._book.tables)
        for (_, word), name in self._book.names.items():
            area = self._book.range(name.formula)
            if area and is_absolute(name.formula.rpartition("!")[2]):
                self.names[name.sheet, name.name] = area.fixed
            elif not word.startswith("_xlnm."):
                self._special_words.add(word)

    def cell(self, formula: Formula) -> Live | None:
        """A cell's formula for the engine. None for a call alone, whose answer goes into the cell itself."""
        if formula.is_data_table:
            raise InputError("it is a what-if data table")
        text = formula.text
        area = formula.area
        if not self._calls.may_call(text) and self._is_ready(text):
            return Live(text, area.shape if formula.is_array else None)
        self._steps = 0
        tree = parse(text)
        context = _Context(text, area.cell(0), formula.is_array)
        name = self._calls.function(tree, area.sheet)
        if name and not formula.is_array and name not in self._lambdas:
            self._add_site(name, tree, context, area)
            return None
        # We mark where a range gives one cell, since the engine would also take one item of an array.
        return Live(self._visit(tree, context), area.shape)

    def written_out(self, text: str, here: CellRange) -> CellRange:
        """A spare cell that gives, as text, all the values of an array formula at that place."""
        self._steps = 0
        return self._spare(here, _as_text(self._visit(parse(text), _Context(text, here, True))))

    def _is_ready(self, text: str) -> bool:
        bare = _QUOTED.sub("", text) if "[" not in text else text
        if "[" in bare or "{" in bare or "_xlop." in bare:
            return False
        if self._special_words and not self._special_words.isdisjoint(WORD.findall(bare.lower())):
            return False
        return not any(self._obstacle(Node(Kind.CALL, 0, 0, name)) for name in set(_CALLED.findall(bare)))

    def _obstacle(self, call: Node) -> str:
        name = call.function
        if call.prefix or name in self._calls.macros.functions:
            return f"{call.text} is a function of another file or a macro"
        if name in UNREPEATABLE or name == "TODAY":
            return f"{name} gives a new value each time"
        if name in _NOT_GIVEN or (name in _SKIP_HIDDEN_ROWS and self._hides_rows):
            return f"{name} reads more of the workbook than its values"
        return "" if has_function(name) else f"the engine does not know the function {name}"

    def _visit(self, node: Node, context: _Context) -> str:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise InputError("it is too long, with the names that it uses")
        if node.kind in (Kind.RANGE, Kind.TABLE, Kind.NAME):
            return self._reference(node, context)
        if node.kind is Kind.CALL:
            return self._call(node, context)
        if node.kind is Kind.COMBINED:
            first, *rest = node.children
            if first.kind is Kind.CALL and first.function == "LAMBDA" and len(rest) == 1:
                return self._applied(_Lambda(first, context.text), rest[0].children, context)
            return _in_line(self._rebuilt(node, context._replace(takes_one=False)), context)
        return self._rebuilt(node, context if node.kind is Kind.GROUP else context._replace(takes_one=True))

    def _rebuilt(self, node: Node, context: _Context) -> str:
        pieces = list[str]()
        done = node.start
        for child in node.children:
            pieces += (context.text[done : child.start], self._visit(child, context))
            done = child.end
        return "".join(pieces) + context.text[done : node.end]

    def _whole(self, nodes: Sequence[Node], context: _Context) -> list[str]:
        return [self._visit(node, context._replace(takes_one=False)) for node in nodes]

    def _area(self, node: Node, context: _Context) -> CellRange | None:
        """The cells, if the node is a plain reference to them."""
        if node.kind is Kind.NAME:
            if node.text.lower() in context.variables:
                return None
            if name := self._book.name(node, context.here.sheet):
                return self._book.range(_moved(name, context.here))
        elif node.kind is not Kind.RANGE and node.kind is not Kind.TABLE:
            return None
        return self._book.area(node, context.here)

    def _reference(self, node: Node, context: _Context) -> str:
        if area := self._area(node, context):
            return area.fixed if area.size == 1 else _in_line(area.fixed, context)
        if node.kind is Kind.NAME and node.text.lower() in context.variables:
            return node.text
        if node.kind is Kind.NAME and (name := self._book.name(node, context.here.sheet)):
            alias = self._alias(name, context)
            one = _in_line(alias, context)
            return alias if one == alias else f"IF(ISREF({alias}),{one},{alias})"
        if ":" in node.prefix and "[" not in node.prefix:
            return context.text[node.start : node.end]
        raise InputError(f"{context.text[node.start : node.end]} is not in this workbook")

    def _alias(self, name: Name, context: _Context) -> str:
        """A name of the engine's for this one as it reads here."""
        text = _moved(name, context.here)
        key = context.here.sheet, text
        if key in self._aliases:
            return self._aliases[key]
        tree = parse(text)
        alias = f"xls.name{len(self.names)}"
        inner = _Context(text, context.here, True, depth=_deeper(name, context))
        self.names["", alias] = "0"
        if tree.function == "LAMBDA":
            # It may call itself.
            self._aliases[key] = alias
        try:
            self.names["", alias] = self._visit(tree, inner)
        except InputError:
            self._aliases.pop(key, None)
            raise
        if not re.search(r"\b(ROW|COLUMN)\(\s*\)", text, re.IGNORECASE):
            self._aliases[key] = alias
        return alias

    def _call(self, node: Node, context: _Context) -> str:
        name = node.function
        arguments = node.children
        sheet = context.here.sheet
        if ours := self._calls.function(node, sheet):
            if ours in self._lambdas:
                return _written(ours, self._whole(arguments, context))
            return self._add_site(ours, node, context)
        if function := self._lambda(Node(Kind.NAME, 0, 0, node.text, node.prefix), context):
            return self._applied(function, arguments, context)
        if node.text.lower() in context.variables:
            return _written(node.text, self._whole(arguments, context))
        if defined := self._book.name(node, sheet) if not has_function(name) else None:
            return _written(self._alias(defined, context), self._whole(arguments, context))
        if obstacle := self._obstacle(node):
            raise InputError(obstacle)
        if name == "LET" and len(arguments) % 2:
            return self._let(arguments, context)
        if name == "LAMBDA" and arguments:
            # Nothing gives its variables values, so a call that takes one gets no answer.
            return self._body(_Lambda(node, context.text), context)
        if name in _LOOPS and arguments and (function := self._lambda(arguments[-1], context)):
            return self._loop(node, function, context)
        texts = [self._visit(child, _context_of(name, at, context)) for at, child in enumerate(arguments)]
        if name == "INDIRECT" and texts:
            # A spare cell is on another sheet.
            own = f"{literal(quoted_sheet(sheet) + '!')}&({texts[0]})"
            texts[0] = f"IF(ISREF({_written(name, [own, *texts[1:]])}),{own},{texts[0]})"
        if name == "ANCHORARRAY" and (cell := self._area(arguments[0], context) if arguments else None):
            source = self._book.sheet_of(cell).formula_at.get(cell.corner)
            if source is None or source.area.corner != cell.corner:
                return "#REF!"
            return _in_line(source.area.fixed, context)
        text = _written(node.text, texts)
        return _in_line(text, context) if name in LOCATORS else text

    def _let(self, arguments: Sequence[Node], context: _Context) -> str:
        start = ""
        for variable, value in zip(arguments[:-1:2], arguments[1::2], strict=True):
            is_ours = self._calls.may_call(context.text[value.start : value.end])
            function = self._lambda(value, context) if is_ours else None
            binding = f"_xlfn.LET({variable.text},{'0' if function else self._whole([value], context)[0]},"
            variables = {**context.variables, variable.text.lower(): function}
            context = context.inside(binding, ")")._replace(variables=variables)
            start += binding
        return start + self._visit(arguments[-1], context) + ")" * (len(arguments) // 2)

    def _lambda(self, node: Node, context: _Context) -> _Lambda | None:
        """The LAMBDA that the node is, or that it names if that may call a function of ours."""
        if node.kind is Kind.CALL:
            return _Lambda(node, context.text) if node.function == "LAMBDA" and node.children else None
        if node.kind is not Kind.NAME or node.text.lower() in context.variables:
            return context.variables.get(node.text.lower())
        name = self._book.name(node, context.here.sheet)
        if name is None or not self._calls.may_call(name.formula):
            return None
        text = _moved(name, context.here)
        return self._lambda(parse(text), context._replace(text=text, depth=_deeper(name, context)))

    def _body(self, function: _Lambda, context: _Context, start: str = "", end: str = "") -> str:
        """The LAMBDA, where `start` and `end` around it give its variables their values."""
        *parameters, body = function.node.children
        names = [_OPTIONAL.sub(r"_xlpm.\1", node.text) for node in parameters]
        opening = "_xlfn.LAMBDA(" + "".join(_OPTIONAL.sub(r"[_xlpm.\1]", f"{n.text},") for n in parameters)
        inner = (context.inside(start + opening, ")" + end) if start or end else context)._replace(
            text=function.text,
            in_array=True,
            is_in_loop=True,
            variables={**context.variables, **dict.fromkeys(map(str.lower, names))},
            depth=_deeper("a LAMBDA", context),
        )
        return f"{opening}{self._visit(body, inner)})"

    def _applied(self, function: _Lambda, arguments: Sequence[Node], context: _Context) -> str:
        given = _written("", self._whole(arguments, context))
        return self._body(function, context, "", given) + given

    def _loop(self, node: Node, function: _Lambda, context: _Context) -> str:
        given = self._whole(node.children[:-1], context._replace(in_array=True))
        start = f"_xlfn.CONCAT({node.text}({','.join(given)},"
        if node.function in ("REDUCE", "SCAN"):
            # The running value is not known, so only a call that does not take it gets an answer.
            items = ",".join(given[-1:])
            start = f"_xlfn.CONCAT(_xlfn.MAP({items},{items},"
        return _written(node.text, [*given, self._body(function, context, start, "))")])

    def _add_site(self, name: str, node: Node, context: _Context, cell: CellRange | None = None) -> str:
        """Returns what gives its result in a formula, unless the result goes into that cell."""
        arguments: list[Scalar | CellRange | EllipsisType] = []
        asked: list[str] = []
        for child in node.children:
            if child.kind is Kind.NUMBER:
                arguments.append(float(child.text))
            elif child.kind is Kind.TEXT or child.kind is Kind.OMITTED:
                arguments.append(unquote(child.text) if child.text else None)
            elif area := self._area(child, context):
                arguments.append(self._trimmed(area))
            else:
                arguments.append(...)
                asked += map(_as_text, self._whole([child], context))
        answer = cell or cell_area(_ANSWERS, len(self.sites) + 2, 1)
        key = "&".join(asked)
        is_in_loop = context.is_in_loop and bool(asked)
        wanted = f'IFERROR({key}&"{END}","")' if is_in_loop else key
        request = self._spare(context.here, context.before + wanted + context.after) if asked else None
        self.sites.append(CallSite(name, arguments, request, answer, is_in_loop))
        if cell:
            return ""
        found = answer.fixed
        if is_in_loop:
            found = f'_xlfn.TEXTBEFORE(_xlfn.TEXTAFTER({found},"{END}"&{key}&"{GIVES}"),"{END}")'
            found = f"IF(ISERROR({key}),{key},IFERROR({found},{self._pending.fixed}))"
        return found if name == WHY_FUNCTION else f"{_READ}({found})"

    def _trimmed(self, area: CellRange) -> CellRange:
        """The range, cut at its last filled cell if it runs to the sheet's edge."""
        if area.bottom == LAST_ROW or area.right == LAST_COLUMN:
            sheet = self._book.sheet_of(area)
            filled = [area.corner, *area.among(sheet.values), *area.among(sheet.formula_at)]
            rows, columns = zip(*filled, strict=True)
            area = area._replace(
                bottom=max(rows) if area.bottom == LAST_ROW else area.bottom,
                right=max(columns) if area.right == LAST_COLUMN else area.right,
            )
        if area.size > MAX_RANGE_CELLS:
            raise InputError(f"it works on more than {MAX_RANGE_CELLS:,} cells at once, which is the limit")
        return area

    def _spare(self, here: CellRange, text: str) -> CellRange:
        """Put a helper formula at the same address on another sheet, where its place means the same."""
        self._spare_count[here] += 1
        cell = here._replace(sheet=f"xls spare {self._sheet_numbers[here.sheet]} {self._spare_count[here]}")
        self.cells[cell] = Live(text, (1, 1))
        return cell


def _context_of(function: str, index: int, context: _Context) -> _Context:
    """Whether an argument of one of Excel's functions takes one value, and is calculated as an array."""
    signature = SIGNATURES.get(function)
    if function in CHOOSERS:
        return context if index >= CHOOSERS[function] else context._replace(takes_one=True)
    if signature and index not in signature.whole:
        return context._replace(takes_one=True)
    forces_array = signature is not None and signature.forces_array
    return context._replace(takes_one=False, in_array=context.in_array or forces_array)


def _in_line(reference: str, context: _Context) -> str:
    return f"_xlfn.SINGLE({reference})" if context.takes_one and not context.in_array else reference


def _as_text(formula: str) -> str:
    return f"_xlfn.ARRAYTOTEXT({formula},1)"


def _written(function: str, arguments: Sequence[str]) -> str:
    return f"{function}({','.join(arguments)})"


def _moved(name: Name, here: CellRange) -> str:
    """A name's formula as it reads from this cell. Its relative references are stored as from A1."""
    # If it cannot be read, this raises an error that says which name it is.
    parse_name(name)
    return mover(name.formula)(here.top - 1, here.left - 1)


def _deeper(what: object, context: _Context) -> int:
    if context.depth >= MAX_NESTING // 4:
        raise InputError(f"{what} depends on itself, or on too many other names")
    return context.depth + 1
