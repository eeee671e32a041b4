"""What only a workbook can hold: number formats, merged cells and sheet names."""

import openpyxl
import pytest

from tests.tables.forms import as_range
from xl_surcharge import InputError
from xl_surcharge._core.units import US
from xl_surcharge._files.package import pack, unpack
from xl_surcharge._tables.loads import read_loads
from xl_surcharge._tables.soil import read_layers, read_settings


@pytest.fixture
def book(tmp_path):
    def save(text, formats=(), merged=(), title="Sheet1"):
        workbook = openpyxl.Workbook()
        sheet = workbook.active
        sheet.title = title
        for row in as_range(text, None):
            sheet.append(row)
        for address, number_format in dict(formats).items():
            sheet[address].number_format = number_format
        for cells in merged:
            sheet.merge_cells(cells)
        workbook.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


@pytest.mark.parametrize(
    ("stored", "number_format"),
    [
        (28, '0.0"k"'),
        (28, "0.0\\k"),
        (28, "0\\ \\k\\i\\p\\s"),
        (28, 'General" kips"'),
        (28, '"P = "0.0" kips"'),
        (28, '0.0" kips (max)"'),
        (28, '[Blue]#,##0.0_)" kips";[Red](#,##0.0)" kips";"-"'),
        (28, "0.0 [$kip]"),
        (28_000, '#,##0," kips"'),
        (28_000, '0.0,"k"'),
        (28_000, '[<1000]0" lb";0.0," kips"'),
        (28_000, "#,##0,"),
        (28_000, '#,##0" lb"'),
        (28_000, '#,##0" (typ.)"'),
        (28_000, "0.00E+00"),
        (28_000, '_(* #,##0_);_(* \\(#,##0\\);_(* "-"??_);_(@_)'),
    ],
)
def test_a_force_is_what_its_cell_shows(book, stored, number_format):
    (load,) = read_loads(book(f"Type,Q,L1|point,{stored},6", {"B2": number_format}), US)
    assert load.Q == 28_000


@pytest.mark.parametrize(
    ("heading", "stored", "number_format"),
    [
        ("Q", 1800, '0.0," ksf"'),
        ("Q", 1800, '0.0,"k"'),
        ("Q (ksf)", 1.8, '0.0"k"'),
        ("Q (psf)", 1800, "0.0,"),
    ],
)
def test_a_pressure_in_thousands(book, heading, stored, number_format):
    (load,) = read_loads(book(f"Type,{heading},L1,L2|strip,{stored},4,14", {"B2": number_format}), US)
    assert load.Q == 1800


@pytest.mark.parametrize(
    ("text", "formats", "cause"),
    [
        ("Type,Q,L1|point,14,6", {"B2": '0" tons"'}, '"tons" is not a unit'),
        ("Type,Q,L1|point,14,6", {"B2": '0.0"T"'}, '"T" is not a unit'),
        ("Type,Q,L1|point,14000,6", {"B2": '0" kg"'}, '"kg" is not a unit'),
        ("Type,Q,L1|point,28,6", {"B2": '0" ksf"'}, "must be a force"),
        ("Type,Q (kips),L1|point,28000,6", {"B2": "0,"}, "its format shows 28"),
        ("Type,Q,L1|point,28000,606", {"C2": "0\\'\\-00\\\""}, "feet and inches"),
    ],
)
def test_formats_that_leave_a_doubt(book, text, formats, cause):
    with pytest.raises(InputError, match=cause):
        read_loads(book(text, formats), US)


def test_formats_in_every_reader(book):
    (load,) = read_loads(book("Type,Q,L1,Y|point,1,72,-24", {"C2": '0\\"', "D2": '0" in";\\-0" in"'}), US)
    assert (load.L1, load.Y) == (6, -2)
    (layer,) = read_layers(book("Thickness,Gamma,Phi|20,0.12,30", {"B2": '0.000" kcf"', "C2": '0"°"'}), US)
    assert (layer.Gamma, layer.Phi) == (120, 30)
    assert read_settings(book("WaterBehind,3.048", {"B1": '0.0" m"'})).WaterBehind == pytest.approx(10)


@pytest.mark.parametrize(
    ("text", "merged"),
    [
        ("Name,Type,Q (ksf),L1,L2|,,,,|A,strip,0.3,4,14", [f"{column}1:{column}2" for column in "ABCDE"]),
        ("Name,Type,Q,L1,L2|,,ksf,ft,ft|A,strip,0.3,4,14", ["A1:A2", "B1:B2"]),
        (
            "Name,Type,Q (ksf),Distance (in),|,,,L1,L2|A,strip,0.3,48,168",
            ["A1:A2", "B1:B2", "C1:C2", "D1:E1"],
        ),
    ],
)
def test_a_header_of_two_merged_rows(book, text, merged):
    (load,) = read_loads(book(text, merged=merged), US)
    assert (load.Q, load.L1, load.L2) == (300, 4, 14)


def test_units_in_the_sheets_name(book):
    with pytest.raises(InputError, match="the sheet's name names kips"):
        read_loads(book("Type,Q,L1|point,28,6", title="Loads (kips)"), US)


def test_a_sheet_with_our_names_wins_over_one_in_other_words(book):
    path = book("Type,Load,Distance|point,1,1")
    workbook = openpyxl.load_workbook(path)
    workbook.create_sheet("Loads").append(["Type", "Q", "L1"])
    workbook["Loads"].append(["point", 28_000, 6])
    workbook.save(path)
    assert read_loads(path, US)[0].Q == 28_000


def test_rows_out_of_order_are_refused_unless_they_are_empty(book):
    path = book("Type,Q,L1|point,1,6|point,2,6")
    parts, sheet = unpack(path.read_bytes()), "xl/worksheets/sheet1.xml"
    path.write_bytes(
        pack(parts | {sheet: parts[sheet].replace(b"</sheetData>", b'<row r="2"/></sheetData>')})
    )
    assert [load.Q for load in read_loads(path, US)] == [1, 2]
    path.write_bytes(pack(parts | {sheet: parts[sheet].replace(b'<row r="2"', b'<row r="9"')}))
    with pytest.raises(InputError, match="damaged"):
        read_loads(path, US)


def test_an_opendocument_file_is_named_as_such(tmp_path):
    (tmp_path / "loads.ods").write_bytes(
        pack({"mimetype": b"application/vnd.oasis.opendocument.spreadsheet"})
    )
    with pytest.raises(InputError, match=r"OpenDocument.*Save a copy as \.xlsx"):
        read_loads(tmp_path / "loads.ods", US)
