"""What a rule may do with text, so that one definition serves Python's strings and a sheet's formulas."""

from functools import reduce
from operator import or_

import numpy as np

from .algebra import Value


def _formula_among(*texts: Value) -> Value:
    return next((text for text in texts if not isinstance(text, str)), None)


def concat(*texts: Value) -> Value:
    formula = _formula_among(*texts)
    return "".join(texts) if formula is None else formula.join(*texts)


def lower(text: Value) -> Value:
    return text.casefold() if isinstance(text, str) else text.call("LOWER", text)


def substitute(text: Value, *pairs: tuple[Value, Value]) -> Value:
    """With each pair's first text replaced by its second, in turn."""
    for old, new in pairs:
        formula = _formula_among(text, old, new)
        if formula is None:
            text = text.replace(old, new)
        else:
            # A line break in a formula's own text does not survive every program.
            is_break = isinstance(old, str) and old == "\n"
            text = formula.call("SUBSTITUTE", text, formula.call("CHAR", 10) if is_break else old, new)
    return text


def same(text: Value, other: str) -> Value:
    return np.bool_(text == other) if isinstance(text, str) else text == other


def holds(text: Value, part: Value) -> Value:
    formula = _formula_among(text, part)
    if formula is None:
        return np.bool_(part in text)
    return formula.call("ISNUMBER", formula.call("FIND", part, text))


def holds_any(text: Value, parts: tuple[str, ...]) -> Value:
    return reduce(or_, (holds(text, part) for part in parts))


def split(text: Value, sign: str) -> tuple[Value, Value]:
    """What stands before the first such sign, and after it."""
    if isinstance(text, str):
        return text.partition(sign)[::2]
    at = text.call("FIND", sign, concat(text, sign))
    return text.call("LEFT", text, at - 1), text.call("MID", text, at + 1, text.call("LEN", text))
