"""Editing a calc package by its defined names, with nothing recalculated and every stored value kept."""

import re
from functools import lru_cache

from tests.review.workbooks import edited, with_cell
from xl_surcharge._files.package import pack, unpack
from xl_surcharge._review.check.package.opened import page_width
from xl_surcharge._review.xlsx.book import SavedBook
from xl_surcharge._review.xlsx.references import cell_area

_SCHEMAS = "http://schemas.openxmlformats.org"


@lru_cache(maxsize=4)
def _book_of(content):
    return SavedBook(unpack(content), "package")


def differences(run):
    """Of a run that must have found some."""
    assert run.status == 1, run.out + run.err
    return re.match(r"Differences:\n((?:  .*\n)*)", run.out)[1]


def assert_verified(run):
    assert run.status == 0, run.out[:3000] + run.err
    assert "Not examined: " in run.out


class Package:
    def __init__(self, content):
        self.content = content
        self.book = _book_of(content)

    def cell(self, name, down=0, across=0):
        return self.book.named(name).cell(down, across)

    def of_load(self, heading, row=0):
        table = self.book.named("LoadTable")
        headings = [self.book.stored(table.cell(-1, across)).split()[0] for across in range(table.shape[1])]
        return table.cell(row, headings.index(heading))

    def edit(self, cell, old, new):
        self.content = edited(self.content, old, new, self.book.sheet_of(cell).part)

    def type(self, cell, value):
        """The cell keeps its style, as it does in a spreadsheet program."""
        sheet = self.book.sheet_of(cell)
        self.content = with_cell(self.content, cell.address, value, sheet.part)
        self.edit(cell, f'<c r="{cell.address}"', rf'\g<0> s="{sheet.style(cell.corner)}"')

    def note(self, name, text):
        """Far under the page that holds the name."""
        cell = f'<c r="A9000" t="inlineStr"><is><t>{text}</t></is></c>'
        self.edit(self.cell(name), "(?=</sheetData>)", f'<row r="9000">{cell}</row>')

    def showing(self, sheet, text):
        """The first cell of the page whose value holds the text."""
        sheet = self.book.sheet(sheet)
        width = page_width(self.book, sheet)
        found = (at for at, value in sheet.values.items() if at[1] <= width and text in str(value))
        return cell_area(sheet.name, *next(found))

    def set_formula(self, cell, formula):
        """`formula` may hold \\3 for the one that is there."""
        self.edit(
            cell, f'(<c r="{cell.address}"[^>]*>)(<f[^>]*/>|<f[^>]*>([^<]*)</f>)?', rf"\1<f>{formula}</f>"
        )

    def store(self, cell, value):
        self.edit(cell, f'(<c r="{cell.address}"[^>]*><f.*?<v[^>]*>)[^<]*', rf"\g<1>{value}")

    def hide_row(self, cell):
        self.edit(cell, f'<row r="{cell.top}"', r'\g<0> hidden="1"')

    def hide_column(self, first, last=None):
        hidden = f'<col min="{first.left}" max="{(last or first).left}" hidden="1"/>'
        self.edit(first, "(?=</cols>)", hidden)

    def set_format(self, cell, code):
        styles = unpack(self.content)["xl/styles.xml"].decode()
        index = re.search("<cellXfs.*</cellXfs>", styles)[0].count("<xf ")
        entry = f'<numFmt numFmtId="{900 + index}" formatCode="{code.replace(chr(34), "&quot;")}"/>'
        self.content = edited(self.content, "(?=</numFmts>)", entry, "xl/styles.xml")
        self.content = edited(
            self.content, "(?=</cellXfs>)", f'<xf numFmtId="{900 + index}"/>', "xl/styles.xml"
        )
        self.edit(cell, rf'<c r="{cell.address}"( s="\d+")?', f'<c r="{cell.address}" s="{index}"')

    def plot(self, sheet, cells):
        """In place of the first range of the sheet's first chart."""
        (drawing,) = self.book.related(self.book.sheet(sheet).part, "drawing")
        chart = self.book.related(drawing, "chart")[0]
        self.content = edited(
            self.content, r"^(.*?xVal><(?:c:)?numRef><(?:c:)?f>)[^<]*", rf"\1{cells.fixed}", chart
        )

    def add_sheet(self, title, row):
        """After the others. `row` has the constants of its first row, by address."""
        cells = "".join(f'<c r="{address}"/>' for address in row)
        sheet = f'<worksheet xmlns="{_SCHEMAS}/spreadsheetml/2006/main"><sheetData><row r="1">{cells}</row>'
        part = "xl/worksheets/added.xml"
        content = pack(unpack(self.content) | {part: f"{sheet}</sheetData></worksheet>".encode()})
        for address, value in row.items():
            content = with_cell(content, address, value, part)
        related = f"{_SCHEMAS}/officeDocument/2006/relationships"
        kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
        for listing, end, entry in (
            (
                "xl/workbook.xml",
                "sheets",
                f'<sheet xmlns:r="{related}" name="{title}" sheetId="99" r:id="added"/>',
            ),
            (
                "xl/_rels/workbook.xml.rels",
                "Relationships",
                f'<Relationship Id="added" Type="{related}/worksheet" Target="/{part}"/>',
            ),
            ("[Content_Types].xml", "Types", f'<Override PartName="/{part}" ContentType="{kind}"/>'),
        ):
            content = edited(content, f"(?=</{end}>)", entry, listing)
        self.content = content

    def without_sheet(self, sheet):
        """It stands empty, so that the other sheets keep their numbers."""
        return edited(self.content, "(?<=<sheetData>).*(?=</sheetData>)", "", self.book.sheet(sheet).part)

    def rename(self, sheet, new):
        def renamed(part):
            part = re.sub(rf"(?<![\w'])('?){sheet}\1!".encode(), f"'{new}'!".encode(), part)
            return re.sub(rf'(<sheet [^>]*name="){sheet}"'.encode(), rf'\1{new}"'.encode(), part)

        self.content = pack(
            {name: renamed(part) for name, part in unpack(self.content).items()}, compress=False
        )
