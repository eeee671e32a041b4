"""Formulas with {placeholders}, so that an equation is traced once and written many times."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from .expression import Expr

_PLACEHOLDER = re.compile(r"\{(\w+)\}")


@lru_cache(maxsize=2048)
def _pieces(text: str) -> list[str]:
    return _PLACEHOLDER.split(text)


@lru_cache(maxsize=2048)
def _as_format(text: str) -> tuple[str, list[str], list[str]]:
    """The text for `str.format`, the name of each of its fields, and each one's placeholder."""
    pieces = [piece.replace("{", "{{").replace("}", "}}") for piece in _pieces(text)]
    names = list(dict.fromkeys(pieces[1::2]))
    pieces[1::2] = [f"{{{names.index(name)}!s}}" for name in pieces[1::2]]
    return "".join(pieces), names, [f"{{{name}}}" for name in names]


def placeholders(template: Expr) -> list[str]:
    """Their names, as often as each occurs."""
    return _pieces(template.text)[1::2]


class Filled(Expr):
    """It remembers its template, so that many like it can be calculated from one reading of that."""

    __slots__ = ("template", "values")
    template: str
    values: Mapping[str, Any]


def filled(template: Expr, values: Mapping[str, Any] | None = None, /, **named: Any) -> Filled:
    """The template with each placeholder that has a value replaced. Give the values one way or the other."""
    values = named if values is None else values
    form, names, unfilled = _as_format(template.text)
    text = form.format(*map(values.get, names, unfilled))
    result = Filled(text, template.binding, is_array=template.is_array)
    result.template = template.text
    result.values = values
    return result
