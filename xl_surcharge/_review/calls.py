"""Which calls in a workbook are calls of our functions."""

import re
from collections.abc import Iterable, Iterator

from .._addin.identity import VBA_MODULES, WHY_FUNCTION, is_addin_link
from .._core.errors import InputError
from .._functions import FUNCTIONS
from .macros import read_macros
from .xlsx.book import Name, SavedBook
from .xlsx.sheet import Formula
from .xlsx.syntax import TEXT, WORD, Kind, Node, parse, unquote

_MODULES = tuple(f"{module.upper()}." for module in VBA_MODULES)
_FORMATS_TEXT = re.compile(r"\b(?:TEXT|FIXED|DOLLAR)\s*\(", re.IGNORECASE)


def is_our_file(path: str) -> bool:
    """The add-in, also where its name was typed as the command's is, with a hyphen."""
    return is_addin_link(
        re.sub("xl-surcharge", "xl_surcharge", path.replace("[", "").rstrip("]"), flags=re.I)
    )


class Calls:
    def __init__(self, book: SavedBook) -> None:
        self.book = book
        self.macros = read_macros(book)
        self._names = {*FUNCTIONS, WHY_FUNCTION}
        self._mention = re.compile(rf"(?:{'|'.join(map(str.lower, self._names))})\s*\(")
        self._calling_names: set[str] = set()
        self._find_calling_names()

    def function(self, node: Node, sheet: str) -> str | None:
        """The name of the function of ours that the node calls, if it does."""
        name = self._spelled(node)
        return name if name and not self.other_owner(node, sheet) else None

    def other_owner(self, node: Node, sheet: str) -> str:
        """Who else defines the function, where a call has the name of one of ours but is not."""
        name = self._spelled(node)
        if not name:
            return ""
        if node.prefix in ("", "[0]"):
            if self.book.names and self.book.name(node, sheet):
                return "a defined name"
            return "the workbook's own macros" if name in self.macros.functions else ""
        file = unquote(node.prefix)
        if link := re.fullmatch(r"\[([0-9]{1,9})\]", file):
            # openpyxl and LibreOffice may drop a link and keep its number.
            file = self.book.links[int(link[1]) - 1].file if int(link[1]) <= len(self.book.links) else ""
        return "" if not file or is_our_file(file) else file

    def may_call(self, formula: str) -> bool:
        """A quick test of a formula: False if neither it nor a name in it calls a function of ours."""
        formula = formula.lower()
        if not self._is_mentioned(formula):
            return False
        return (
            '"' not in formula
            or self._is_mentioned(re.sub(rf"('[^']*+')|{TEXT}", r"\1", formula))
            or "[" in formula
        )

    def within(self, tree: Node, sheet: str) -> Iterator[Node]:
        """Each call in the tree, and in the names that it uses, of a function that has a name of ours."""
        waiting = [tree]
        seen = set[tuple[str, str]]()
        while waiting:
            for node in waiting.pop().walk():
                if self._spelled(node):
                    yield node
                if node.kind in (Kind.NAME, Kind.CALL) and node.text.lower() in self._calling_names:
                    name = self.book.name(node, sheet)
                    if name and name[:2] not in seen:
                        seen.add(name[:2])
                        waiting.append(parse_name(name))

    def doubt(self, formula: Formula) -> str:
        """Why a stored value may be right although it is not the recomputed one, if there is a reason."""
        if self.book.rounds_to_display:
            return "the workbook rounds its values as displayed"
        if WHY_FUNCTION in formula.text.upper():
            return f"the wording of {WHY_FUNCTION} comes from the add-in"
        if isinstance(self.book.stored(formula.area), str) and _FORMATS_TEXT.search(formula.text):
            return "programs differ in how they write a number as text"
        return ""

    def _spelled(self, node: Node) -> str | None:
        if node.kind is not Kind.CALL:
            return None
        name = node.function
        if name.startswith(_MODULES):
            name = name.partition(".")[2]
        return name if name in self._names else None

    def _is_mentioned(self, formula: str) -> bool:
        names = self._calling_names
        return bool(self._mention.search(formula) or (names and not names.isdisjoint(WORD.findall(formula))))

    def _find_calling_names(self) -> None:
        users: dict[str, list[Name]] = {}
        for name in self.book.names.values():
            for word in set(WORD.findall(name.formula.lower())):
                users.setdefault(word, []).append(name)
        waiting: list[Iterable[Name]] = [[n for n in self.book.names.values() if self.may_call(n.formula)]]
        while waiting:
            for key in {name.name.lower() for name in waiting.pop()} - self._calling_names:
                self._calling_names.add(key)
                waiting.append(users.get(key, ()))


def parse_name(name: Name) -> Node:
    try:
        return parse(name.formula)
    except InputError as error:
        raise InputError(f"in {name}, {error}") from None
