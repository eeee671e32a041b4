"""What a package shows, read by its names and its print areas, as a file or open in LibreOffice."""

import re
from functools import cache
from html import unescape
from pathlib import Path

from openpyxl.utils import column_index_from_string, range_boundaries

from tests.support.on_screen import AsInstalled
from tests.support.packages import outline
from workbook_templates import generate
from xl_surcharge._files.package import unpack
from xl_surcharge._tables.loads import LOAD_COLUMNS
from xl_surcharge._workbook.package import build_package

TEMPLATE_FOLDER = Path(generate.__file__).parent
_CELL = re.compile(r'<c r="([A-Z]+)\d+"([^>]*)(?<!/)>(.*?)</c>', re.DOTALL)
_VALUE = re.compile(r"<(?:v|t)(?: [^>]*)?>([^<]+)")


@cache
def shipped(name):
    return (TEMPLATE_FOLDER / name).read_bytes()


class _Shown:
    """An empty cell or text is None, and an error is its text."""

    def _find_pages(self, content):
        workbook = unpack(content)["xl/workbook.xml"].decode()
        self.print_areas = dict(re.findall(r"Print_Area[^>]*>'?([^'!]+)'?!([^<]+)", workbook))

    def rows(self, name):
        return self.area(*next(self.file.defined_names[name].destinations))

    def __getitem__(self, name):
        return self.rows(name)[0][0]

    def column(self, name):
        return [row[0] for row in self.rows(name) if row[0] is not None]

    def page(self, title):
        """The filled cells of each row that prints something."""
        rows = self.area(title, self.print_areas[title])
        return list(filter(None, ([cell for cell in row if cell not in (None, " ")] for row in rows)))

    def text(self, *titles):
        """All that these sheets print, or that every sheet does. A line that runs on is joined again."""
        rows = (row for title in titles or self.file.sheetnames for row in self.page(title))
        return " ".join(" ".join(str(cell) for row in rows for cell in row).split())

    @property
    def working(self):
        """Its lines, on whichever pages they fall. One that starts with "=" is joined to the one before."""
        lines = []
        for title in ("Inputs", "Working", "Along the wall", "Comparison"):
            for text, *others in self.page(title) if title in self.print_areas else ():
                if text.strip().startswith("="):
                    lines[-1] += f" {text.strip()}"
                elif not others and not text.endswith(", continued"):
                    lines.append(text.strip())
        return lines[next(index for index, line in enumerate(lines) if line.startswith("Each load")) :]

    @property
    def warnings(self):
        return [line.removeprefix("• ") for line in (self["Warnings"] or "").splitlines()]


class Stored(_Shown):
    """A workbook that we wrote, by its stored values. Only the rows that are asked for are parsed."""

    def __init__(self, content):
        self.content = content
        self.file = outline(content)
        self._find_pages(content)
        parts = unpack(content)
        self._rows_of = cache(
            lambda title: {
                int(row.partition('"')[0]): row
                for row in parts[self.file[title]._worksheet_path].decode().split('<row r="')[1:]
            }
        )

    def area(self, title, address):
        left, top, right, bottom = range_boundaries(address)
        found = [[None] * (right - left + 1) for _ in range(top, bottom + 1)]
        for number, row in enumerate(found, top):
            for cell in _CELL.finditer(self._rows_of(title).get(number, "")):
                column = column_index_from_string(cell[1])
                if column > right:
                    break
                if column >= left and (value := _VALUE.search(cell[3])):
                    row[column - left] = unescape(value[1]) if ' t="' in cell[2] else float(value[1])
        return found


def written(typed, **choices):
    """The job's package, which is final unless that is chosen otherwise."""
    return Stored(build_package(typed.job(**{"is_final": True} | choices)))


class Open(_Shown, AsInstalled):
    """A package in LibreOffice as it is installed, to type one job after another into."""

    def __init__(self, office, content):
        super().__init__(office, content)
        self._find_pages(content)
        self._entered = {}

    def enter(self, typed, others=None):
        """In place of the job that it holds. `others` are further cells by place, until the next job."""
        title, top, left = self.place_of("LoadTable")
        values = {self.place_of(name): value for name, value in typed.inputs.items()}
        for down, row in enumerate(self.rows("LoadTable")):
            load = typed.loads[down] if down < len(typed.loads) else {}
            for across, name in enumerate(LOAD_COLUMNS):
                if row[across] != (load.get(name) if load.get(name) != "" else None):
                    values[title, top + down, left + across] = load.get(name)
        self.type_at(self._entered | values)
        self._entered = {place: self.at(place) for place in others or {}}
        if others:
            self.type_at(others)
        return self
