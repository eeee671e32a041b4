"""What a cell's number format adds to its number: a unit, or a division by a thousand."""

import operator
import re

from .cells import Formatted, tidy
from .measures import find_unit
from .remarks import units_named

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|E[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) ?(-?\d+\.?\d*)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_DIGITS = ("0", "#", "?", "general", "@")


def as_shown(value: float, number_format: str) -> float:
    """The value, as a Formatted where the format changes what it seems to be."""
    tokens = _section(value, number_format)
    places = [index for index, token in enumerate(tokens) if token.casefold() in _DIGITS]
    if not value or not places:
        return value
    before = tokens[: places[0]]
    among = tokens[places[0] : places[-1]]
    after = tokens[places[-1] + 1 :]
    if re.search("['\"]|ft", _literal(among)):
        return Formatted(value, "in a format of feet and inches")
    # Each comma that ends the whole part or the decimals divides by a thousand.
    commas = re.findall(
        ",+(?![0#?,])", "".join(token for token in among + tokens[places[-1] :] if len(token) == 1)
    )
    scale = 1000.0 ** len("".join(commas))
    unit_text = _unit_text(_literal(before), _literal(after))
    if scale > 1 and unit_text.casefold() in ("", "k"):
        # This k stands for thousands, of whatever the number is.
        return Formatted(value, "", scale)
    return Formatted(value / scale, unit_text) if unit_text else value


def _section(value: float, number_format: str) -> list[str]:
    """The tokens of the part of the format that shows this value."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    conditions = [next(filter(None, map(_CONDITION.fullmatch, section)), None) for section in sections]
    if not any(conditions):
        return sections[1] if value < 0 and len(sections) > 1 else sections[0]
    for section, condition in zip(sections, conditions, strict=True):
        if not condition or _COMPARISONS[condition[1]](value, float(condition[2])):
            return section
    return []


def _literal(tokens: list[str]) -> str:
    """The text that these tokens print as it stands."""
    printed = []
    for token in tokens:
        if token.startswith("\\"):
            printed.append(token[1:])
        elif token.startswith('"'):
            printed.append(token[1:-1])
        elif currency := re.match(r"\[\$([^\]-]*)", token):
            printed.append(currency[1])
        elif len(token) == 1 and token not in "0#?,.%":
            printed.append(token)
    return tidy("".join(printed))


def _unit_text(before: str, after: str) -> str:
    """The unit among a format's words, whether or not it can be converted. Other words are passed over."""
    if after == "'-0\"":
        return "ft"
    for text in (after, after.strip("()[] "), after.partition(" ")[0]):
        if text != "-" and find_unit(text):
            return text
    if units_named(after) or re.fullmatch("[tT]", after):
        return after
    return before if units_named(before) else ""
