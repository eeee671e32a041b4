"""Removing the link to our add-in. Formulas know links by number, so the later ones are renumbered."""

import re
from bisect import bisect_left

from ..._core.errors import InputError
from ..calls import is_our_file
from ..xlsx.book import SavedBook
from ..xlsx.draft import Draft
from ..xlsx.syntax import tokens

_NUMBER = re.compile(r"'?\[([0-9]{1,9})\]")
# Where shapes, buttons and embedded objects hold a formula, and where charts and old controls do.
_IN_ATTRIBUTE = re.compile(rb"""\s(?:macro|textlink|link|fmla\w+)="([^"<]*\[[0-9]+\][^"<]*)(?=")""")
_IN_ELEMENT = re.compile(rb"<(?:\w+:)?(?:f|Fmla\w+)(?:\s[^<>]*)?>([^<]*)")


class Links:
    def __init__(self, book: SavedBook) -> None:
        self.book = book
        self.ours = [number for number, link in enumerate(book.links, 1) if is_our_file(link.file)]

    def renumbered(self, formula: str) -> str:
        if not self.ours or "[" not in formula:
            return formula
        for _, text, prefix, start, _ in reversed(tokens(formula)):
            if link := _NUMBER.match(prefix):
                number = int(link[1])
                if number in self.ours:
                    raise InputError(f"{text} comes from the add-in, but is not one of its functions")
                new = number - bisect_left(self.ours, number)
                formula = f"{formula[: start + link.start(1)]}{new}{formula[start + link.end(1) :]}"
        return formula

    def remove(self, draft: Draft) -> None:
        """Remove the links to our add-in. The caller renumbers cells, rules, names and tables."""
        if not self.ours:
            return
        links = [self.book.links[number - 1] for number in self.ours]
        whole_list = links[0].element.parent if len(links) == len(self.book.links) else None
        for element in [whole_list] if whole_list else [link.element for link in links]:
            draft.remove_element(self.book.main, element)
        for link in links:
            draft.remove_part(link.part)
        sheets = {sheet.part for sheet in self.book.sheets.values()}
        for part in self.book.parts:
            if part in sheets:
                self._renumber_in(draft, part, _IN_ATTRIBUTE)
            elif re.search(r"/(charts|drawings|ctrlProps)/[^/]+\.(xml|vml)$", part):
                self._renumber_in(draft, part, _IN_ATTRIBUTE)
                self._renumber_in(draft, part, _IN_ELEMENT)

    def _renumber_in(self, draft: Draft, part: str, pattern: re.Pattern[bytes]) -> None:
        for match in pattern.finditer(draft.source(part)):
            written = match[1].decode().replace("&apos;", "'")
            try:
                new = self.renumbered(written)
            except InputError as error:
                raise InputError(
                    f"A button or chart in {self.book.label} stands in the way: {error}."
                ) from None
            if new != written:
                draft.edits[part].append((*match.span(1), new.encode()))
