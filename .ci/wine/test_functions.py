"""The installed add-in's VBA, interpreted, with Windows' calls, xlwings' DLL, COM and pywin32 all real."""

import numpy as np
import pytest

from tests.addin.rig import excel as rig
from tests.addin.rig.examples import arguments_of
from tests.addin.rig.real_windows import Windows
from xl_surcharge import udfs
from xl_surcharge._addin.settings import AddinSettings
from xl_surcharge._addin.wrappers import vba_modules
from xl_surcharge._functions import FUNCTIONS


def test_python_starts_for_a_user_whose_name_the_code_page_lacks(excel):
    assert not AddinSettings.of_this_python().interpreter.isascii()
    # Caltrans Appendix C.
    assert excel.enter("K1", "=STRIP_SH(300,0,10,5)") == pytest.approx(135.06, abs=0.01), excel.why("K1")


def test_it_would_not_start_with_the_folders_as_the_dll_spells_them():
    modules = vba_modules(AddinSettings.of_this_python())
    modules["SurchargeSettings"] = modules["SurchargeSettings"].replace("user_folders.restore()", "pass")
    excel = rig.Excel(modules, Windows())
    assert excel.enter("K1", "=STRIP_SH(300,0,10,5)") == rig.NA
    assert "Python process exited" in excel.why("K1")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_gives_a_cell_what_it_gives_python(excel, name):
    result = excel.enter("K1", excel.call_on_cells(name, arguments_of(name)))
    np.testing.assert_array_equal(
        result, getattr(udfs, name)(*arguments_of(name)), excel.why("K1"), strict=True
    )


@pytest.mark.parametrize(
    ("arguments", "appendix_c"),
    [
        ("10,A2:A3", [[225.57], [135.06]]),
        ("B1:C1,5", [135.06, 208.27]),
        ("B1:C1,A2:A3", [[225.57, 262.06], [135.06, 208.27]]),
    ],
)
def test_a_range_keeps_its_shape(excel, arguments, appendix_c):
    excel.fill("A1", [[None, 10.0, 20.0], [2.0], [5.0]])
    result = excel.enter("K1", f"=STRIP_SH(300,0,{arguments})")
    assert np.shape(result) == np.shape(appendix_c)
    np.testing.assert_allclose(result, appendix_c, atol=0.01)


@pytest.mark.parametrize(
    ("cell", "error", "reason"),
    [
        (-1.0, rig.NUM, "-1"),
        (None, rig.VALUE, "blank"),
        (True, rig.VALUE, "TRUE"),
        ("βάθος", rig.VALUE, "βάθος"),
        (rig.DIV0, rig.VALUE, "error"),
        (rig.SPILL, rig.VALUE, "error"),
    ],
)
def test_a_bad_cell_in_a_range_is_an_error_with_a_reason(excel, cell, error, reason):
    excel.fill("A1", [[2.0], [cell]])
    assert excel.enter("K1", "=STRIP_SH(300,0,10,A1:A2)") == error
    assert reason in excel.why("K1")


def test_a_date_is_refused(excel):
    excel.fill("A1", [[46126.0]])
    excel.range("A1").vba_set("NumberFormat", "m/d/yyyy")
    assert excel.enter("K1", "=UNIFORM_SH(A1,1)") == rig.VALUE
    assert "date" in excel.why("K1")
