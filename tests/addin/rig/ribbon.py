"""Small workbooks to press the ribbon's buttons on."""

import re

import openpyxl

from xl_surcharge._cli import main
from xl_surcharge._files.package import pack, unpack

# A table typed in the formula has no cells for a plain formula to refer to.
TABLE_CALL = '=TOTAL_SH({"Type","Q","K";"uniform",250,0.5},10,5)'


def write_wall(path, height, load="Roadway,strip,300,4,14"):
    table = path.with_suffix(".csv")
    table.write_text(f"Name,Type,Q,L1,L2\n{load}\n")
    assert main(["calc", str(table), "-H", str(height), "--final", "-o", str(path)]) == 0
    return path


def write_calls(path, formula="=UNIFORM_SH(250,0.5)", count=1, stored=125):
    book = openpyxl.Workbook()
    book.active.title = "Sheet1"
    for _ in range(count):
        book.active.append([formula])
    book.save(path)
    parts = unpack(path.read_bytes())
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = re.sub(rb"</f><v\s*(?:/>|></v>)", f"</f><v>{stored}</v>".encode(), parts[sheet])
    path.write_bytes(pack(parts))
    return path


def named_value(path, name):
    book = openpyxl.load_workbook(path, data_only=True, read_only=True)
    ((sheet, cell),) = book.defined_names[name].destinations
    value = book[sheet][cell.replace("$", "")].value
    book.close()
    return value
