"""A formula as a tree whose nodes know their place in its text, so that the rest can stay as it is."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto

from ..._core.errors import InputError

# Excel itself stops at 64 levels of functions and 8,192 characters.
MAX_NESTING = 100
MAX_FORMULA_LENGTH = 50_000

COLUMN = r"(?:[A-W][A-Z]{2}|X[A-E][A-Z]|XF[A-D]|[A-Z]{1,2})"
ROW = r"[1-9][0-9]{0,6}"
TEXT = r'"(?:[^"]|"")*+"'
# A run of the letters that a name may have.
WORD = re.compile(r"[\w.\\?]+")
_CELL = rf"\$?{COLUMN}\$?{ROW}"
_PREFIX = r"(?:'(?:[^']|'')*+'|(?:\[[^\[\]]*+\])?[\w.\\]*+(?::[\w.\\]++)?)!"
_NAME = r"(?:[^\W\d]|\\)[\w.\\?]*+"
_IN_BRACKETS = r"(?:'.|[^\[\]'])"
_TOKEN = re.compile(
    rf"""\s*+(?:
        (?P<mark>[-+*/^&=%(),;{{}}:@]|<[>=]?|>=?)
      | (?P<NUMBER>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:E[-+]?[0-9]++)?(?![\w:!]))
      | (?P<TEXT>{TEXT})
      | (?:{_PREFIX})?(?:
            (?P<RANGE>{_CELL}(?::{_CELL})?|\$?{COLUMN}:\$?{COLUMN}|\$?{ROW}:\$?{ROW})(?![\w.(\[!?\\])
          | (?P<CALL>{_NAME})\s*+\(
          | (?P<TABLE>(?:{_NAME})?\[(?:{_IN_BRACKETS}|\[{_IN_BRACKETS}*+\])*+\])
          | (?P<NAME>{_NAME})
          | (?P<ERROR>\#REF!(?:{_CELL}(?::{_CELL})?)?|\#N/A|\#[A-Z_/0]++[!?]))
      | (?P<other>\#|.+))""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_OPERATORS = frozenset(("+", "-", "*", "/", "^", "&", "=", "<>", "<", ">", "<=", ">="))
_ENDS_OPERAND = _OPERATORS | {",", ")", ";", "}", "end"}


class Kind(Enum):
    NUMBER = auto()
    TEXT = auto()
    LOGICAL = auto()
    ERROR = auto()
    OMITTED = auto()
    RANGE = auto()
    TABLE = auto()
    NAME = auto()
    CALL = auto()
    # Its children are the items, and its signs the commas and semicolons between them.
    ARRAY = auto()
    GROUP = auto()
    # One operand with signs before it or % after it.
    SIGNED = auto()
    # Operands with an operator between each two, not yet sorted by precedence.
    CHAIN = auto()
    # References joined by a colon, a space or a comma.
    COMBINED = auto()


_LEAVES = {kind.name: kind for kind in (Kind.NUMBER, Kind.TEXT, Kind.ERROR, Kind.RANGE, Kind.TABLE)}

# Its type (a mark is its own type), the text after any prefix, the prefix without "!", start and end.
Token = tuple[str, str, str, int, int]


class Node:
    """`text` is a leaf's or a function's name, and `prefix` the sheet or file before its "!"."""

    __slots__ = ("children", "end", "kind", "prefix", "signs", "start", "text")

    def __init__(
        self,
        kind: Kind,
        start: int,
        end: int,
        text: str = "",
        prefix: str = "",
        children: Sequence["Node"] = (),
        signs: Sequence[str] = (),
    ) -> None:
        self.kind = kind
        self.start = start
        self.end = end
        self.text = text
        self.prefix = prefix
        self.children = children
        self.signs = signs

    def walk(self) -> Iterator["Node"]:
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting.extend(reversed(node.children))

    @property
    def function(self) -> str:
        """A call's name in capitals, without the marks that a file puts before newer functions."""
        return self.text.upper().removeprefix("_XLFN.").removeprefix("_XLWS.").removeprefix("_XLUDF.")


def tokens(formula: str) -> list[Token]:
    if len(formula) > MAX_FORMULA_LENGTH:
        raise InputError(f"the formula is longer than {MAX_FORMULA_LENGTH:,} characters, which is the limit")
    found = []
    for match in _TOKEN.finditer(formula.rstrip()):
        group = match.lastgroup or ""
        text = match[group]
        start, end = match.span(group)
        if group == "mark" or group == "other":
            found.append((text, text, "", start, end))
        elif start == match.start():
            found.append((group, text, "", start, match.end()))
        else:
            prefix = formula[match.start() : start].lstrip()
            found.append((group, text, prefix[:-1], start - len(prefix), match.end()))
    return found


def parse(formula: str) -> Node:
    """The tree of a formula that has no leading "=". Raises InputError if it is not one."""
    parser = _TreeParser(formula)
    tree = parser.expression(0)
    parser.take("end")
    return tree


def unquote(text: str) -> str:
    """A string or a sheet's name without its quotation marks, if it has any."""
    mark = text[:1]
    return text[1:-1].replace(mark * 2, mark) if mark in ("'", '"') else text


class _TreeParser:
    def __init__(self, formula: str) -> None:
        self.waiting = [("end", "", "", len(formula), len(formula)), *reversed(tokens(formula))]

    def take(self, expected: str) -> int:
        token = self.waiting.pop()
        if token[0] != expected:
            raise _unexpected(token)
        return token[4]

    def expression(self, depth: int) -> Node:
        if depth > MAX_NESTING:
            raise InputError(f"the formula is nested more than {MAX_NESTING} deep, which is the limit")
        first = self.operand(depth)
        if self.waiting[-1][0] not in _OPERATORS:
            return first
        operands = [first]
        signs = []
        while self.waiting[-1][0] in _OPERATORS:
            signs.append(self.waiting.pop()[0])
            operands.append(self.operand(depth))
        return Node(Kind.CHAIN, first.start, operands[-1].end, children=operands, signs=signs)

    def operand(self, depth: int) -> Node:
        waiting = self.waiting
        signs = []
        start = waiting[-1][3]
        while waiting[-1][0] in ("+", "-", "@"):
            signs.append(waiting.pop()[0])
        node = self.primary(depth)
        if not signs and waiting[-1][0] in _ENDS_OPERAND:
            return node
        if waiting[-1][0] == "#":
            node = Node(Kind.CALL, node.start, self.take("#"), "ANCHORARRAY", children=[node])
        parts = [node]
        joints = []
        while waiting[-1][0] in (":", "(", "RANGE", "NAME", "TABLE", "CALL"):
            joints.append(waiting.pop()[0] if waiting[-1][0] == ":" else " ")
            parts.append(self.primary(depth))
        if joints:
            node = Node(Kind.COMBINED, node.start, parts[-1].end, children=parts, signs=joints)
        if signs[-1:] == ["@"]:
            signs.pop()
            node = Node(Kind.CALL, node.start if signs else start, node.end, "SINGLE", children=[node])
        end = node.end
        while waiting[-1][0] == "%":
            signs.append("%")
            end = self.take("%")
        return Node(Kind.SIGNED, start, end, children=[node], signs=signs) if signs else node

    def primary(self, depth: int) -> Node:
        token = type_, text, prefix, start, end = self.waiting.pop()
        if type_ in _LEAVES:
            return Node(_LEAVES[type_], start, end, text, prefix)
        if type_ == "NAME":
            is_logical = not prefix and text.upper() in ("TRUE", "FALSE")
            return Node(Kind.LOGICAL if is_logical else Kind.NAME, start, end, text, prefix)
        if type_ == "CALL":
            arguments = [] if self.waiting[-1][0] == ")" else self.items(depth, (",",), may_omit=True)[0]
            return Node(Kind.CALL, start, self.take(")"), text, prefix, arguments)
        if type_ == "(":
            items, commas = self.items(depth, (",",))
            return Node(Kind.COMBINED if commas else Kind.GROUP, start, self.take(")"), "", "", items, commas)
        if type_ == "{":
            items, separators = self.items(depth, (",", ";"))
            return Node(Kind.ARRAY, start, self.take("}"), "", "", items, separators)
        raise _unexpected(token)

    def items(
        self, depth: int, separators: tuple[str, ...], *, may_omit: bool = False
    ) -> tuple[list[Node], list[str]]:
        items: list[Node] = []
        between: list[str] = []
        while True:
            following = self.waiting[-1]
            if may_omit and following[0] in (",", ")"):
                items.append(Node(Kind.OMITTED, following[3], following[3]))
            else:
                items.append(self.expression(depth + 1))
            if self.waiting[-1][0] not in separators:
                return items, between
            between.append(self.waiting.pop()[0])


def _unexpected(token: Token) -> InputError:
    if token[0] == "end":
        return InputError("the formula cannot be read: it ends too soon")
    return InputError(f"the formula cannot be read at character {token[3] + 2}")
