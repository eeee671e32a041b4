"""Load tables as people type and save them."""

import datetime
import random
import zipfile

import openpyxl
import pytest
import xlsxwriter

from xl_surcharge import InputError
from xl_surcharge._core.units import SI, US, Dimension
from xl_surcharge._tables.loads import read_loads

CLEAN = "Name,Type,Q,L1,L2,Y,Traffic\nCafé,strip,250,4.5,12.5,,yes\nWheel,point,16000,6,,-14,no\n"
ROWS = [
    ["Name", "Type", "Q", "L1", "L2", "Y", "Traffic"],
    ["Café", "strip", 250, 4.5, 12.5, None, "yes"],
    ["Wheel", "point", 16000, 6, None, -14, "no"],
]
EXPECTED = [("Café", "strip", 250, 4.5, 12.5, 0, True), ("Wheel", "point", 16000, 6, 0, -14, False)]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def read(source, units=US):
    return [
        (load.name, load.kind.key, load.Q, load.L1, load.L2, load.Y, load.traffic)
        for load in read_loads(source, units)
    ]


@pytest.fixture
def saved(tmp_path):
    def save(content, name="loads.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(encoding)
            for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
        ),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\n,,,\n\n")),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " ,\xa0"),
        EUROPEAN,
        EUROPEAN.replace("16000", "16.000"),
        EUROPEAN.replace("16000", "16\u202f000"),
        "sep=;\n" + EUROPEAN,
        "Main St; loads, rev. 2\n\nName,Job 12\n" + CLEAN,
        "".join(f",{line.replace(',', ',,', 1)},\n" for line in CLEAN.splitlines()),
        CLEAN.replace("Type,Q,L1", "TYPE,q,l1").replace("strip", "Strip"),
        CLEAN.replace("-14", "−14").replace("16000", '"16,000"'),
        CLEAN.replace("16000", "16 kips")
        .replace("250", "0.25 ksf")
        .replace("12.5", '"12\'-6"""')
        .replace("4.5", "54 in"),
        CLEAN.replace("12.5", "12’ 6”").replace("4.5", "4'-6\""),
        CLEAN.replace("Q,L1,L2", '"Q (psf, lb)",L1 [ft],L2 ft'),
        CLEAN.replace("\n", "\n,,psf or lb,(ft),ft,ft,-\n", 1),
        CLEAN.replace("Traffic", "Traffic,Unit of Q").replace("yes", "yes,psf").replace("no", "no,lb"),
        CLEAN.replace("yes", "Y").replace("no", "N"),
        CLEAN.replace("yes", "TRUE").replace("no", "FALSE"),
        CLEAN.replace("yes", "x").replace("no", ""),
        CLEAN.replace("12.5,,", "12.5,0,").replace("6,,", "6,-,"),
        CLEAN.replace("Traffic", "Traffic,Notes on Depth,No.").replace("yes", "yes,see plan,1"),
    ],
)
def test_each_way_of_saving_gives_the_same_loads(saved, content):
    assert read(saved(content)) == EXPECTED


def test_ranges_and_dicts():
    assert read([[None] * 8, ["Loads"], *([None, *row] for row in ROWS)]) == EXPECTED
    assert read([*ROWS[:2], ["Wheel", "point", "16,000", "6", "", "−14", False]]) == EXPECTED
    assert read([dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]) == EXPECTED


@pytest.mark.parametrize(
    ("column", "cell", "units", "value"),
    [
        ("Q", "14.4 kPa", US, 14.4 * 20.88543423),
        ("Q (ksf)", 0.3, SI, 14.36407769),
        ("Q (ksf)", "2 tsf", US, 4000),
        ("Q [kN/m²]", 10, SI, 10),
        ("Q", "1,500 psf", US, 1500),
        ("Q", "1,234,567.5", US, 1234567.5),
        ("Q", "1,5E+03", US, 1500),
        ("L1", "12'-6 1/2\"", US, 12 + 6.5 / 12),
        ("L1", "12'-6½\"", SI, (12 + 6.5 / 12) * 0.3048),
        ("L1 (mm)", "1500", SI, 1.5),
        ("L1", "0,125", US, 0.125),
        ("Factor", "125%", US, 1.25),
    ],
)
def test_units_are_converted(column, cell, units, value):
    row = {"Type": "strip", "Q": 1, "L1": 0, "L2": f"99 {units.label(Dimension.LENGTH)}"}
    name = column.split()[0]
    row.pop(name, None)
    assert getattr(read_loads([row | {column: cell}], units)[0], name) == pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Type;Q;L1\nline;1,500;4", 'row 2: column Q is "1,500", which could mean 1500 or 1.5'),
        ("Type;Q (plf);L1\nline;1.800;4", "could mean 1800 or 1.8"),
        ("Type\tQ\tL1\nline\t16.000\t4", "could mean 16000 or 16"),
        ('Type,Q,L1\nline,400,"1,500"', "column L1 is .* could mean"),
        ("Type;Q;L1;Depth\nline;1,500;4,5;0.5", "could mean"),
        ("Type,Q,L1\npoint,16,500,6", "column 4, which has no name"),
        ("Type,Q,L1,Y\npoint,16,000,6", "split at its thousands comma"),
        ("Type,Q,L1,L2\nstrip,12 ft,1,2", 'column Q must be a pressure, but "12 ft" is a length'),
        ("Type,Q (psf),L1\npoint,100,2", "must be a force, but the header's unit makes it a pressure"),
        ("Type,Q (kips/m),L1\nline,1,2", "not a unit"),
        ("Type,Q,Units,L1\npoint,2,tons,2", '"tons" is not a unit'),
        ("Type,Q,L1,Units\npoint,2,2,si", "names SI, but Q has no unit"),
        ("Type,Q,L1\nline,5000,3\n\nType,Q,L1,L2\nstrip,2000,2,10", "row 2: it stands above the header"),
        ("Type,Q,L1\npoint,3 tons,2", '"tons" is not a unit'),
        ("Type,Q,L1\npoint,10³,2", "column Q"),
        ("Type,Q,L1\npoint,1,12'-13\"", "column L1"),
        ("Type,Q,L1\npoint,1,4-Mar", "column L1"),
        ("Type,Q,L1\npoint,1,1/2", "column L1"),
        ("Type,Q,L1\npoint,#REF!,2", "the error #REF!"),
        ("Type,Q,L1\npoint,1e999,2", "column Q"),
        ("Type,Q,L1\nstrip,1,2", "there is no L2 column"),
        ("Type,Q,L1,L2\nstrip,1,2,", "column L2 must be .* blank"),
        ("Name,Type,Q\nCrane,,", r"row 2 \(Crane\): it has a name and nothing else"),
        ("Type,Q,L1,L2\nline,1,2,3", "type line does not use L2"),
        ("Type,Q,L1,Nu\npoint,1,2,0.3", "only with Method elastic"),
        ("Type,Q,L1,L2,Method\nstrip,1,2,3,elastic", 'Method must be "usace"'),
        ("Type,Q,L1,Traffic\nline,1,2,maybe", "yes or no"),
        ("Type,Q,L1,L2\nstrip,1,3,2", "L2 must be at least L1"),
        ("Type,Q,q,L1\nline,1,1,2", "Q stands twice"),
        ("Q,L1\n1,2", "no Type column"),
        ('Name,Type,Q,L1\n"a,line,1,2\nb,line,1,2', "quote mark"),
        ("", "no header row"),
        (b"Name,Type,L1\nA\0,hs20,40\n", "not text"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r\xd8\xd8\x81", "not text|no header row"),
        *(
            (f"Type,Q,L1,{name}\nline,1,2,3", f"Rename it {meant}")
            for name, meant in [
                ("Facter", "Factor"),
                ("Dpeth", "Depth"),
                ("Trafic", "Traffic"),
            ]
        ),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(saved, content, message):
    with pytest.raises(InputError, match=rf"(?s)loads\.csv.*({message})"):
        read(saved(content))


def test_a_files_own_numbers_settle_a_separator(saved):
    assert read(saved("Type;Q;L1\nline;1,500;4,5"))[0][2] == 1.5
    assert read(saved("Type;Q;L1\nline;1,500;4.5"))[0][2] == 1500


def test_all_faults_come_at_once(saved):
    with pytest.raises(InputError) as raised:
        read(saved("Type,Q,L1,Facter\nline,x,-1,2\n\nbeam,1,1\npoint,,1"))
    lines = str(raised.value).splitlines()
    assert lines[0].endswith("has 5 faults:")
    assert [line.split(":")[0].strip() for line in lines[1:6]] == [
        "row 1",
        "row 2",
        "row 2",
        "row 4",
        "row 5",
    ]


def test_limits(saved):
    for rows, message in (
        (501, "limit is 500"),
        (1_000_000, "more than 5,000 filled rows"),
        (2_000_000, "20 MB"),
    ):
        with pytest.raises(InputError, match=message):
            read(saved("Type,Q,L1\n" + "line,100,25\n" * rows))


def workbook_with(path, **sheets):
    workbook = openpyxl.Workbook()
    workbook.active["A1"] = "Cover"
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row, cells in enumerate(rows, 3):
            for column, cell in enumerate(cells, 2):
                sheet.cell(row, column, cell)
    workbook.save(path)
    return path


def test_a_table_at_b3_of_a_later_sheet(tmp_path):
    assert read(workbook_with(tmp_path / "a.xlsx", Loads=ROWS)) == EXPECTED


def test_two_tables_need_a_choice(tmp_path):
    path = workbook_with(tmp_path / "a.xlsx", North=ROWS, South=ROWS[:2])
    with pytest.raises(InputError, match="several sheets: North, South"):
        read(path)
    assert read(path.with_name("a.xlsx#south")) == EXPECTED[:1]


@pytest.mark.parametrize(
    ("cell", "message"), [("=2*3", "no stored value"), (datetime.date(2026, 1, 2), "a date"), (True, "TRUE")]
)
def test_workbook_cells_that_are_no_number(tmp_path, cell, message):
    path = workbook_with(tmp_path / "a.xlsx", Loads=[["Type", "Q", "L1", "Factor"], ["line", 1, 2, cell]])
    with pytest.raises(InputError, match=rf"a\.xlsx, sheet Loads, row 4: column Factor .*{message}"):
        read(path)


def test_stored_formulas_merged_cells_and_units_in_formats(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate([["Type", "Q", "L1"], ["point", 0, 2], ["point", 0, 3]]):
            sheet.write_row(number, 0, row)
        sheet.write_formula("B2", "=2*50", None, 100)
        sheet.write("B3", 28, workbook.add_format({"num_format": '0 "kips"'}))
        sheet.write("D1", "Factor")
        sheet.merge_range("D2:D3", 1.3, None)
    assert [(load.Q, load.Factor) for load in read_loads(tmp_path / "a.xlsx", US)] == [
        (100, 1.3),
        (28_000, 1.3),
    ]


def outcome(source):
    try:
        return read(source)
    except InputError:
        return None


def test_fuzzed_numbers_are_read_rightly_or_refused():
    rng, refused = random.Random(1), 0
    for _ in range(2000):
        value = round(10 ** rng.uniform(-1, 6), rng.randrange(5))
        group, mark = rng.choice([("", "."), (",", "."), ("", ","), (".", ","), (" ", ","), ("'", ".")])
        text = f"{value:,.10g}".translate(str.maketrans({",": group, ".": mark}))
        loads = outcome([["Type", "Q", "L1"], ["point", text, rng.choice([1, f"1{mark}5"])]])
        refused += loads is None
        assert loads is None or loads[0][2] == value, text
    assert refused < 400


def test_fuzzed_text_gives_loads_or_input_error(saved):
    rng = random.Random(2)
    pieces = [*"0123456789,;.\t\n\r\"'-e/()#=%½²−\xa0\0", "ft", "kips", "strip", "1e308", "Q", "sep=", "٣"]
    outcomes = set()
    for _ in range(1500):
        text = list(rng.choice([CLEAN, EUROPEAN]))
        for _ in range(rng.randrange(1, 4)):
            place = rng.randrange(len(text))
            text[place : place + rng.randrange(3)] = [rng.choice(pieces)]
        outcomes.add(outcome(saved("".join(text))) is None)
    assert outcomes == {True, False}


def test_fuzzed_workbooks_give_the_same_loads_or_input_error(tmp_path, saved):
    rng, path = random.Random(3), workbook_with(tmp_path / "a.xlsx", Loads=ROWS)
    content = path.read_bytes()
    for _ in range(60):
        place = rng.randrange(len(content))
        damaged = content[:place] + (
            b"" if rng.random() < 0.3 else bytes([rng.randrange(256)]) + content[place + 1 :]
        )
        assert outcome(saved(damaged, "b.xlsx")) in (None, EXPECTED)
    with zipfile.ZipFile(path) as source:
        for victim in source.namelist():
            with zipfile.ZipFile(tmp_path / "c.xlsx", "w") as target:
                for name in source.namelist():
                    target.writestr(name, source.read(name)[: -9 if name == victim else None])
            assert outcome(tmp_path / "c.xlsx") in (None, EXPECTED)
