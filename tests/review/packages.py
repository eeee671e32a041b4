"""Editing a calc package by its defined names, with nothing recalculated and every stored value kept."""

import re
from functools import lru_cache

from tests.review.workbooks import edited, with_cell
from xl_surcharge._files.package import pack, unpack
from xl_surcharge._review.xlsx.book import Book


@lru_cache(maxsize=4)
def _book_of(content):
    return Book(unpack(content), "package")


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
        self.content = with_cell(self.content, cell.address, value, self.book.sheet_of(cell).part)

    def set_formula(self, cell, formula):
        """`formula` may hold \\3 for the one that is there."""
        self.edit(cell, f'(<c r="{cell.address}"[^>]*>)(<f[^>]*>([^<]*)</f>)?', rf"\1<f>{formula}</f>")

    def store(self, cell, value):
        self.edit(cell, f'(<c r="{cell.address}"[^>]*><f.*?<v>)[^<]*', rf"\g<1>{value}")

    def hide_row(self, cell):
        self.edit(cell, f'<row r="{cell.top}"', r'\g<0> hidden="1"')

    def hide_column(self, cell):
        self.edit(
            cell, "<cols>.*</cols>", f'<cols><col min="{cell.left}" max="{cell.left}" hidden="1"/></cols>'
        )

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

    def rename(self, sheet, new):
        def renamed(part):
            part = re.sub(rf"(?<![\w'])('?){sheet}\1!".encode(), f"'{new}'!".encode(), part)
            return re.sub(rf'(<sheet [^>]*name="){sheet}"'.encode(), rf'\1{new}"'.encode(), part)

        self.content = pack(
            {name: renamed(part) for name, part in unpack(self.content).items()}, compress=False
        )
