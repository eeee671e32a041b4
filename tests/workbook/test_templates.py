"""The committed templates are fresh, and the examples among them show the manual's figures."""

import re

import numpy as np
import pytest

from tests.support.packages import formulas_of, opened, under
from tests.workbook.shown import TEMPLATE_FOLDER, Stored, shipped
from workbook_templates import generate
from xl_surcharge._files.package import unpack

STORED_NUMBER = re.compile(rb"(?<=<v>)-?\d[-\d.e+]*(?=</v>)")


def test_no_template_is_left_over():
    assert {path.name for path in TEMPLATE_FOLDER.glob("*.xls*")} == set(generate.NAMES)


@pytest.mark.parametrize("name", generate.NAMES)
def test_it_is_not_stale(tmp_path, name):
    old, new = unpack(shipped(name)), unpack(generate.generate(name, tmp_path).read_bytes())
    assert old.keys() == new.keys()
    for part in (part for part in new if old[part] != new[part]):
        # The last digit of a stored number depends on the processor.
        is_same = STORED_NUMBER.sub(b"", old[part]) == STORED_NUMBER.sub(b"", new[part])
        assert is_same, f"{part} is stale: run python workbook_templates/generate.py"
        before, after = (np.array(STORED_NUMBER.findall(each[part]), float) for each in (old, new))
        assert np.all(abs(before - after) <= 1e-9 * np.maximum(abs(after), 1)), part


@pytest.mark.parametrize("name", generate.TEMPLATES)
def test_a_template_has_its_rows_and_asks_for_the_worst(name):
    book = Stored(shipped(name))
    assert len(book.rows("LoadTable")) == (24 if "full" in name else 12)
    assert ("Soil" in book.file.sheetnames) == ("full" in name)
    assert (book["Section"], book["Scenario"], book.warnings) == ("worst", "worst", [])


def test_the_cells_that_take_words_have_drop_downs():
    inputs = unpack(shipped("calc_package_us.xlsx"))["xl/worksheets/sheet2.xml"].decode()
    words = {word for listed in re.findall('<formula1>"(.*?)"', inputs) for word in listed.split(",")}
    assert {"worst", "yielding", "ladbs-braced", "hs20-perpendicular", "earth", "elastic", "yes"} <= words


def test_the_examples_show_the_manuals_figures():
    table_5_2 = opened(shipped("example_table_5_2.xlsx"), "Table 5-2")["Table 5-2"]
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
    appendix = Stored(shipped("example_appendix_c.xlsx")).column("DesignPressure")
    assert appendix == pytest.approx([72, 193.03, 283.47, 316.29, 322.32], abs=0.05)


def test_the_udf_template_calls_the_add_in():
    texts = [formula.text for formula in formulas_of(shipped("calc_package_udf.xlsx"))]
    for name in ("STRIP_SH", "LINE_SH", "POINT_SH", "MIN_SURCHARGE"):
        assert any(f"{name}(" in text for text in texts)
    (call, *_) = (text for text in texts if "STRIP_SH" in text)
    assert re.search(
        r"STRIP_SH\(Inputs!\$D\$\d+,Inputs!\$E\$\d+,Inputs!\$F\$\d+,\$A\d+,WallStiffness\)", call
    )


def test_charts_store_the_values_that_they_plot():
    book = opened(shipped("example_table_5_3.xlsx"))
    design = book["Table 5-3"]._charts[0].series[0].xVal.numRef
    title, address = design.f.replace("$", "").split("!")
    assert [float(point.v) for point in design.numCache.pt] == [
        cell.value for (cell,) in book[title.strip("'")][address]
    ]
