"""A named LAMBDA as it reads in Excel's Name Manager, and as a file spells it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from .._core.algebra import Value, step
from .._core.units import Dimension, Units
from .._formulas.expression import Expr, call, literal
from .._formulas.steps import Steps
from .._formulas.template import filled

# Every comment ends with it. That tells an edited definition of ours from a user's own name.
MARK = "(xl-surcharge)"
# The names that the functions share start with this.
SHARED = "SH."
# Excel calls a workbook damaged if a name's comment is longer.
COMMENT_LENGTH = 255

VALUE_ERROR = Expr("#VALUE!")
NUM_ERROR = Expr("#NUM!")

_TEXT = r'"(?:[^"]|"")*"'
_WORD = re.compile(rf"{_TEXT}|#[A-Z/0]+[!?]?|[0-9.]+(?:E[-+]?[0-9]+)?|\[(\w+)\]|([A-Za-z][\w.]*)(\(?)")
_NEWER_FUNCTIONS = "CONCAT DROP HSTACK LAMBDA LET MAP REDUCE SEQUENCE SWITCH TAKE TOCOL UNICODE UNIQUE VSTACK"
_PREFIXES = dict.fromkeys(_NEWER_FUNCTIONS.split(), "_xlfn.")
_PREFIXES |= dict.fromkeys(("FILTER", "SORT"), "_xlfn._xlws.")
# Excel takes the first three for a row or a column. The others are functions.
_RESERVED = ("r", "c", "rc", "n", "t")


class Definition(NamedTuple):
    """`formula` is as it is typed, without its "="."""

    name: str
    formula: str
    about: str

    @property
    def comment(self) -> str:
        return f"{self.about} {MARK}"

    @property
    def stored(self) -> str:
        """With the prefixes that a file gives to variables and to newer functions."""
        return _WORD.sub(_with_prefix, self.formula)

    @property
    def uses(self) -> set[str]:
        words = (match[2] or "" for match in _WORD.finditer(self.formula))
        return {word for word in words if word.startswith(SHARED)} - {self.name}


def _with_prefix(match: re.Match[str]) -> str:
    optional, word, bracket = match.groups()
    if optional:
        return f"_xlop.{optional}"
    if not word or word in ("TRUE", "FALSE") or word.startswith(SHARED):
        return match[0]
    is_function = bracket and word.isupper()
    return (_PREFIXES.get(word, "") if is_function else "_xlpm.") + match[0]


def shared(name: str, about: str, formula: Expr | str) -> Definition:
    """One that the functions call. Its formula may be laid out on several lines."""
    one_line = re.sub(r"\s*\n\s*", "", re.sub(r",\n\s*", ", ", str(formula)))
    return Definition(SHARED + name, one_line, about)


def variable(symbol: str) -> str:
    """A symbol as Excel allows it in a LAMBDA: L1 would be a cell, so it is L_1. β is spelled out."""
    name = "".join(map(_spelled_out, symbol))
    name = re.sub(r"\W+", "_", re.sub(r"(?<=[A-Za-z])(?=[0-9])", "_", name))
    return f"{name}_" if name.lower() in _RESERVED else name


def _spelled_out(letter: str) -> str:
    if letter == "Σ":
        return "sum"
    if letter.isascii():
        return letter
    word = unicodedata.name(letter).rpartition(" ")[2]
    return word.capitalize() if letter.isupper() else word.lower()


def constants(values: Iterable[Value]) -> Expr:
    """A row of them, in braces."""
    return Expr("{" + ",".join(literal(value).text for value in values) + "}")


def is_any(value: Expr, words: Sequence[str]) -> Value:
    if len(words) > 1:
        return call("OR", value == constants(words))
    return bool(words) and value == words[0]


def switch(word: Expr, options: dict[str, Value], *otherwise: Value) -> Expr:
    """For words. Excel calculates every branch of SWITCH, so anything longer goes through `choose`."""
    return call("SWITCH", word, *(part for option in options.items() for part in option), *otherwise)


def choose(word: Expr, options: dict[str, Value], *otherwise: Value) -> Expr:
    """The option of an already checked word. Only that one is calculated."""
    place = call("MATCH", word, constants(options), 0)
    if otherwise:
        place = call("IFERROR", place, len(options) + 1)
    return call("CHOOSE", place, *options.values(), *otherwise)


def let(bindings: dict[str, Value], result: Value) -> Expr:
    pairs = "".join(f"{name},{literal(value)}, " for name, value in bindings.items())
    return Expr(f"LET({pairs}{literal(result)})") if bindings else literal(result)


def function(parameters: Iterable[str], result: Value) -> Expr:
    return Expr(f"LAMBDA({','.join(parameters)}, {literal(result)})")


class LambdaUnits(Units):
    """Each factor is a step, so that six feet read 6*ft in either system."""

    def from_us(self, value: Value, dimension: Dimension) -> Value:
        return value * step(dimension.us, super().from_us(1.0, dimension))


def worked_out(equation: Callable[..., Value], names: Sequence[str]) -> Expr:
    """The equation of those variables, with a name for each step that it marks."""
    steps = Steps()
    result = literal(equation(*(Expr(name, show_step=steps.record) for name in names)))
    needed = steps.leading_to([result])
    symbols = {key: variable(one.label.partition(",")[0]) for key, one in needed.items()}
    counts = Counter(symbols.values())
    seen = Counter[str]()
    # Excel ignores case, and refuses a file that has one name twice in a LET.
    taken = {name.lower() for name in names}
    for key, symbol in symbols.items():
        seen[symbol] += 1
        name = f"{symbol.rstrip('_')}_{seen[symbol]}" if counts[symbol] > 1 else symbol
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        symbols[key] = name
    bindings = {symbols[key]: filled(one.formula, symbols) for key, one in needed.items()}
    return let(bindings, filled(result, symbols))
