"""The sheets of functions.xlsx, put together."""

from ..._core.units import US
from ..book import Book
from .functions_sheet import add_functions
from .manual_tables import add_table_5_2, add_table_5_3


def build_showcase() -> bytes:
    book = Book(US, "Surcharge functions", uses_addin=True)
    for add in (add_functions, add_table_5_2, add_table_5_3):
        add(book)
    calculated = book.calculate()
    book.define_functions()
    return book.save(calculated)
