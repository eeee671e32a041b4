"""What a file holds beside its table, or in a column that is not read, is used or named."""

import json
import re

import openpyxl
import pytest

from tests.support.command import run
from tests.tables.forms import as_csv, as_range
from xl_surcharge import InputError, calculate
from xl_surcharge.udfs import EARTH_SH

ROAD = "Name,Type,Q,L1,L2|Road,strip,300,10,22"
HAUL_ROAD = "Name,Type,Q,L1,L2|Haul road,strip,300,6,30"
SAND = "Name,Thickness,Gamma,Phi|Sand,30,120,30"


def job(loads=ROAD, soil=None, height=16, **options):
    return calculate(as_range(loads, None), height, soil=soil and as_range(soil, None), **options)


def said(result):
    return [warning for warning in result.warnings if warning.startswith(("loads", "layers"))]


def calc(*arguments):
    outcome = run("calc", *arguments, "--format", "json")
    assert outcome.status == 0, outcome.err
    return json.loads(outcome.out)


@pytest.mark.parametrize(
    ("loads", "soil", "cause"),
    [
        (ROAD, "Name,Thickness (m),Gamma,Phi,C (kPa)|Sand,10,19,30,0", r"Gamma \(kN/m³\) or Gamma \(pcf\)"),
        (ROAD, "Thickness (m),Gamma,Phi|10,19,30", "numbers in Gamma have none"),
        ("Type,Q (kPa),L1 (m),L2 (m),Length|area,100,1,3,6", None, r"Length \(m\) or Length \(ft\)"),
        ("Type,Q,L1,L2,Length|area,100 kPa,1 m,3 m,6", None, "numbers in Length have none"),
    ],
)
def test_a_bare_number_among_units_of_the_other_system(loads, soil, cause):
    with pytest.raises(InputError, match=cause):
        job(loads, soil)


def test_a_bare_number_that_is_not_in_doubt():
    assert not said(job("Type,Q (kPa),L1 (m),L2 (m),Depth,Factor|strip,10,1,3,0,1.5"))
    assert not said(job("Type,Q (kPa),L1 (ft),L2 (ft),Depth|strip,10,1,3,2"))
    assert "numbers in L1 have none" in said(job("Type,Q,L1|point,90 kN,6"))[0]


@pytest.mark.parametrize(
    "soil",
    [
        f"Groundwater depth (ft),5|{SAND}",
        f"{SAND}||Depth to water,60,in",
        f"WaterBehind = 5|{SAND}",
        f"Boring,Depth to water (ft)|B-2,5|{SAND}",
        "Unit weight,120,pcf|Friction angle,30,deg|Groundwater depth,5,ft",
        f"{SAND}|Note: groundwater was found at 5 ft bgs.",
        "Name,Thickness,Gamma,Phi,,,|Sand,30,120,30,,Water depth,5",
    ],
)
def test_water_anywhere_in_the_layers_file_is_used(soil):
    result = job(soil=soil)
    assert result.soil["total_force"] == pytest.approx(8943, abs=0.5)
    assert "is read as the depth of the water table behind the wall: 5 ft" in " ".join(said(result))
    overruled = job(soil=soil, settings={"WaterBehind": 20})
    assert overruled.soil["water_force"] == 0
    assert "since the setting WaterBehind gives 20 ft" in " ".join(said(overruled))
    with pytest.raises(InputError, match="Give WaterBehind in settings"):
        EARTH_SH(as_range(soil, None), 10)


@pytest.mark.parametrize(
    ("soil", "cause"),
    [
        (f"{SAND}|Groundwater at El. 95", "not certain"),
        (f"{SAND}|Water table,95", "not certain"),
        ("Water depth,2|Thickness (m),Gamma (kN/m3),Phi|10,19,30", "not certain"),
        (f"Water depth,5|Depth to groundwater,8|{SAND}", "says otherwise"),
    ],
)
def test_water_that_is_not_certain_must_be_set(soil, cause):
    with pytest.raises(InputError, match=cause):
        job(soil=soil)
    assert job(soil=soil, settings={"WaterBehind": 5}).soil["water_force"] == pytest.approx(62.4 * 11**2 / 2)


@pytest.mark.parametrize(
    ("loads", "soil", "warning"),
    [
        (ROAD, f"Groundwater elevation,95|{SAND}", "give that with the setting WaterBehind"),
        (ROAD, f"Groundwater depth,5 to 8 ft|{SAND}", "give that with the setting WaterBehind"),
        (ROAD, f"Slope,2H:1V|{SAND}", "give that with the setting Beta"),
        (ROAD, f"Surcharge (psf),250|{SAND}", "Give it in the load table"),
        (f"North wall (H = 22 ft)|{ROAD}", None, "since height gives 16 ft"),
        (f"Water depth,5|{ROAD}", None, "the job has no soil"),
        (f"Backslope,2H:1V|{ROAD}", SAND, "give that with the setting Beta"),
        (ROAD, "Backslope,2H:1V|Thickness,EFP|30,55", "give that with the setting Beta"),
        (f"Stockpile,H,7|{ROAD}", None, '"H 7" is not used, since height gives 16 ft'),
        ("Type,Q,Q2,L1,L2,Length|area,6000,0,5,25,3", None, "several rows of type area"),
        ("Type,Q,L1,L2,Case|strip,200,4,20,D|strip,250,4,20,L", None, "named Factor.*named Scenario"),
        ("Type,Q,L1,L2,Skew (deg)|strip,200,4,20,30", None, "several area or point loads"),
        (ROAD, "Thickness,Gamma,Phi,Delta,Kae|30,125,30,20,0.48", "type earth"),
    ],
)
def test_what_is_not_used_is_named(loads, soil, warning):
    (found,) = said(job(loads, soil))
    assert re.search(warning, found)


@pytest.mark.parametrize(
    ("loads", "soil"),
    [
        (f"H,16|Wall,North|State,California|Surcharge,300|{ROAD}", None),
        (ROAD, f"No groundwater to 30 ft|Water Street 2024|{SAND}"),
        ("Type,Q,Q2,L1,L2,Length,K|area,600,0,5,25,3,0", None),
    ],
)
def test_what_changes_nothing_raises_no_warning(loads, soil):
    assert not said(job(loads, soil))


def test_a_height_above_the_header(tmp_path):
    path = as_csv(f"H (ft),22||{HAUL_ROAD}", tmp_path)
    assert calc(path)["force"] == pytest.approx(2875, abs=0.5)
    overruled = calc(path, "-H", 10)
    assert overruled["force"] == pytest.approx(1406, abs=0.5)
    assert '"H (ft) 22" is not used, since -H gives 10 ft' in overruled["warnings"][0]


def test_the_other_settings_above_the_header(tmp_path):
    flags = ("-H", 12, "--bottom", 20, "--wall", "yielding", "--rules", "none", "--spacing", 8)
    expected = calc(as_csv(HAUL_ROAD, tmp_path), *flags)
    above = "Excavation depth: 12 ft|Bottom depth,20|Wall,yielding|Rules,none|Pile spacing,96,in"
    found = calc(as_csv(f"{above}|{HAUL_ROAD}", tmp_path))
    assert found | {"warnings": []} == expected | {"warnings": []}


@pytest.fixture
def book(tmp_path):
    def save(**sheets):
        workbook = openpyxl.Workbook()
        for title, text in sheets.items():
            sheet = workbook.create_sheet(title)
            for row in as_range(text, None):
                sheet.append(row)
        workbook.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


def test_a_sheet_of_loads_that_was_not_read(book):
    path = book(Road=ROAD, Cranes="Name,Load (kips),Setback|O,85,6", Design="Depth,Pressure|0,72")
    (warning,) = calculate(path, 16).warnings
    assert "sheet Cranes looks like a load table, and was not read" in warning
    assert not calculate(f"{path}#Road", 16).warnings


def test_sheets_of_layers_and_settings_that_were_not_read(book):
    path = book(Road=ROAD, Soil=SAND, Inputs="H,16|Beta,10")
    (warning,) = calculate(path, 16).warnings
    assert f"--soil {path}#Soil" in warning
    (warning,) = calculate(path, 16, soil=path).warnings
    assert 'sheet Inputs, row 2: "Beta 10" is not used' in warning
    assert "Inputs" not in " ".join(calculate(path, 16, soil=path, settings={"Beta": 10}).warnings)


@pytest.mark.parametrize(
    "columns",
    [
        "Kp,k (pci)|see report,90",
        "k|0.0001",
        "k|90",
        "k (kN/m3)|25000",
        "k (cm/s)|0.001",
        "Ka|TBD",
        "Kp|300 pcf",
    ],
)
def test_text_in_a_coefficients_column_and_a_modulus_only_warn(columns):
    headings, cells = columns.split("|")
    result = job(soil=f"Name,Thickness,Gamma,Phi,{headings}|Sand,30,120,30,{cells}")
    assert result.soil["earth_force"] == pytest.approx(5120)
    assert "ignored" in said(result)[0]


@pytest.mark.parametrize("columns", ["Ka|33", "Ka|0.45 (sloping)", "Ka|#REF!", "k (pcf)|45"])
def test_a_coefficient_that_may_be_meant_is_still_refused(columns):
    headings, cells = columns.split("|")
    with pytest.raises(InputError, match="column K"):
        job(soil=f"Thickness,Gamma,Phi,{headings}|30,120,30,{cells}")


def test_the_step_that_a_refusal_advises_works():
    with pytest.raises(InputError, match=r"at least 0\.0101\."):
        job(height=10.01, step=0.01)
    assert len(job(height=10.01, step=0.0101).depth) == 993
