"""Whether a call gives one value or several, as far as its text tells."""

from ..._functions import WorksheetFunction
from ..._functions.parameters import Number
from ..xlsx.syntax import Kind, Node
from .arguments import FormulaPart
from .plain import ArgumentSize


def result_shape(function: WorksheetFunction | None, given: list[FormulaPart]) -> ArgumentSize:
    pairs = zip(function.parameters if function else (), given, strict=False)
    if any(isinstance(parameter, Number) and piece.shape is ArgumentSize.MANY for parameter, piece in pairs):
        return ArgumentSize.MANY
    return ArgumentSize.ONE if function and function.is_plain else ArgumentSize.LIKELY_ONE


def locates_many(name: str, node: Node, parts: list[FormulaPart]) -> bool:
    """Whether a reference function is written so as to give several cells."""
    if not parts:
        return False
    if name == "OFFSET":
        sizes = [part.typed for part in parts[3:] if part.typed is not None]
        return any(size != 1 for size in sizes) or (len(sizes) < 2 and parts[0].shape is ArgumentSize.MANY)
    if name == "INDEX":
        area = parts[0].area
        indexes = [part.typed or None for part in parts[1:3]]
        sides = sum(side > 1 for side in area.shape) if area else len(indexes)
        return sum(index is not None for index in indexes) < sides
    return name == "INDIRECT" and any(":" in part.text for part in node.walk() if part.kind is Kind.TEXT)
