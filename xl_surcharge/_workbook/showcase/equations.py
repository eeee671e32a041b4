"""A function's equation in the symbols of its arguments, traced from the one that it computes."""

import re
from typing import Any

from ..._core.units import Dimension
from ..._formulas.notation import Choice, Symbol, Words, Written, with_symbols
from ..._formulas.written_steps import WrittenSteps
from ..._functions import WorksheetFunction
from ..._functions.parameters import Word

_RESULTS = {Dimension.PRESSURE: "σ", Dimension.LENGTH: "heq", Dimension.NONE: "K"}


def equation_of(function: WorksheetFunction, chosen: dict[str, str]) -> list[str]:
    """With those words as its arguments. A step that is taken for each corner or wheel is listed once."""
    steps = WrittenSteps()
    given = (
        one.value(chosen[one.name]) if isinstance(one, Word) else steps.symbol(one.name)
        for one in function.parameters
    )
    result: Any = function.equation(*given)
    name = _RESULTS[function.gives]
    if not isinstance(result, Written):
        return [f"{name} = {result:g}"]
    needed = steps.leading_to([result], taken=function.names)
    symbols = {one: one for one in function.names} | {key: step.symbol for key, step in needed.items()}
    listed = {step.symbol: step.words for step in needed.values() if step.number == 1 or step.namesakes == 2}
    if [Symbol(key) for key in list(needed)[-1:]] != list(result.words):
        listed[name] = result.words
    return [f"{left} = {case}" for left, right in listed.items() for case in _cases(right, symbols)]


def _cases(words: Words, symbols: dict[str, str]) -> list[str]:
    """A line for each of two cases. More than two read better on one line."""
    if _choices(words) < 2:
        return with_symbols(words, symbols)
    (line,) = with_symbols(_in_one_line(words), symbols)
    return [re.sub(r"if (\w+) − (\w+) ≤ 0", r"if \1 ≤ \2", line)]


def _choices(words: Words) -> int:
    return sum(1 + _choices(word.then + word.otherwise) for word in words if isinstance(word, Choice))


def _in_one_line(words: Words) -> Words:
    line: Words = ()
    for word in words:
        if not isinstance(word, Choice):
            line += (word,)
            continue
        then = _in_one_line(word.then)
        then = ("[", *then, "]") if isinstance(word.then[0], Choice) and len(word.then) == 1 else then
        cases = (*then, " if ", *word.condition.words, ", else ", *_in_one_line(word.otherwise))
        line += cases if len(words) == 1 else ("[", *cases, "]")
    return line
