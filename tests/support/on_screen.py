"""Packages that stay open in LibreOffice, since loading one takes far longer than an edit."""

from openpyxl.cell.cell import ERROR_CODES
from openpyxl.utils import range_boundaries

from tests.support.packages import by_place, outline, place_of

_ERROR_FORMULAS = {"#N/A": "=NA()", "#DIV/0!": "=1/0"}


class AsInstalled:
    """A workbook as an engineer opens it: its stored values are trusted, and nothing forces a recalculation.

    A place is a sheet's title, a row and a column. What is typed stays.
    """

    def __init__(self, office, content):
        self.file = outline(content)
        self._office = office
        self._number = office.open(content)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._office.ask([("close", self._number)])

    def place_of(self, name, down=0, across=0):
        return place_of(self.file, name, down, across)

    def type(self, loads=None, **inputs):
        """The arguments are those of `by_place`."""
        self.type_at(by_place(self.file, loads, **inputs))

    def type_at(self, values):
        """By place. None clears a cell. A text that starts with = is a formula in LibreOffice's syntax."""
        typing = (
            ("formula", *self._cell(place), value) if str(value)[:1] == "=" else self._typing(place, value)
            for place, value in values.items()
        )
        self._office.ask(typing)

    def rows(self, name):
        """What the named range shows. An empty cell or text is None, and an error is its text."""
        return self.area(*next(self.file.defined_names[name].destinations))

    def area(self, title, address):
        left, top, right, bottom = range_boundaries(address)
        shown = dict(self._shown([self._reading((title, top, left), bottom, right)]))
        columns = range(left, right + 1)
        return [[shown.get((title, row, column)) for column in columns] for row in range(top, bottom + 1)]

    def at(self, place):
        return dict(self._shown([self._reading(place, *place[1:])])).get(place)

    def __getitem__(self, name):
        return self.rows(name)[0][0]

    def column(self, name):
        """Without its empty cells."""
        return [row[0] for row in self.rows(name) if row[0] is not None]

    def saved(self, kind="xlsx"):
        """The path of a copy, as xlsx or pdf."""
        command, path = self._office.saving(self._number, kind)
        self._office.ask([command])
        return path

    def _shown(self, commands):
        """The place and value of each cell that the commands read."""
        for record in self._office.ask(commands).split("\x1e")[:-1]:
            sheet, row, column, shown = record.split("\t", 3)
            place = self.file.sheetnames[int(sheet)], int(row) + 1, int(column) + 1
            yield place, float(shown[1:]) if shown[0] == "n" else shown[1:]

    def _cell(self, place):
        title, row, column = place
        return self._number, self.file.sheetnames.index(title), row - 1, column - 1

    def _reading(self, first, last_row, last_column):
        return "read", *self._cell(first), last_row - 1, last_column - 1

    def _typing(self, place, value):
        if value in (None, ""):
            return "formula", *self._cell(place), ""
        if value in ERROR_CODES:
            return "formula", *self._cell(place), _ERROR_FORMULAS[value]
        if isinstance(value, bool):
            return "formula", *self._cell(place), f"={str(value).upper()}()"
        if isinstance(value, str):
            return "text", *self._cell(place), value
        return "number", *self._cell(place), repr(float(value)).upper()
