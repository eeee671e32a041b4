"""The committed templates: fresh, fit for Excel 2016, and fit to print."""

import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from openpyxl.formula import Tokenizer
from openpyxl.utils import FORMULAE

from tests.support.packages import column, formulas_of, opened, under
from workbook_templates import generate
from xl_surcharge._files.package import unpack
from xl_surcharge._functions import FUNCTIONS
from xl_surcharge._workbook.names import SHEETS

FOLDER = Path(generate.__file__).parent
STORED_NUMBER = re.compile(rb"(?<=<v>)-?\d[-\d.e+]*(?=</v>)")
TAKE_RANGES = (
    "SUM",
    "SUMIF",
    "MAX",
    "MIN",
    "SMALL",
    "COUNT",
    "COUNTA",
    "COUNTIF",
    "INDEX",
    "MATCH",
    "ROWS",
    "COLUMNS",
)
each_template = pytest.mark.parametrize("name", generate.COMMANDS)


@cache
def committed(name):
    return (FOLDER / name).read_bytes()


@cache
def formulas(name):
    return formulas_of(committed(name))


@cache
def tokens_of(shape):
    return Tokenizer(shape).items


def shape_of(text):
    return re.sub(r"\$?[A-Z]+\$?\d+\b(?!\()", "A1", text)


def test_no_template_is_left_over():
    assert {path.name for path in FOLDER.glob("*.xls*")} == set(generate.NAMES)


@pytest.mark.parametrize("name", generate.NAMES)
def test_it_is_not_stale(tmp_path, name):
    old, new = unpack(committed(name)), unpack(generate.generate(name, tmp_path).read_bytes())
    assert old.keys() == new.keys()
    for part in (part for part in new if old[part] != new[part]):
        # The last digit of a stored number depends on the processor.
        is_same = STORED_NUMBER.sub(b"", old[part]) == STORED_NUMBER.sub(b"", new[part])
        assert is_same, f"{part} is stale: run python workbook_templates/generate.py"
        before, after = (np.array(STORED_NUMBER.findall(each[part]), float) for each in (old, new))
        assert np.all(abs(before - after) <= 1e-9 * np.maximum(abs(after), 1)), part


@each_template
def test_it_needs_nothing_past_excel_2007s_functions_and_limits(name):
    allowed = {*FORMULAE, *(FUNCTIONS if "udf" in name else ())}
    for shape in {shape_of(formula.text) for formula in formulas(name)}:
        tokens = tokens_of(shape)
        assert {
            token.value[:-1] for token in tokens if token.type == "FUNC" and token.subtype == "OPEN"
        } <= allowed
        assert all(len(token.value) <= 257 for token in tokens if token.subtype == "TEXT")
    assert not [part for part in unpack(committed(name)) if "vba" in part.lower() or "external" in part]


@each_template
def test_no_plain_cell_counts_on_array_evaluation(name):
    """LibreOffice is more lenient here than Excel 2016, which would take one cell of the range."""
    ranges = set(
        re.findall(r'<definedName name="(\w+)">[^<]*:', unpack(committed(name))["xl/workbook.xml"].decode())
    )
    plain = {shape_of(formula.text) for formula in formulas(name) if not formula.is_array}
    for text in plain:
        tokens, calls = tokens_of(text), []
        for before, token, after in zip(
            [tokens[0], *tokens], tokens, [*tokens[1:], tokens[-1]], strict=False
        ):
            if token.type == "FUNC":
                calls = [*calls, token.value[:-1]] if token.subtype == "OPEN" else calls[:-1]
            elif token.subtype == "RANGE" and (":" in token.value or token.value in ranges):
                if "SUMPRODUCT" in calls:
                    assert not {"IF", "CHOOSE", "IFERROR", "TRANSPOSE"} & set(
                        calls[calls.index("SUMPRODUCT") :]
                    ), text
                else:
                    assert calls[-1] in TAKE_RANGES, text
                    assert {before.type, after.type} <= {"FUNC", "SEP"}, text


@each_template
def test_it_shows_its_numbers_without_recalculating_and_hides_nothing(name):
    for part, content in unpack(committed(name)).items():
        assert not re.search(rb't="e"|</f>(?!<v)|hidden', content) or "worksheets/sheet" not in part, part
    assert b'idden"' not in unpack(committed(name))["xl/workbook.xml"]


@pytest.mark.parametrize("name", ["calc_package_us.xlsx", "calc_package_si.xlsx"])
def test_the_blank_templates_have_every_sheet_of_surcharge(name):
    assert {formula.sheet for formula in formulas(name)} == {title for title in SHEETS if "Soil" not in title}


def test_the_examples_show_the_manuals_figures():
    table_5_2 = opened(committed("example_table_5_2.xlsx"))["Table 5-2"]
    assert under(table_5_2, "Sum", 6) == pytest.approx([0, 77.3, 150.4, 144.1, 113.1, 84.6], abs=0.1)
    assert under(table_5_2, "Strip of 300 psf", 6) == pytest.approx(
        [0, 150.1, 171.5, 149.3, 121.4, 96.4], abs=0.1
    )
    near, far = (
        cell.value for row in table_5_2.iter_rows(max_col=10) for cell in row if "ΣQ·f" in str(cell.value)
    )
    assert under(table_5_2, near, 6) == pytest.approx([0, 70.1, 127.7, 108.2, 71.8, 44.6], abs=0.1)
    assert under(table_5_2, far, 6) == pytest.approx([0, 7.2, 22.7, 35.9, 41.3, 40.0], abs=0.1)
    assert under(table_5_2, "θ (degrees)", 6) == pytest.approx([66.8, 0, 66.8, 49.4, 0, 49.4], abs=0.05)
    appendix = column(opened(committed("example_appendix_c.xlsx")), "DesignPressure")
    assert appendix == pytest.approx([72, 193.03, 283.47, 316.29, 322.32], abs=0.05)


def test_the_udf_template_calls_the_add_in():
    texts = [formula.text for formula in formulas("calc_package_udf.xlsx")]
    for name in ("STRIP_SH", "LINE_SH", "POINT_SH", "MIN_SURCHARGE"):
        assert any(f"{name}(" in text for text in texts)
    (call, *_) = (text for text in texts if "STRIP_SH" in text)
    assert re.search(
        r"STRIP_SH\(Inputs!\$D\$\d+,Inputs!\$E\$\d+,Inputs!\$F\$\d+,\$A\d+,WallStiffness\)", call
    )
    assert len(call) < 110


def test_charts_store_the_values_that_they_plot():
    book = opened(committed("example_table_5_3.xlsx"))
    design = book["Summary"]._charts[0].series[0].xVal.numRef
    title, address = design.f.replace("$", "").split("!")
    assert [float(point.v) for point in design.numCache.pt] == [
        cell.value for (cell,) in book[title][address]
    ]
