"""What can be settled about a call's arguments at submit time, which keeps its plain formula short."""

import re
from itertools import chain, product, repeat
from typing import Any, NamedTuple

from ..._core.errors import InputError
from ..._core.excel import LAST_COLUMN, LAST_ROW
from ..._core.units import US
from ..._formulas.expression import Binding, literal
from ..._functions import WorksheetFunction
from ..._functions.parameters import UNITS, Number, Parameter, Word
from ..._tables import cells
from ..xlsx.book import SavedBook
from ..xlsx.excel_functions import Gives
from ..xlsx.references import CellRange, Position, cell_area
from ..xlsx.sheet import SavedSheet
from .plain import Argument, ArgumentSize, Form, template

NOT_TYPED = object()

_DEFAULT = Argument(Form.DEFAULT)
_PLAIN_DECIMAL = re.compile(r" *-?(?=[0-9.]{1,15} *$)(0|[1-9][0-9]*)(\.[0-9]*)? *")
_LONGEST_WORD = 100


class NoPlainForm(Exception):
    """A call cannot be written as a plain formula. The message says why."""


class FormulaPart(NamedTuple):
    """A part of a formula after rewriting. `typed` is its value, if it is a constant or is left out."""

    text: str
    shape: ArgumentSize = ArgumentSize.ONE
    gives: Gives = Gives.ANYTHING
    binding: Binding = Binding.ATOM
    depth: int = 0
    area: CellRange | None = None
    is_reference: bool = False
    is_unrepeatable: bool = False
    typed: Any = NOT_TYPED


class Method(NamedTuple):
    """A function, and the words among its arguments, which between them settle its equation."""

    function: str
    words: tuple[tuple[str, str], ...]


class CallWriter:
    def __init__(self, book: SavedBook) -> None:
        self._book = book
        self._odd = {sheet.name: _odd_cells(sheet) for sheet in book.sheets.values()}
        self.has_text_numbers = any(
            cells.plain_number(text) is not None for odd in self._odd.values() for text in odd.values()
        )

    def write(self, function: WorksheetFunction, given: list[FormulaPart]) -> FormulaPart:
        """One call's plain formula. Raises NoPlainForm, or InputError if it can only ever give an error."""
        if len(given) > len(function.names):
            raise InputError(f"There are too many arguments for {function.signature}.")
        given = given + [FormulaPart("", typed=None)] * (len(function.names) - len(given))
        arguments = []
        texts = []
        for parameter, piece in zip(function.parameters, given, strict=True):
            if piece.typed is NOT_TYPED:
                argument = self._live(parameter, piece)
                text = piece.text
            else:
                argument, text = _typed(parameter, piece.typed)
            arguments.append(argument)
            texts.append(text)
        plain = template(function, tuple(arguments))
        for rule, names in plain.settled_rules:
            rule.enforce(_typed_values(function, given, names))
        return FormulaPart(
            plain.text.format(*texts),
            ArgumentSize.MANY
            if any(piece.shape is ArgumentSize.MANY for piece in given)
            else ArgumentSize.ONE,
            Gives.NUMBER,
            plain.binding,
            plain.depth + max(piece.depth for piece in given),
        )

    def methods(self, function: WorksheetFunction, given: list[FormulaPart]) -> list[Method]:
        """The equations that a call may use, by its words. A word that cannot be told may be any choice."""
        options = []
        for word, piece in zip(
            function.parameters, chain(given, repeat(FormulaPart("", typed=None))), strict=False
        ):
            if isinstance(word, Word):
                value = self._book.stored(piece.area) if piece.area and piece.area.size == 1 else piece.typed
                typed = word.default if value is None else str(value).strip().casefold()
                options.append(
                    [(word.name, one) for one in word.choices if one == typed or typed not in word.choices]
                )
        return [Method(function.name, words) for words in product(*options)]

    def _live(self, parameter: Parameter, piece: FormulaPart) -> Argument:
        if piece.is_unrepeatable:
            raise NoPlainForm(
                f"{parameter.name} is random or follows the clock, and a plain formula would draw it "
                "several times; put it in a cell of its own"
            )
        area = piece.area
        may_be_text = piece.gives is Gives.TEXT
        if area is None:
            may_be_text |= self.has_text_numbers
        elif area.bottom == LAST_ROW or area.right == LAST_COLUMN:
            raise NoPlainForm(f"{parameter.name} is a whole column or row; give it a first and a last cell")
        elif odd := self._odd[area.sheet]:
            inside = area.positions() if area.size < len(odd) else (at for at in odd if area.holds(*at))
            # A set, so that every cell is looked at.
            may_be_text = True in {
                _is_text_number(parameter, odd[at], area, at) for at in inside if at in odd
            }
        form = (
            Form.NUMBER if piece.gives is Gives.NUMBER else Form.MAY_BE_TEXT if may_be_text else Form.UNKNOWN
        )
        return Argument(form, piece.shape, piece.binding, piece.is_reference)


def _typed(parameter: Parameter, value: Any) -> tuple[Argument, str]:
    if not parameter.is_required and cells.is_blank(value):
        return _DEFAULT, ""
    checked = parameter.read(value, US)
    if not isinstance(parameter, Number):
        return Argument(Form.WORD, word=cells.tidy(value).casefold()), ""
    written = literal(float(checked))
    return Argument(Form.NONZERO if checked else Form.ZERO, binding=written.binding), written.text


def _typed_values(
    function: WorksheetFunction, given: list[FormulaPart], names: tuple[str, ...]
) -> dict[str, Any]:
    word = given[function.names.index("units")].typed if "units" in function.names else None
    units = US if word is None or word is NOT_TYPED else UNITS.read(word, US)
    positions = [function.names.index(name) for name in names]
    return {function.names[at]: function.parameters[at].read(given[at].typed, units) for at in positions}


def _odd_cells(sheet: SavedSheet) -> dict[Position, str | None]:
    """The cells that Excel and our functions may read differently: their text, or None for a date."""
    odd: dict[Position, str | None] = {at: None for at in sheet.dates if at in sheet.values}
    for at, text in sheet.values.items():
        if isinstance(text, str) and len(text) < _LONGEST_WORD:
            trimmed = " ".join(filter(None, text.split(" ")))
            if cells.tidy(text).casefold() != trimmed.lower() or cells.plain_number(text) is not None:
                odd[at] = text
    return odd


def _is_text_number(parameter: Parameter, text: str | None, area: CellRange, at: Position) -> bool:
    """Raises NoPlainForm where a plain formula would not read the cell as the function does."""
    place = cell_area(area.sheet, *at)
    if text is None:
        raise NoPlainForm(f"{place} is formatted as a date or time; format it as General and retype it")
    try:
        parameter.read(text, US)
    except InputError:
        return False
    if not _PLAIN_DECIMAL.fullmatch(text):
        raise NoPlainForm(
            f"{place} holds {cells.describe(text)} in a form that Excel does not read; retype it"
        )
    return True
