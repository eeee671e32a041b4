"""The core's soil equations as cells and as printed lines, both from one run of each equation.

A line is printed only while a result rests on it, so a page has only the steps that its job takes.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from ..._core.soil.caquot import LOOKED_UP
from ..._core.units import Dimension, Units
from ..._formulas.expression import Expr, call, join, literal
from ..._formulas.notation import Choice, Symbol, Words, Written, in_locale, with_numbers, with_symbols
from ..._formulas.template import filled
from ..lines import Lines
from ..side import Columns
from .cells import LONGEST, Add, length
from .symbols import BY_FIELD, MAY_BE_NEGATIVE, dimension_of, rounded

_LINE_LETTERS = 98
# A test that is longer gets a cell of its own.
_SHORT_TEST = 40
_OPERATORS = (" + ", " − ", " × ", "/")


class Line(NamedTuple):
    """Its formulas may be those of any row of a table. A `label` of None goes on from the line before."""

    label: str | Expr | None
    text: str | Expr
    is_heading: bool = False


class _Step(NamedTuple):
    symbol: Symbol
    meaning: str
    words: Words


class Steps:
    """`add` makes a cell. Where `only_if` is false a step is 0, and is not worked out."""

    def __init__(self, add: Add, units: Units, only_if: Expr | None = None) -> None:
        self._add = add
        self._units = units
        self._only_if = only_if
        self._steps: list[_Step] = []
        self._known: dict[str, Written] = {}
        self._in_brackets: dict[Symbol, Expr] = {}

    def take(self, name: str, cell: Any) -> Any:
        """A cell as an argument for an equation, which prints it as `name`."""
        if not isinstance(cell, Expr):
            return cell
        return Written(cell, (Symbol(f"{name}={cell}"),), show_step=self.step)

    def take_all(self, fields: Any, **names: str) -> Any:
        """Each cell of a named tuple. `names` are for fields that do not have their usual symbol."""
        return fields._make(
            self.take_all(value, **names)
            if hasattr(value, "_fields")
            else self.take(names.get(field) or BY_FIELD.get(field, field), value)
            for field, value in fields._asdict().items()
        )

    def step(self, label: str, value: Any) -> Any:
        """With a label of "symbol, meaning" it may be printed."""
        if len(value.words) == 1 and isinstance(value.words[0], Symbol):
            return value
        if value.formula.text not in self._known:
            name, _, meaning = label.partition(", ")
            formula = value.formula if self._only_if is None else call("IF", self._only_if, value.formula, 0)
            self._known[value.formula.text] = result = self.take(name, self._add(label, formula))
            self._steps.append(_Step(result.words[0], meaning, value.words))
        return self._known[value.formula.text]

    def lines(self, *results: tuple[Any, Expr], in_symbols: bool = True) -> list[Line]:
        """The steps to each result, printed while its test holds. A test must never be an error."""
        tests: dict[Any, dict[str, Expr]] = defaultdict(dict)
        for result, test in results:
            if isinstance(result, Written):
                tests[result.words[0]][test.text] = test
        lines: list[Line] = []
        for step in reversed(self._steps):
            if step.symbol not in tests:
                continue
            is_needed = self._any_of(step, list(tests[step.symbol].values()))
            for symbol in {word for case in _cases(step.words) for word in case if isinstance(word, Symbol)}:
                uses = _by_case(step.words, lambda case, symbol=symbol: symbol in case)  # type: ignore[misc]
                test = is_needed if uses.text == "TRUE" else call("IF", is_needed, uses, False)
                tests[symbol][test.text] = test
            if step.meaning:
                lines[:0] = self._lines_of(step, is_needed, in_symbols)
        return lines

    def _any_of(self, step: _Step, tests: list[Expr]) -> Expr:
        # One that only narrows another adds nothing.
        tests = [
            test
            for test in tests
            if not any(
                test.text.startswith(f"IF({other},") and test.text.endswith(",FALSE)") for other in tests
            )
        ]
        test = tests[0] if len(tests) == 1 else call("OR", *tests)
        return test if length(test) <= _SHORT_TEST else self._add(f"{_name(step.symbol)} is printed", test)

    def _lines_of(self, step: _Step, is_needed: Expr, in_symbols: bool) -> Iterator[Line]:
        texts = {_key(case): self._texts(step, case, in_symbols) for case in _cases(step.words)}
        label: str | None = step.meaning[0].upper() + step.meaning[1:]
        for number in range(max(map(len, texts.values()))):
            of_cases = {key: each[number] for key, each in texts.items() if number < len(each)}

            def line(chosen: dict[str, Expr]) -> Expr:
                return call(
                    "IF", is_needed, _by_case(step.words, lambda case: chosen.get(_key(case), "")), ""
                )

            fits = length(line(of_cases)) <= LONGEST
            for chosen in [of_cases] if fits else [{key: text} for key, text in of_cases.items()]:
                yield Line(label, line(chosen))
                label = None

    def _texts(self, step: _Step, case: Words, in_symbols: bool) -> list[Expr]:
        """The lines of one case. One that only passes a value on has none."""
        name = _name(step.symbol)
        unit = self._units.label(dimension_of(name)).replace("degrees", "°")
        result = rounded(name, _cell(step.symbol), self._units)
        if unit:
            result = join(result, unit if unit == "°" else f" {unit}")
        symbols = [word for word in case if isinstance(word, Symbol)]
        if case in (("0",), tuple(symbols)):
            return []
        if not symbols or step.meaning == LOOKED_UP:
            return [join(f"{name} = ", result)]
        (equation,) = with_symbols(case, {symbol.key: _name(symbol) for symbol in symbols})
        numbers = {symbol.key: self._number(symbol) for symbol in symbols} | {"result": result}
        start = f"{name} = {equation}" if in_symbols else name
        rest = (" = ", *case, " = ", Symbol("result"))
        if len(start) + _letters(rest) <= _LINE_LETTERS:
            return [with_numbers((start, *rest), numbers)]
        if not in_symbols:
            return [with_numbers(part, numbers) for part in _wrapped((start, *rest))]
        return [in_locale(start), *(with_numbers(("    ", *part), numbers) for part in _wrapped(rest))]

    def _number(self, symbol: Symbol) -> Expr:
        name = _name(symbol)
        cell = _cell(symbol)
        number = rounded(name, cell, self._units)
        if name not in MAY_BE_NEGATIVE:
            return number
        if symbol not in self._in_brackets:
            text = call("IF", number < 0, join("(−", -number, ")"), number)
            guarded = text if self._only_if is None else call("IF", self._only_if, text, "")
            self._in_brackets[symbol] = self._add(f"{name}, printed", guarded)
        return self._in_brackets[symbol]


def cells_of(value: Any) -> Any:
    """What an equation returned, as plain formulas."""
    if isinstance(value, tuple):
        cells = map(cells_of, value)
        return value._make(cells) if hasattr(value, "_make") else tuple(cells)
    return value.formula if isinstance(value, Written) else value


def note(label: str | Expr | None, text: str | Expr, when: Expr, *, is_heading: bool = False) -> Line:
    return Line(label, call("IF", when, text, ""), is_heading)


def write(lines: Lines, each: Sequence[Line], table: Columns | None = None) -> None:
    """With a table, they are written for one row after another."""
    for row in range(table.top, table.top + table.count) if table else [0]:
        for label, text, is_heading in each:
            place = {"row": row, "above": row - 1}
            if label is not None:
                lines.label(filled(label, place) if isinstance(label, Expr) else label)
            lines.add(filled(text, place) if isinstance(text, Expr) else text, is_heading=is_heading)


def _name(symbol: Symbol) -> str:
    return symbol.key.partition("=")[0]


def _cell(symbol: Symbol) -> Expr:
    return Expr(symbol.key.partition("=")[2])


def _key(case: Words) -> str:
    return "".join(map(str, case))


def _branches(words: Words) -> tuple[Expr, Words, Words] | None:
    """The first choice's condition, and the words with that choice made each way."""
    for at, word in enumerate(words):
        if isinstance(word, Choice):
            before = words[:at]
            after = words[at + 1 :]
            return word.condition.formula, (*before, *word.then, *after), (*before, *word.otherwise, *after)
    return None


def _cases(words: Words) -> list[Words]:
    branches = _branches(words)
    return [words] if branches is None else [*_cases(branches[1]), *_cases(branches[2])]


def _by_case(words: Words, value: Callable[[Words], Any]) -> Expr:
    """A formula for the value of whichever case holds."""
    branches = _branches(words)
    if branches is None:
        return literal(value(words))
    then, otherwise = (_by_case(branch, value) for branch in branches[1:])
    return then if then.text == otherwise.text else call("IF", branches[0], then, otherwise)


def _letters(words: Words) -> int:
    """About how many they come to, with the numbers put in."""
    angles = sum(isinstance(word, Symbol) and dimension_of(_name(word)) is Dimension.ANGLE for word in words)
    return sum(8 if isinstance(word, Symbol) else len(word) for word in words) - 2 * angles


def _wrapped(words: Words) -> list[Words]:
    """On two lines if need be, broken at the outermost operator near the middle."""
    if _letters(words) <= _LINE_LETTERS:
        return [words]

    def badness(at: int) -> float:
        before = "".join(word for word in words[:at] if isinstance(word, str))
        return before.count("(") - before.count(")") + 5 * abs(_letters(words[:at]) / _letters(words) - 0.5)

    at = min((at for at, word in enumerate(words) if word in _OPERATORS), key=badness)
    return [words[:at], ("    ", *words[at:])]
