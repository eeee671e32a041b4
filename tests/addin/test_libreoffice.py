"""The calc package that calls the functions, recalculated with real Python, against the plain one."""

from openpyxl.utils import range_boundaries

from tests.addin.rig.libreoffice import recalculate_with_python
from tests.support.packages import cells_of, differences, opened, place_of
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
Seismic,earth,,40,,,,,,,,,,,,12,
Dump truck,hs20-perpendicular,,,,,8,,,1,,,,,
Mixer,hs20-perpendicular,elastic,,,,12,,,,,,,,
"""


def test_the_loads_here_are_of_every_type():
    typed = {tuple(line.split(",")[1:3]) for line in LOADS.splitlines()[1:]}
    assert len(typed) == len(LOAD_TYPES)


def test_every_cell_equals_the_plain_packages(office, server, tmp_path):
    loads, plain_file, calling_file = tmp_path / "loads.csv", tmp_path / "plain.xlsx", tmp_path / "udf.xlsm"
    loads.write_text(LOADS)
    command = ["calc", str(loads), "-H", "12", "--step", "2", "--wall", "yielding", "--final"]
    assert main([*command, "-o", str(plain_file)]) == 0
    assert main([*command, "--udf", "-o", str(calling_file)]) == 0
    server.calls.clear()

    calling = recalculate_with_python(calling_file.read_bytes(), server, tmp_path)
    (plain,) = office.recalculate([plain_file.read_bytes()])

    assert {name for _, name, _ in server.calls} > {kind.function for kind in LOAD_TYPES}
    assert calling.sheetnames == plain.sheetnames
    # The calls add to this sheet's unprinted working, so that is held to the values stored with it.
    stored = opened(calling_file.read_bytes(), "Table 5-3")["Table 5-3"]
    last_printed = range_boundaries(stored.print_area.rpartition("!")[2])[2]
    table = plain[stored.title]
    table._cells = {place: cell for place, cell in table._cells.items() if cell.column <= last_printed}
    table._cells |= {place: cell for place, cell in stored._cells.items() if cell.column > last_printed}
    assert sum(isinstance(cell.value, float) for sheet in plain for cell in cells_of(sheet)) > 1000
    # Only the cell that records which kind of package it is.
    title, *place = place_of(plain, "WrittenAs")
    differing = differences(plain, calling)
    assert [each[:2] for each in differing] == [(title, tuple(place))], differing[:5]
