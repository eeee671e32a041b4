"""A workbook's parts, read far enough to know its cells, names, tables and links."""

import posixpath
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import unquote as unquote_url
from xml.parsers.expat import ExpatError

from openpyxl.styles.numbers import BUILTIN_FORMATS

from ..._core.errors import InputError
from ..._files import progress
from .markup import Element, elements, in_utf8, read_cell_text
from .references import CellRange, ExcelTable, area_of, cell_area
from .sheet import Formula, SavedSheet
from .syntax import Kind, Node, parse, unquote
from .values import Scalar

CONTENT_TYPES = "[Content_Types].xml"
_LONGEST_FORMAT = 255


class Relationship(NamedTuple):
    """`kind` is the last word of its type, and `target` a part's name or an outside address."""

    kind: str
    target: str
    element: Element


class Name(NamedTuple):
    """A defined name. `sheet` is empty unless the name belongs to one."""

    name: str
    sheet: str
    formula: str
    element: Element

    def __str__(self) -> str:
        return f"the name {self.name}" + (f" of sheet {self.sheet}" if self.sheet else "")


class Link(NamedTuple):
    """A link to another file, which formulas know by its number from 1."""

    file: str
    part: str
    element: Element


@contextmanager
def refusing_damage(label: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (ExpatError, ValueError, LookupError) as error:
        raise InputError(f"{label} is damaged and cannot be read as a workbook.") from error


def relationships_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


class SavedBook:
    """A workbook as it was read from a file: its sheets, names, tables and links."""

    def __init__(self, parts: dict[str, bytes], label: str, like: "SavedBook | None" = None) -> None:
        """A sheet that is byte for byte that of `like` is shared with it, and not read again."""
        self.parts = parts
        self.label = label
        self._spellings = {name.lower(): name for name in parts}
        self.sheets: dict[str, SavedSheet] = {}
        self.names: dict[tuple[str, str], Name] = {}
        self.tables: dict[str, ExcelTable] = {}
        # The formulas that a table gives to new rows, each with its part and its column's first cell.
        self.column_formulas: list[tuple[str, CellRange, Element]] = []
        self.links: list[Link] = []
        with refusing_damage(label):
            self.main = self.related("", "officeDocument")[0]
            self._read(like)

    def xml(self, part: str) -> bytes:
        return in_utf8(self.parts[part])

    def relationships(self, part: str) -> dict[str, Relationship]:
        listing = self._spellings.get(relationships_part(part).lower())
        found = {}
        for element in elements(self.xml(listing), "Relationship") if listing else ():
            target = unquote_url(element.attributes["Target"])
            if element.attributes.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), target)).lstrip("/")
                target = self._spellings.get(target.lower(), target)
            kind = element.attributes["Type"].rpartition("/")[2]
            found[element.attributes["Id"]] = Relationship(kind, target, element)
        return found

    def related(self, part: str, kind: str) -> list[str]:
        return [entry.target for entry in self.relationships(part).values() if entry.kind == kind]

    def sheet(self, name: str) -> SavedSheet | None:
        return self.sheets.get(name.lower())

    def name(self, node: Node, sheet: str) -> Name | None:
        """The defined name that a formula on that sheet means."""
        if "[" in node.prefix and node.prefix != "[0]":
            return None
        key = node.text.lower()
        return self.names.get(((unquote(node.prefix) or sheet).lower(), key)) or self.names.get(("", key))

    def area(self, node: Node, here: CellRange) -> CellRange | None:
        """The cells of this workbook that a range, table column or table stands for, if any."""
        if node.kind is Kind.RANGE:
            sheet = self.sheet(unquote(node.prefix) or here.sheet)
            try:
                return area_of(sheet.name, node.text) if sheet else None
            except ValueError:
                return None
        if node.prefix:
            return None
        name, bracket, _ = node.text.partition("[")
        around = (t for t in self.tables.values() if t.area.sheet == here.sheet and t.area.holds(*here[1:3]))
        table = self.tables.get(name.lower()) if name else next(around, None)
        return table.select(node.text if bracket else "[]", here.top) if table else None

    def named(self, name: str, sheet: str = "") -> CellRange | None:
        """The cells of a name that is one range, if it is."""
        defined = self.names.get((sheet.lower(), name.lower()))
        return self.range(defined.formula) if defined else None

    def range(self, text: str) -> CellRange | None:
        """The cells of a range that is written with its sheet, if the text is one."""
        try:
            tree = parse(text)
        except InputError:
            return None
        return self.area(tree, cell_area("", 1, 1)) if tree.kind is Kind.RANGE else None

    def sheet_of(self, area: CellRange) -> SavedSheet:
        return self.sheets[area.sheet.lower()]

    def stored(self, cell: CellRange) -> Scalar:
        return self.sheet_of(cell).stored(cell.corner)

    def stored_results(self, formula: Formula) -> list[Scalar]:
        """Row by row. Past an array's first cell, empty text need not be written out."""
        values = self.sheet_of(formula.area).values
        unwritten = "" if formula.area.corner in values else None
        return [values.get(at, unwritten) for at in formula.area.positions()]

    @property
    def formulas(self) -> list[Formula]:
        return [formula for sheet in self.sheets.values() for formula in sheet.formulas]

    @property
    def not_stored(self) -> set[Formula]:
        """The formulas that store no result."""
        return {
            formula
            for sheet in self.sheets.values()
            for at in sheet.formula_at.keys() - sheet.values.keys()
            if (formula := sheet.formula_at[at]).area.corner == at
        }

    def _read(self, like: "SavedBook | None") -> None:
        related = self.relationships(self.main)
        wanted = ("sheet", "definedName", "externalReference", "calcPr", "workbookPr")
        found = elements(self.xml(self.main), *wanted)
        strings = [text for part in self.related(self.main, "sharedStrings") for text in self._strings(part)]
        order = []
        self._read_formats()
        # With no shared strings and the same formats, equal bytes mean equal cells.
        may_share = like is not None and not strings and like.number_formats == self.number_formats
        for element in (element for element in found if element.name == "sheet"):
            sheet = SavedSheet(
                read_cell_text(element.attributes["name"]), related[element.relationship].target
            )
            if any(sheet.part == other.part for other in self.sheets.values()) or self.sheet(sheet.name):
                raise ValueError("a sheet stands twice")
            sheet.is_hidden = element.attributes.get("state", "visible") != "visible"
            progress.report(f"Reading sheet {sheet.name}")
            content = self.xml(sheet.part)
            known = like.sheet(sheet.name) if like and may_share else None
            if known and (known.name, known.is_hidden, known.content) == (
                sheet.name,
                sheet.is_hidden,
                content,
            ):
                sheet = known
            else:
                sheet.read(content, strings, self.number_formats)
            self.sheets[sheet.name.lower()] = sheet
            order.append(sheet.name)
            for part in self.related(sheet.part, "table"):
                self._read_table(part, sheet.name)
        if not order:
            raise ValueError("no sheets")
        self.rounds_to_display = False
        self.counts_from_1904 = False
        for element in found:
            attributes = element.attributes
            if element.name == "definedName":
                owner = order[int(attributes["localSheetId"])] if "localSheetId" in attributes else ""
                name = Name(attributes["name"], owner, element.text.removeprefix("="), element)
                self.names[owner.lower(), name.name.lower()] = name
            elif element.name == "externalReference":
                part = related[element.relationship].target
                files = [entry.target for entry in self.relationships(part).values()]
                self.links.append(Link(files[0] if files else "", part, element))
            elif element.name == "calcPr":
                self.rounds_to_display = attributes.get("fullPrecision") in ("0", "false")
            elif element.name == "workbookPr":
                self.counts_from_1904 |= attributes.get("date1904") in ("1", "true")

    def _strings(self, part: str) -> list[str]:
        strings: list[str] = []
        for element in elements(self.xml(part), "si", "t") if part in self.parts else ():
            if element.name == "si":
                strings.append("")
            elif element.parent and element.parent.name != "rPh":
                strings[-1] += read_cell_text(element.text)
        return strings

    def _read_formats(self) -> None:
        """The number format of each cell style, and that of each style of a rule, if it has one."""
        parts = [part for part in self.related(self.main, "styles") if part in self.parts]
        found = elements(self.xml(parts[0]), "numFmt", "xf", "dxf") if parts else []
        codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
        self.number_formats: list[str] = []
        self.rule_formats: list[str] = []
        for element in found:
            within = element.parent.name if element.parent else ""
            code = element.attributes.get("formatCode", "")[:_LONGEST_FORMAT]
            if within == "numFmts":
                codes[element.attributes["numFmtId"]] = code
            elif within == "cellXfs":
                self.number_formats.append(codes.get(element.attributes.get("numFmtId", "0"), "General"))
            elif within == "dxfs":
                self.rule_formats.append("")
            elif within == "dxf" and self.rule_formats:
                self.rule_formats[-1] = code

    def _read_table(self, part: str, sheet: str) -> None:
        names = ("table", "tableColumn", "calculatedColumnFormula", "totalsRowFormula")
        root, *rest = elements(self.xml(part), *names)
        area = area_of(sheet, root.attributes["ref"])
        columns = list[str]()
        header_rows = int(root.attributes.get("headerRowCount", 1))
        for element in rest:
            if element.name == "tableColumn":
                columns.append(read_cell_text(element.attributes["name"]).lower())
            else:
                row = area.top + header_rows
                column = area.left + len(columns) - 1
                self.column_formulas.append((part, CellRange(sheet, row, column, row, column), element))
        table = ExcelTable(area, tuple(columns), header_rows, int(root.attributes.get("totalsRowCount", 0)))
        self.tables[root.attributes["displayName"].lower()] = table
