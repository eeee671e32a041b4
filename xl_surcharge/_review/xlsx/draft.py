"""The submitted copy as it is being edited. A part that gets no edit stays byte for byte."""

import posixpath
from collections import defaultdict

from ..._files.package import MAIN_TYPES
from .book import CONTENT_TYPES, SavedBook, relationships_part
from .markup import Edit, Element, Span, elements, escaped, quoted, span_at, spliced

# The elements of a workbook's main part from its sheets to its names, in the order that Excel requires.
UP_TO_NAMES = ("sheets", "functionGroups", "externalReferences", "definedNames")
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"


class Draft:
    def __init__(self, book: SavedBook) -> None:
        self.book = book
        self.edits: dict[str, list[Edit]] = defaultdict(list)
        self._added: dict[str, bytes] = {}
        self._removed: set[str] = set()
        self._sources: dict[str, bytes] = {}

    def source(self, part: str) -> bytes:
        return self._sources.get(part) or self._sources.setdefault(part, self.book.xml(part))

    def span(self, part: str, offset: int) -> Span:
        return span_at(self.source(part), offset)

    def set_text(self, part: str, element: Element, text: str, **attributes: str | None) -> None:
        span = self.span(part, element.offset)
        if element.name == "cfvo":
            self.edits[part].append(span.changed(val=text))
        else:
            self.edits[part].append(span.changed(escaped(text), **attributes))

    def remove_element(self, part: str, element: Element) -> None:
        self.edits[part].append(self.span(part, element.offset).removed())

    def remove_part(self, part: str) -> None:
        """A part of the workbook goes, with the parts that belong to it."""
        for entry in self.book.relationships(self.book.main).values():
            if entry.target == part:
                self.remove_element(self._listing(self.book.main), entry.element)
        self._removed |= {part, self._listing(part)}
        for entry in self.book.relationships(part).values():
            if entry.kind.startswith("vbaProjectSignature"):
                self._removed.add(entry.target)

    def add_sheet(self, name: str, content: bytes) -> None:
        """As the last sheet. `content` is what stands inside its root element."""
        book = self.book
        main = self.book.main
        related = book.relationships(main)
        sheets = elements(self.source(main), "sheet")
        model = related[sheets[-1].relationship].element
        taken = {part.lower() for part in (*book.parts, *self._added)}
        number = max(int(sheet.attributes["sheetId"]) for sheet in sheets) + 1
        while f"rIdAdded{number}" in related or any(part.endswith(f"/sheet{number}.xml") for part in taken):
            number += 1
        key = f"rIdAdded{number}"
        target = f"worksheets/sheet{number}.xml"
        id_attribute = next(attribute for attribute in sheets[-1].attributes if attribute.endswith(":id"))
        self._add_like(main, sheets[-1], name=name, sheetId=str(number), state=None, **{id_attribute: key})
        kind = model.attributes["Type"].rpartition("/")[0] + "/worksheet"
        self._add_like(self._listing(main), model, Id=key, Type=kind, Target=target)
        part = posixpath.join(posixpath.dirname(main), target)
        self._declare(part, _SHEET_TYPE)
        root = elements(self.source(main), "workbook")[0]
        prefix = self.span(main, sheets[-1].offset).prefix.decode()
        namespace = quoted(root.attributes[f"xmlns:{prefix}".rstrip(":")])
        self._added[part] = (
            b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
            b'<worksheet xmlns="%b">%b</worksheet>' % (namespace, content)
        )

    def recalculate_on_opening(self) -> None:
        main = self.book.main
        last = elements(self.source(main), *UP_TO_NAMES, "calcPr")[-1]
        span = self.span(main, last.offset)
        added = span.end, span.end, b'<%bcalcPr fullCalcOnLoad="1"/>' % span.prefix
        self.edits[main].append(span.changed(fullCalcOnLoad="1") if last.name == "calcPr" else added)

    def finished(self, suffix: str) -> dict[str, bytes]:
        """Every part, for a file with that suffix."""
        kept = [part for part in self.book.parts if part not in self._removed]
        removed = {f"/{part.lower()}" for part in self._removed}
        is_declared = False
        for element in elements(self.source(CONTENT_TYPES), "Override", "Default"):
            part = element.attributes.get("PartName", "").lower()
            kind = element.attributes["ContentType"]
            is_unused = "vbaProject" in kind and not any(name.endswith(".bin") for name in kept)
            if part in removed or (is_unused and removed):
                self.remove_element(CONTENT_TYPES, element)
            elif part == f"/{self.book.main.lower()}":
                is_declared = True
                if kind != MAIN_TYPES[suffix]:
                    span = self.span(CONTENT_TYPES, element.offset)
                    self.edits[CONTENT_TYPES].append(span.changed(ContentType=MAIN_TYPES[suffix]))
        if not is_declared:
            self._declare(self.book.main, MAIN_TYPES[suffix])
        parts = {part: self.book.parts[part] for part in kept}
        for part in self.edits.keys() & parts.keys():
            parts[part] = spliced(self.source(part), self.edits[part]) if self.edits[part] else parts[part]
        return parts | self._added

    def _listing(self, part: str) -> str:
        wanted = relationships_part(part).lower()
        return next((name for name in self.book.parts if name.lower() == wanted), wanted)

    def _add_like(self, part: str, model: Element, /, **attributes: str | None) -> None:
        span = self.span(part, model.offset)
        self.edits[part].append((span.end, span.end, span.changed(None, **attributes)[2]))

    def _declare(self, part: str, kind: str) -> None:
        last = elements(self.source(CONTENT_TYPES), "Override", "Default")[-1]
        span = self.span(CONTENT_TYPES, last.offset)
        entry = b'<%bOverride PartName="/%b" ContentType="%b"/>' % (span.prefix, quoted(part), quoted(kind))
        self.edits[CONTENT_TYPES].append((span.end, span.end, entry))
