"""The core's soil equations as cells and as printed lines, both from one run of each equation.

An equation is printed once, and only while a result rests on it. So a page has only the steps of its job.
"""

from collections import defaultdict
from typing import Any, NamedTuple

from ..._core.soil.caquot import LOOKED_UP
from ..._core.units import Dimension, Units
from ..._formulas.expression import Expr, call, join
from ..._formulas.notation import Choice, Symbol, Words, Written, in_locale, with_numbers, with_symbols
from ..side import Columns, Side
from .cells import in_row, told_if, whole
from .printing import INDENT, NARROW_LETTERS, Detail, PrintedLine
from .symbols import BY_FIELD, MAY_BE_NEGATIVE, dimension_of, rounded, with_unit

_PLACE_LETTERS = len(", at 10.5 ft:  ")
_OPERATORS = (" + ", " − ", " × ", "/")


class _PrintedStep(NamedTuple):
    meaning: str
    words: Words


class StepCells:
    """Each step gets a cell of `side`, or a column of `table`. Unless `only_if` holds, it is 0.

    To be printed, a table needs the columns number and place. The place names the row, as in "Layer 2".
    """

    def __init__(
        self, side: Side, units: Units, table: Columns | None = None, only_if: Expr | None = None
    ) -> None:
        self._side = side
        self._units = units
        self._table = table
        self._add = table.add if table else side.add
        self._only_if = only_if
        self._steps: dict[Symbol, _PrintedStep] = {}
        self._known: dict[str, Written] = {}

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
        if _is_passed_on(value.words):
            return value
        if value.formula.text not in self._known:
            name, _, meaning = label.partition(", ")
            formula = value.formula if self._only_if is None else call("IF", self._only_if, value.formula, 0)
            self._known[value.formula.text] = result = self.take(name, self._add(label, formula))
            self._steps[result.words[0]] = _PrintedStep(meaning, value.words)
        return self._known[value.formula.text]

    def lines(self, *results: tuple[Any, Expr]) -> list[PrintedLine]:
        """The steps to each result, printed while its test holds. A test must never be an error.

        In a table, each case of a step is worked out for the last row that takes it.
        """
        needed_if: dict[Any, list[Expr]] = defaultdict(list)
        for result, test in results:
            if isinstance(result, Written):
                needed_if[result.words[0]].append(test)
        number = self._table.here("number") if self._table else 1
        lines: list[PrintedLine] = []
        for symbol, step in reversed(self._steps.items()):
            if not (tests := needed_if[symbol]):
                continue
            name = _name(symbol)
            is_needed = self._add(f"{name} is needed", call("OR", *tests)) if tests[1:] else tests[0]
            own: list[PrintedLine] = []
            for case in dict.fromkeys(_cases(step.words)):
                earlier = [word for word in dict.fromkeys(case) if word in self._steps]
                is_printed = step.meaning and case != ("0",) and not _is_passed_on(case)
                if earlier or is_printed:
                    taken = call("IF", is_needed, _if_taken(step.words, case, number), 0)
                    taken = self._add(f"A case of {name} is taken", taken)
                    for each in earlier:
                        needed_if[each].append(taken > 0)
                    own += self._lines_of(symbol, case, taken) if is_printed else ()
            lines[:0] = own
        return lines

    def _lines_of(self, symbol: Symbol, case: Words, taken: Expr) -> list[PrintedLine]:
        meaning = self._steps[symbol].meaning
        place = join(", ", call("LOWER", self._table.here("place"))) if self._table else ""
        first, *rest = self._texts(symbol, case)
        texts = [join(meaning[:1].upper() + meaning[1:], place, ":  ", first), *rest]
        if table := self._table:
            taken = self._side.add(f"Row for a case of {_name(symbol)}", call("MAX", whole(table, taken)))
            texts = [in_row(table, text, taken) for text in texts]
        return [
            PrintedLine(told_if(taken > 0, text), detail=Detail.NUMBERS if index else Detail.EQUATIONS)
            for index, text in enumerate(texts)
        ]

    def _texts(self, symbol: Symbol, case: Words) -> list[Expr]:
        name = _name(symbol)
        result = with_unit(name, _cell(symbol), self._units)
        symbols = [word for word in case if isinstance(word, Symbol)]
        if not symbols or self._steps[symbol].meaning == LOOKED_UP:
            return [join(f"{name} = ", result)]
        (equation,) = with_symbols(case, {each.key: _name(each) for each in symbols})
        numbers = {each.key: self._number(each) for each in symbols} | {"result": result}
        start = f"{name} = {equation}"
        rest = (" = ", *case, " = ", Symbol("result"))
        if len(self._steps[symbol].meaning) + _PLACE_LETTERS + len(start) + _letters(rest) <= NARROW_LETTERS:
            return [with_numbers((start, *rest), numbers)]
        return [in_locale(start), *(with_numbers((INDENT, *part), numbers) for part in _wrapped(rest))]

    def _number(self, symbol: Symbol) -> Expr:
        number = rounded(_name(symbol), _cell(symbol), self._units)
        if _name(symbol) not in MAY_BE_NEGATIVE:
            return number
        return call("IF", number < 0, join("(−", -number, ")"), number)


def cells_of(value: Any) -> Any:
    """What an equation returned, as plain formulas."""
    if isinstance(value, tuple):
        cells = map(cells_of, value)
        return value._make(cells) if hasattr(value, "_make") else tuple(cells)
    return value.formula if isinstance(value, Written) else value


def listed(units: Units, *values: tuple[str, Any, Any]) -> Expr:
    """Text that gives each symbol's value, if its test holds."""
    return join(
        *(
            told_if(test, join(f"{name} = ", with_unit(name, cells_of(value), units), "    "))
            for name, value, test in values
        )
    )


def _name(symbol: Symbol) -> str:
    return symbol.key.partition("=")[0]


def _cell(symbol: Symbol) -> Expr:
    return Expr(symbol.key.partition("=")[2])


def _is_passed_on(words: Words) -> bool:
    return len(words) == 1 and isinstance(words[0], Symbol)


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


def _if_taken(words: Words, case: Words, value: Any) -> Any:
    """A formula for `value` where the choices lead to this case, and for 0 elsewhere."""
    if case not in _cases(words):
        return 0
    branches = _branches(words)
    if branches is None:
        return value
    return call("IF", branches[0], *(_if_taken(branch, case, value) for branch in branches[1:]))


def _letters(words: Words) -> int:
    """About how many they come to, with the numbers put in."""
    angles = sum(isinstance(word, Symbol) and dimension_of(_name(word)) is Dimension.ANGLE for word in words)
    return sum(7 if isinstance(word, Symbol) else len(word) for word in words) - 3 * angles


def _wrapped(words: Words) -> list[Words]:
    """On two lines if need be, broken at the outermost operator near the middle."""
    if _letters(words) <= NARROW_LETTERS:
        return [words]

    def badness(at: int) -> float:
        before = "".join(word for word in words[:at] if isinstance(word, str))
        return before.count("(") - before.count(")") + 5 * abs(_letters(words[:at]) / _letters(words) - 0.5)

    at = min((at for at, word in enumerate(words) if word in _OPERATORS), key=badness)
    return [words[:at], (INDENT, *words[at:])]
