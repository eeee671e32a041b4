"""A formula without the differences of spelling that programs bring in when they save it."""

import math
from collections.abc import Hashable, Mapping

from .._core.errors import InputError
from .calls import Calls
from .xlsx.syntax import Kind, Node, tokens, unquote

# LibreOffice writes TRUE as TRUE().
_AS_NAME: dict[Hashable, Hashable] = {("(", "", word): ("NAME", "", word) for word in ("TRUE", "FALSE")}


class Digits(float):
    """A number that equals another to 14 digits, since programs differ in how they round the 15th."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, float) and math.isclose(self, other, rel_tol=1e-14)

    def __hash__(self) -> int:
        return 0


def meaning(
    formula: str, sheet: str, calls: Calls | None = None, renamed: Mapping[str, str] = {}
) -> list[Hashable]:
    """A formula in a form to compare, equal for two on that sheet only if they calculate alike.

    Dollar signs count only in a name, which has no sheet of its own and moves with the cell that uses it.
    `renamed` gives the name that a sheet goes by, in lower case.
    """
    try:
        found = tokens(formula)
    except InputError:
        return [formula]
    words: list[Hashable] = []
    for type_, text, prefix, _, _ in found:
        owner = unquote(prefix).lower()
        owner = renamed.get(owner, owner)
        if type_ == "NUMBER":
            words.append(Digits(text))
        elif type_ == "RANGE":
            corners = (text.replace("$", "") if sheet else text).upper().split(":")
            is_one_cell = corners[0] == corners[-1] and not corners[0].isalpha() and not corners[0].isdigit()
            words.append(
                (owner or renamed.get(sheet.lower(), sheet.lower()), *corners[: 1 if is_one_cell else 2])
            )
        elif type_ == "CALL":
            node = Node(Kind.CALL, 0, 0, text, prefix)
            ours = calls and calls.function(node, sheet)
            is_foreign = calls and calls.other_owner(node, sheet)
            words.append(("(", "foreign" if is_foreign else "" if ours else owner, ours or node.function))
        elif type_ == ")" and words and words[-1] in _AS_NAME:
            words[-1] = _AS_NAME[words[-1]]
        else:
            words.append((type_, owner, text if type_ == "TEXT" else text.upper()))
    return words
