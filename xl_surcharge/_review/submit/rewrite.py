"""One formula with each call of ours replaced by its plain form.

A macro function receives a range whole, while Excel's own operators, in an ordinary formula, take
the one cell of it that is in line with the formula. So a call on ranges needs an array formula, and
that is safe only if nothing else in the formula relies on picking one cell.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from ..._core.errors import InputError
from ..._core.excel import FORMULA_DEPTH, FORMULA_LENGTH
from ..._formulas.expression import Binding
from ..._functions import FUNCTIONS
from ..calls import Calls, parse_name
from ..engine.answers import error_of
from ..xlsx.book import Name
from ..xlsx.excel_functions import CHOOSERS, LOCATORS, SIGNATURES, UNREPEATABLE, Gives
from ..xlsx.references import CellRange, is_this_row
from ..xlsx.syntax import MAX_NESTING, Kind, Node, parse, unquote
from .arguments import NOT_TYPED, CallWriter, FormulaPart, Method, NoPlainForm
from .plain import ArgumentSize
from .shapes import locates_many, result_shape

_BINDINGS = {
    **dict.fromkeys(("=", "<>", "<", ">", "<=", ">="), Binding.COMPARISON),
    "&": Binding.JOIN,
    "+": Binding.SUM,
    "-": Binding.SUM,
    "*": Binding.PRODUCT,
    "/": Binding.PRODUCT,
    "^": Binding.POWER,
}
_JOINED = {Binding.COMPARISON: Gives.ANYTHING, Binding.JOIN: Gives.TEXT}


class Use(Enum):
    """What becomes of a value."""

    RESULT = auto()
    ONE_AT_A_TIME = auto()
    WHOLE = auto()
    # Arithmetic on it, whose results are then taken whole.
    ITEM_BY_ITEM = auto()
    UNKNOWN = auto()


class RewrittenFormula(NamedTuple):
    """A formula with our calls replaced, and what the cell that takes it must know.

    `assumes_array` says that a program may have given the original only a call's first result.
    """

    text: str
    calls: int
    needs_array: bool
    assumes_array: bool
    notes: list[str]
    # No part of it works on several values one by one, so it means the same as an ordinary formula.
    is_of_single_values: bool = False
    methods: tuple[Method, ...] = ()


class Rewriter:
    def __init__(self, calls: Calls) -> None:
        self.calls = calls
        self.book = calls.book
        self.writer = CallWriter(calls.book)
        self.known_names: dict[tuple[str, str, str, bool], tuple[FormulaPart, bool]] = {}

    def rewrite(
        self,
        formula: str,
        here: CellRange,
        *,
        is_array: bool,
        as_value: Callable[[Node], str] | None = None,
        longest: int = FORMULA_LENGTH,
    ) -> RewrittenFormula:
        """Replace each call. One with no plain form takes `as_value`'s constant, or raises NoPlainForm."""
        walk = _Walk(self, formula, here, is_array, as_value, longest)
        tree = parse(formula)
        piece = walk.visit(tree, is_array, Use.RESULT)
        needs_array = walk.calls_on_ranges and not is_array
        if needs_array and walk.picks_one:
            if walk.count:
                raise NoPlainForm(
                    f"a call takes a range, {walk.picks_one}; enter it as an array formula, or split it"
                )
            needs_array = False
        if walk.count:
            _require_fit(piece, longest)
        text = piece.text if walk.count else formula
        is_single = not (walk.has_arrays or walk.calls_on_ranges)
        methods = tuple(dict.fromkeys(walk.methods))
        return RewrittenFormula(
            text, walk.count, needs_array, walk.assumes_array, walk.notes, is_single, methods
        )


def _require_fit(piece: FormulaPart, longest: int) -> None:
    # Only a cell's limit counts its equals sign.
    if len(piece.text) + (longest == FORMULA_LENGTH) > longest:
        raise NoPlainForm(f"the plain formula would pass Excel's limit of {longest:,} characters")
    if piece.depth > FORMULA_DEPTH:
        raise NoPlainForm(f"the plain formula would pass Excel's limit of {FORMULA_DEPTH} levels")


class _Walk:
    def __init__(
        self,
        rewriter: Rewriter,
        formula: str,
        here: CellRange,
        is_array: bool,
        as_value: Callable[[Node], str] | None,
        longest: int = FORMULA_LENGTH,
    ) -> None:
        self.rewriter = rewriter
        self.formula = formula
        self.here = here
        self.as_value = as_value
        self.count = 0
        self.longest = longest
        self.calls_on_ranges = False
        self.assumes_array = False
        self.has_arrays = False
        # How the formula relies on picking one value of several, if it does.
        self.picks_one = ""
        self.notes: list[str] = []
        self.methods: list[Method] = []
        # The names that are being followed. Inside one, calls are only measured: it is rewritten by itself.
        self.within: tuple[Name, ...] = ()
        self.is_array = is_array

    def visit(self, node: Node, in_array: bool, use: Use) -> FormulaPart:
        piece = self._piece(node, in_array, use)
        self.has_arrays |= piece.shape is not ArgumentSize.ONE and not (use is Use.WHOLE and piece.area)
        return piece

    def _piece(self, node: Node, in_array: bool, use: Use) -> FormulaPart:
        kind = node.kind
        text = self.formula[node.start : node.end]
        if kind is Kind.NUMBER:
            return FormulaPart(text, gives=Gives.NUMBER, typed=float(text))
        if kind is Kind.RANGE or kind is Kind.TABLE or kind is Kind.NAME:
            return self._used(self._reference(node, text), in_array, use)
        if kind is Kind.CALL:
            return self._call(node, in_array, use)
        if kind is Kind.TEXT:
            gives = Gives.TEXT if any(letter.isdigit() for letter in text) else Gives.ANYTHING
            return FormulaPart(text, gives=gives, typed=unquote(text))
        if kind is Kind.LOGICAL:
            return FormulaPart(text, typed=text.upper() == "TRUE")
        if kind is Kind.OMITTED:
            return FormulaPart(text, typed=None)
        if kind is Kind.ERROR:
            return FormulaPart(text)
        if kind is Kind.GROUP:
            inner = self.visit(node.children[0], in_array, use)
            return inner._replace(text=f"({inner.text})", binding=Binding.ATOM)
        if kind is Kind.ARRAY:
            return FormulaPart(text, ArgumentSize.MANY, Gives.TEXT if '"' in text else Gives.ANYTHING)
        if kind is Kind.COMBINED:
            parts = [self.visit(child, in_array, Use.WHOLE) for child in node.children]
            return self._used(self._built(node, parts, ArgumentSize.MANY, Gives.ANYTHING), in_array, use)
        return self._operation(node, in_array, use)

    def _used(self, piece: FormulaPart, in_array: bool, use: Use) -> FormulaPart:
        if piece.shape is not ArgumentSize.MANY or in_array or use is Use.WHOLE:
            return piece
        self.picks_one = "while another part of the formula may take one cell of a range"
        return piece._replace(shape=ArgumentSize.ONE, area=None, is_reference=False)

    def _built(
        self,
        node: Node,
        parts: list[FormulaPart],
        shape: ArgumentSize,
        gives: Gives,
        binding: Binding = Binding.ATOM,
    ) -> FormulaPart:
        texts = list[str]()
        done = node.start
        for child, part in zip(node.children, parts, strict=True):
            is_argument = node.kind is Kind.CALL and child.end < node.end
            is_loose = part.binding < Binding.ATOM or (
                node.kind is Kind.COMBINED and part.gives is Gives.NUMBER
            )
            needs_brackets = child.kind is Kind.CALL and is_loose and not is_argument
            texts += (self.formula[done : child.start], f"({part.text})" if needs_brackets else part.text)
            done = child.end
        return FormulaPart(
            "".join(texts) + self.formula[done : node.end],
            shape,
            gives,
            binding,
            max((part.depth for part in parts), default=0) + (node.kind is Kind.CALL),
            is_unrepeatable=any(part.is_unrepeatable for part in parts),
        )

    def _operation(self, node: Node, in_array: bool, use: Use) -> FormulaPart:
        parts = [self.visit(child, in_array, _of_operand(use)) for child in node.children]
        shape = max(part.shape for part in parts)
        if node.kind is Kind.CHAIN:
            binding = min(_BINDINGS[sign] for sign in node.signs)
            return self._built(node, parts, shape, _JOINED.get(binding, Gives.NUMBER), binding)
        # A plus sign alone leaves text and TRUE as they are.
        gives = parts[0].gives if set(node.signs) == {"+"} else Gives.NUMBER
        piece = self._built(node, parts, shape, gives, Binding.SUM)
        is_negative_number = node.signs == ["-"] and node.children[0].kind is Kind.NUMBER
        return piece._replace(typed=-parts[0].typed) if is_negative_number else piece

    def _reference(self, node: Node, text: str) -> FormulaPart:
        book = self.rewriter.book
        if node.kind is Kind.NAME and (name := book.name(node, self.here.sheet)):
            return self._name(name)._replace(text=text)
        area = book.area(node, self.here)
        if node.kind is Kind.RANGE:
            shape = (
                ArgumentSize.MANY
                if (area.size > 1 if area else ":" in node.text + node.prefix)
                else ArgumentSize.ONE
            )
        elif node.kind is Kind.TABLE:
            # A table's column may grow, even if it has one row today.
            is_one = is_this_row(text) or ("[#totals]" in text.lower() and "[#data]" not in text.lower())
            shape = ArgumentSize.ONE if is_one and (area is None or area.size == 1) else ArgumentSize.MANY
        elif area is None:
            return FormulaPart(text, ArgumentSize.MANY if self.is_array else ArgumentSize.LIKELY_ONE)
        else:
            shape = ArgumentSize.MANY
        return FormulaPart(text, shape, area=area, is_reference=True)

    def _name(self, name: Name) -> FormulaPart:
        known = self.rewriter.known_names
        key = (name.name, name.sheet, self.here.sheet, self.is_array)
        if name in self.within or len(self.within) >= MAX_NESTING // 4:
            raise InputError(f"{name} depends on itself, or on names more than {MAX_NESTING // 4} deep")
        if key not in known:
            walk = _Walk(self.rewriter, name.formula, self.here, self.is_array, None)
            walk.within = (*self.within, name)
            found = walk.visit(parse_name(name), True, Use.WHOLE)
            piece = found._replace(text="", binding=Binding.ATOM, depth=0, typed=NOT_TYPED)
            known[key] = piece, walk.calls_on_ranges
        piece, calls_on_ranges = known[key]
        # LibreOffice runs a name over arrays only if the cell that uses it is an array formula.
        self.calls_on_ranges |= calls_on_ranges
        return piece

    def _call(self, node: Node, in_array: bool, use: Use) -> FormulaPart:
        if ours := self.rewriter.calls.function(node, self.here.sheet):
            return self._our_call(node, ours, in_array, use)
        if owner := self.rewriter.calls.other_owner(node, self.here.sheet):
            self.notes.append(f"{node.text} comes from {owner}, not from this add-in, and was left as it is.")
        name = node.function
        signature = SIGNATURES.get(node.function)
        parts = []
        spread = [ArgumentSize.ONE]
        for index, child in enumerate(node.children):
            parts.append(self.visit(child, *self._as_argument(name, index, in_array, use)))
            if signature is None or index not in signature.whole:
                spread.append(parts[-1].shape)
        shape = max(spread)
        gives = signature.gives if signature else Gives.ANYTHING
        if name in CHOOSERS:
            kinds = {part.gives for part in parts[CHOOSERS[name] :]}
            is_number = kinds == {Gives.NUMBER} and (name != "IF" or len(parts) == 3)
            gives = Gives.NUMBER if is_number else Gives.TEXT if Gives.TEXT in kinds else Gives.ANYTHING
        elif signature is None or name in LOCATORS:
            is_many = self.is_array or locates_many(name, node, parts)
            shape = max(shape, ArgumentSize.MANY if is_many else ArgumentSize.LIKELY_ONE)
        elif signature.gives_array:
            shape = ArgumentSize.MANY
        piece = self._built(node, parts, shape, gives)
        if name in UNREPEATABLE:
            return piece._replace(is_unrepeatable=True)
        if name == "ANCHORARRAY" or (name in LOCATORS and all(part.is_reference for part in parts[:1])):
            return self._used(
                piece._replace(is_reference=max(spread) is not ArgumentSize.MANY), in_array, use
            )
        return piece

    def _as_argument(self, name: str, index: int, in_array: bool, use: Use) -> tuple[bool, Use]:
        """Whether that argument of Excel's function is calculated as an array, and what becomes of it."""
        single = Use.RESULT if use is Use.RESULT else Use.ONE_AT_A_TIME
        if name in CHOOSERS:
            is_passed = index >= CHOOSERS[name] and name in ("IF", "CHOOSE")
            # Even inside SUMPRODUCT, IF takes one cell unless the whole formula is an array.
            return self.is_array or bool(self.within), use if is_passed else single
        signature = SIGNATURES.get(name)
        if signature is None:
            return in_array, Use.UNKNOWN
        if index in signature.whole:
            return in_array or signature.forces_array, Use.WHOLE
        return in_array, _of_operand(use) if signature.is_arithmetic else single

    def _our_call(self, node: Node, name: str, in_array: bool, use: Use) -> FormulaPart:
        function = FUNCTIONS.get(name)
        count_before = self.count
        notes_before = len(self.notes)
        methods_before = len(self.methods)
        try:
            if not (self.within or (function and function.is_plain)):
                raise NoPlainForm(f"{name} has no plain formula")
            given = [self.visit(child, in_array, Use.WHOLE) for child in node.children]
            if self.within or function is None:
                piece = self._built(node, given, result_shape(function, given), Gives.NUMBER)
            else:
                try:
                    piece = self.rewriter.writer.write(function, given)
                except InputError as fault:
                    piece = FormulaPart(error_of(fault).code, gives=Gives.NUMBER)
                    self.notes.append(f"{name} can only give {piece.text} here. {fault}")
                _require_fit(piece, self.longest)
                self.methods += self.rewriter.writer.methods(function, given)
        except NoPlainForm:
            if self.as_value is None:
                raise
            # The constant also stands for the calls inside this one.
            self.count = count_before
            del self.notes[notes_before:], self.methods[methods_before:]
            constant = self.as_value(node)
            piece = FormulaPart(
                constant, ArgumentSize.MANY if "{" in constant else ArgumentSize.ONE, binding=Binding.SUM
            )
        if not self.within:
            self.count += 1
        if piece.shape is ArgumentSize.MANY:
            self.calls_on_ranges = True
            self.assumes_array |= not in_array and use is Use.ITEM_BY_ITEM
            if not in_array and use in (Use.ONE_AT_A_TIME, Use.UNKNOWN):
                self.picks_one = "and its results go to a function that may take only the first"
        return piece


def _of_operand(use: Use) -> Use:
    if use in (Use.WHOLE, Use.ITEM_BY_ITEM):
        return Use.ITEM_BY_ITEM
    return Use.RESULT if use is Use.RESULT else Use.ONE_AT_A_TIME
