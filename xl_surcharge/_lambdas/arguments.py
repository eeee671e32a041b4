"""What every function does with its arguments: check them, and set ranges against each other."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from .._core.algebra import Value
from .._core.excel import LAST_ROW
from .._core.limits import MAX_MAGNITUDE
from .._core.units import Units
from .._formulas.expression import Expr, call, join
from .._functions import WorksheetFunction
from .._functions.parameters import UNITS, Number, Word
from .definition import (
    NUM_ERROR,
    VALUE_ERROR,
    LambdaUnits,
    choose,
    constants,
    function,
    let,
    shared,
    variable,
    worked_out,
)

_LARGEST = Expr(f"{MAX_MAGNITUDE:G}")

SHARED_NAMES = (
    shared(
        "CELL",
        "One number. Text, a blank, TRUE or a number past all sense is an error.",
        f"LAMBDA(given, IF(ISNUMBER(given),IF(ABS(given)<={_LARGEST},given,#NUM!),#VALUE!))",
    ),
    shared(
        "NUMBERS",
        "A number, or a range of them that is less than a whole column.",
        f"""LAMBDA(given,
            IF(ROWS(given)<{LAST_ROW},
                IF(TRIM(given)="",#VALUE!,MAP(given,LAMBDA(item,SH.CELL(item)))),
                #VALUE!))""",
    ),
    shared(
        "ONE",
        "A number, where a range is not allowed.",
        "LAMBDA(given, IF(ROWS(given)*COLUMNS(given)=1,SUM(given),#VALUE!))",
    ),
    shared(
        "WORD",
        "One of the choices, in any letter case. A blank is the default.",
        """LAMBDA(given,choices,if_blank,
            IF(ROWS(given)*COLUMNS(given)=1,
                LET(word,CONCAT(given),
                    IF(word="",if_blank,IF(OR(word=choices),word,#VALUE!))),
                #VALUE!))""",
    ),
    shared(
        "GRID",
        "Zeros in the shape of the result, from the arguments joined. An argument's own error stays.",
        f"LAMBDA(joined, IF(ROWS(joined)<{LAST_ROW},0*LEN(joined),#VALUE!))",
    ),
    shared(
        "RESULTS",
        "The results, or one error in their place if any of them is an error.",
        "LAMBDA(found, IF(SUM(0*found)=0,found))",
    ),
)

Equation = Callable[[dict[str, Value]], Value]


def _signature(declared: WorksheetFunction) -> list[str]:
    return [
        variable(one.name) if one.is_required else f"[{variable(one.name)}]" for one in declared.parameters
    ]


def on_each_case(
    declared: WorksheetFunction, equation: Equation, bindings: dict[str, Expr], must_hold: Sequence[Expr] = ()
) -> Expr:
    """The whole LAMBDA. `equation` takes the checked arguments by name, one number of each at a time.

    `bindings` are worked out once, after the words. An error in any of `must_hold` is the result.
    """
    chosen = [one for one in declared.parameters if isinstance(one, Word)]
    numbers = [one for one in declared.parameters if isinstance(one, Number)]
    words = {f"{one.name}_word": _read_word(one) for one in chosen}
    names = [variable(one.name) for one in numbers]

    def arguments(values: Iterable[Expr]) -> dict[str, Value]:
        parameters: list[Word | Number] = [*chosen, *numbers]
        pairs = zip(parameters, values, strict=True)
        return {one.name: LambdaUnits(value) if one is UNITS else value for one, value in pairs}

    def for_each_word(open_words: Sequence[Word], settled: dict[str, str]) -> Expr:
        """A branch for each choice, with its own steps, since LET calculates all of its names."""
        if not open_words:
            return worked_out(lambda *values: equation(arguments(values) | settled), [*words, *names])
        one, *rest = open_words
        branches = {word: for_each_word(rest, settled | {one.name: word}) for word in one.choices}
        return choose(Expr(f"{one.name}_word"), branches)

    result = for_each_word([one for one in chosen if declared.is_plain and one is not UNITS], {})
    if not numbers:
        return function(_signature(declared), let(words, result))
    tests = _tests(declared, arguments(map(Expr, [*words, *names])))
    case = function(names, call("IF", call("AND", *tests), call("IFERROR", result, NUM_ERROR), NUM_ERROR))
    given = [Expr("grid") + _read_number(one) for one in numbers]
    if all(one.single for one in numbers):
        # MAP cannot give several results for one case.
        cases = {"one_case": case}
        results = call("one_case", *(call("SH.ONE", one) for one in given))
    else:
        cases = {}
        results = call("MAP", *given, case)
    grid = call("SH.GRID", join(*map(Expr, [*words, *names]), *must_hold))
    return function(
        _signature(declared), let(words | bindings | {"grid": grid} | cases, call("SH.RESULTS", results))
    )


def _read_word(parameter: Word) -> Expr:
    typed = call("TRIM", Expr(variable(parameter.name)))
    return call("SH.WORD", typed, constants(parameter.choices), parameter.default or VALUE_ERROR)


def _read_number(parameter: Number) -> Value:
    units = Units(Expr(f"{UNITS.name}_word"))
    given = Expr(variable(parameter.name), is_array=True)
    value: Value = call("SH.NUMBERS", given)
    if not parameter.default_may_be_typed:
        value = np.where(parameter.quantity.accepts(value), value, NUM_ERROR)
    for word, number in parameter.words_with_blank(units).items():
        value = np.where(call("TRIM", given) == word, number, value)
    return value


def _tests(declared: WorksheetFunction, values: dict[str, Value]) -> list[Value]:
    """Every number is in one, so that its error is the result even where the equation passes it over."""
    tests = []
    for one in (one for one in declared.parameters if isinstance(one, Number)):
        holds = one.quantity.accepts(values[one.name])
        has_bounds = isinstance(holds, Expr) and one.default_may_be_typed
        tests.append(holds if has_bounds else np.abs(values[one.name]) <= _LARGEST)
    return tests + [rule.holds(*(values[name] for name in names)) for rule, names in declared.rules]
