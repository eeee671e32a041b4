"""A type's equations as lines of text: in symbols, and with a load's numbers put in."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from ..._core.loads import LOAD_NUMBERS, LoadType, Place
from ..._core.units import Constant, Dimension, Units
from ..._formulas.expression import Expr, call, fixed, join, sentence
from ..._formulas.notation import Symbol, Words, Written, is_bare, unless_zero, with_numbers, with_symbols
from ..._formulas.steps import Step
from ..._formulas.template import filled, placeholders
from ..._formulas.written_steps import WrittenSteps
from .. import styles
from ..book import Book
from .by_type import SHORT, Kinds, Shelf, length, load_of, room_for
from .checked import CONSTANTS
from .floor import Floor

# Each part of the working, and the cell that holds its z.
PARTS = {"pressure": "z", "thrust": "span"}
_SYMBOLS = {name: name for name in (*LOAD_NUMBERS, "H", "y")} | {"Nu": "ν", "Phi": "φ", "z": "z", "span": "z"}
_LINE_LETTERS = 86
_NUMBER = "0.0000"
_GAP = "        "


class _Line(NamedTuple):
    symbol: str
    formula: Expr
    words: Words
    # Of a result. A step has none.
    dimension: Dimension | None = None
    # Whether it is an earlier step over again, for another corner or wheel.
    is_repeat: bool = False


class _WrittenUnits(Units):
    def constant(self, constant: Constant) -> Written:
        return Written(Expr(constant.name), (Symbol(constant.name),))


@cache
def _trace(kind: LoadType, part: str, units: str) -> dict[str, _Line]:
    """The steps and the results, by the key of their placeholder."""
    steps = WrittenSteps()
    symbol = steps.symbol
    load = load_of(kind, symbol)
    at = Place(symbol(PARTS[part]), symbol("H"), symbol("y"), _WrittenUnits(units))
    if part == "pressure":
        results = {"σ": (kind.pressure(load, at), Dimension.PRESSURE)}
    else:
        force, moment = kind.thrust(load, at)
        results = {"P": (force, Dimension.LINE_LOAD), "M": (moment, Dimension.MOMENT)}

    lines = {
        key: _Line(step.symbol, step.formula, step.words, is_repeat=step.number > 1)
        for key, step in steps.leading_to(value for value, _ in results.values()).items()
    }
    for label, (value, dimension) in results.items():
        lines[label] = _Line(label, value.formula, value.words, dimension)
    return lines


def equations_of(kind: LoadType, part: str, units: Units) -> list[str]:
    """In symbols. A step that is taken for each corner or wheel is listed for the first."""
    lines = _trace(kind, part, units.word)
    symbols = _SYMBOLS | {each.name: each.name for each in CONSTANTS}
    symbols |= {key: line.symbol for key, line in lines.items()}
    listed = (line for line in lines.values() if not line.is_repeat)
    return [f"{line.symbol} = {case}" for line in listed for case in with_symbols(line.words, symbols)]


def constants_of(kind: LoadType, units: Units) -> list[Constant]:
    formulas = " ".join(line.formula.text for line in _trace(kind, "pressure", units.word).values())
    return [constant for constant in CONSTANTS if re.search(rf"\b{constant.name}\b", formulas)]


class Wording(NamedTuple):
    """A load's cells: the steps' values, the numbers as they are printed, and each part's lines."""

    values: dict[str, Step]
    printed: dict[str, Step]
    lines: dict[str, dict[str, Step]]


@cache
def wording(kinds: Kinds, units: str) -> Wording:
    room = room_for(kinds)
    values = Shelf("value_", room, 0)
    lines = {}
    for part in PARTS:
        shelf = Shelf(f"{part}_line_", room)
        for kind in kinds:
            for line in _with_numbers(kind, part, Units(units), values):
                shelf.place(kind, Step(f"{part}, in words", line))
        lines[part] = shelf.cells()
    cells = values.cells()
    used = (name for part in lines.values() for line in part.values() for name in placeholders(line.formula))
    printed = {
        name: Step(f"{cells[key].label if key in cells else key}, printed", as_printed(Expr(f"{{{key}}}")))
        for name in dict.fromkeys(used)
        if (key := name.removesuffix("_printed")) != name
    }
    return Wording(cells, printed, lines)


def design_in_words(book: Book, floor: Floor, value_of: Callable[[str], Expr]) -> Expr:
    """How the rules make the design pressure. `value_of` gives the sum, short or design at a depth."""
    total = value_of("sum")
    design = value_of("design")
    terms = (total, floor.pressure - value_of("short"), floor.pressure)
    figures = [book.figure(value, Dimension.PRESSURE) for value in terms]
    by_rules = sentence("the sum − what the rules replace + their pressure = {} − {} + {}", *figures)
    how = call("IF", design == total, "the sum of the loads", by_rules)
    return sentence("{} = {}", how, book.in_words(design, Dimension.PRESSURE))


def as_printed(value: Expr) -> Expr:
    """To five figures, which is enough to reproduce a result. A negative number is in brackets."""
    size = abs(value)
    rounded = call("ROUND", size, call("MAX", 4 - call("INT", call("LOG10", size + 1e-4)), 0))
    return call("IF", value < -1e-8, join("(−", rounded, ")"), rounded)


def _with_numbers(kind: LoadType, part: str, units: Units, values: Shelf) -> Iterator[Expr]:
    """Formulas for the lines. Short steps that apply together share one."""
    traced = _trace(kind, part, units.word)
    numbers: dict[str, str | Expr] = {key: Expr(f"{{{key}_printed}}") for key in _SYMBOLS}
    numbers |= {constant.name: f"{units.constant(constant):.6g}" for constant in CONSTANTS}
    usual = dict.fromkeys([*numbers, *traced], _NUMBER)
    places: dict[str, Expr] = {}
    waiting: list[tuple[Expr | None, Expr, int]] = []
    for key, line in traced.items():
        places[key] = value = values.place(kind, Step(line.symbol, filled(line.formula, places)))
        numbers[key] = result = Expr(f"{value.text[:-1]}_printed}}")
        if line.dimension:
            figure = fixed(value, styles.decimals(line.dimension, units))
            result = join(figure, f" {units.label(line.dimension)}")
        # A step of 0 is left out, but a result never is.
        condition, words = (None, line.words) if line.dimension else unless_zero(line.words)
        worked = () if is_bare(words) else (*words, " = ")
        text = with_numbers((f"{line.symbol} = ", *worked, Symbol("result")), numbers | {"result": result})
        letters = _LINE_LETTERS if line.dimension else _letters(words, usual)
        if waiting:
            earlier_condition, earlier, earlier_letters = waiting[-1]
            both = join(earlier, _GAP, text)
            fits = letters + earlier_letters <= _LINE_LETTERS and length(both) < SHORT - 100
            if fits and str(condition) == str(earlier_condition):
                text = both
                letters += earlier_letters
                waiting.pop()
        waiting.append((condition, text, letters))
    for condition, text, _ in waiting:
        yield filled(text if condition is None else call("IF", condition, text, ""), places)


def _letters(words: Words, numbers: dict[str, str]) -> int:
    """About how long a step's text is, with its symbol, its result and the gap after it."""
    cases = (case.split(", if ")[0].split(", or ")[0] for case in with_symbols(words, numbers))
    return max(len(case.replace("·", " × ")) for case in cases) + len(f"XX =  = {_NUMBER}    ")
