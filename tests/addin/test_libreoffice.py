"""The calc package that calls the functions, recalculated with real Python, against the plain one."""

import openpyxl
import pytest
from openpyxl.utils import range_boundaries

from tests.addin.rig.libreoffice import recalculate_with_python
from tests.support.packages import cells_named
from xl_surcharge._cli import main
from xl_surcharge._core.loads import LOAD_TYPES

LOADS = """\
Name,Type,Method,Q,Q2,K,L1,L2,Length,Y,Nu,Tie,Factor,Depth,Traffic,To,Phi
Stockpile,uniform,,100,,0.3,,,,,,,,,
Lane,strip,,300,,,3,15,,,,,,,yes
Barrier,line,,400,,,6,,,,,,1.2,,
Footing,line,elastic,900,,,8,,,,,,,3,
Outrigger,point,,16000,,,5,,,4,,,,,
Column,point,elastic,20000,,,7,,,-3,0.3,,,2,
Spoil,ramp,,0,720,,4,13,,,,,,,
Crane mat,area,,2000,,,5,9,20,6,0.35,,,,
Truck,hs20,,,,,6,,,2,,,,,
Track,e80,,,,,25,,,,,9,1.3,,
Bus,hs20,elastic,,,,14,,,,,,,-2,
Slab,strip,usace,200,,,0,3,,,,,,,
Report,pressure,,100,40,,,,,,,,,1,,7,
Open-ended,pressure,,30,,,,,,,,,,,,,
Impact,horizontal,,500,,,,4,,,,,,,,,32
"""


def test_the_loads_here_are_of_every_type():
    typed = {tuple(line.split(",")[1:3]) for line in LOADS.splitlines()[1:]}
    assert len(typed) == len(LOAD_TYPES)


def test_every_cell_equals_the_plain_packages(office, server, tmp_path):
    loads, plain_file, calling_file = tmp_path / "loads.csv", tmp_path / "plain.xlsx", tmp_path / "udf.xlsm"
    loads.write_text(LOADS)
    command = ["calc", str(loads), "-H", "12", "--step", "2", "--wall", "yielding"]
    assert main([*command, "-o", str(plain_file)]) == 0
    assert main([*command, "--udf", "-o", str(calling_file)]) == 0
    server.calls.clear()

    calling = recalculate_with_python(calling_file.read_bytes(), server, tmp_path)
    (plain,) = office.recalculate([plain_file.read_bytes()])

    assert {name for _, name, _ in server.calls} > {kind.function for kind in LOAD_TYPES}
    assert calling.sheetnames == plain.sheetnames
    # The calls add to this sheet's unprinted working, so that is held to the values stored with it.
    table = plain["Table 5-3"]
    stored = openpyxl.load_workbook(calling_file, data_only=True)[table.title]
    last_printed = range_boundaries(stored.print_area.rpartition("!")[2])[2]
    table.delete_cols(last_printed + 1, table.max_column)
    for cell in (cell for row in stored.iter_rows(min_col=last_printed + 1) for cell in row):
        table[cell.coordinate] = None if cell.value == "" else cell.value
    numbers, differing = 0, []
    for sheet in plain:
        # Beside its page, this table's working also tests whether each call still suits its row.
        columns = cells_named(plain, "DesignPressure")[0][0].column if sheet.title == "Table 5-3" else None
        for cell in (cell for row in sheet.iter_rows(max_col=columns) for cell in row):
            other = calling[sheet.title][cell.coordinate].value
            is_number = cell.data_type == "n" and cell.value is not None
            numbers += is_number
            if other != (pytest.approx(cell.value, rel=1e-9, abs=1e-9) if is_number else cell.value):
                differing.append((sheet.title, cell.coordinate, cell.value, other))
    assert numbers > 1000
    # Only the cell that records which kind of package it is.
    ((title, address),) = plain.defined_names["WrittenAs"].destinations
    assert [place[:2] for place in differing] == [(title, address.replace("$", ""))], differing[:5]
