"""The functions through xlwings' real server, call_udf and converters."""

import datetime
import re
import subprocess
import sys

import numpy as np
import pytest

from tests.addin.rig.examples import arguments_of
from tests.addin.rig.server import ERROR_BASE, MISSING
from xl_surcharge import InputError, udfs
from xl_surcharge._functions import FUNCTIONS

ERRORS = {"#DIV/0!": 2007, "#N/A": 2042, "#NUM!": 2036, "#REF!": 2023, "#SPILL!": 2045, "#CALC!": 2050}
every_function = pytest.mark.parametrize("name", FUNCTIONS)


def is_refusal(answer, kind, *words):
    return isinstance(answer, str) and answer.startswith(f"{kind} ") and all(word in answer for word in words)


@every_function
@pytest.mark.parametrize("left_out", [MISSING, None, ""])
def test_each_function_gives_a_cell_what_it_gives_python(server, name, left_out):
    given = arguments_of(name)
    padded = [*given, *[left_out] * (len(FUNCTIONS[name].names) - len(given))]
    np.testing.assert_array_equal(server(name, *padded), getattr(udfs, name)(*given), strict=True)


@every_function
def test_an_error_cell_is_refused_in_every_place(server, name):
    count = len(FUNCTIONS[name].names)
    given = [*arguments_of(name), *[None] * count][:count]
    for position in range(count):
        for code in ERRORS.values():
            answer = server(name, *given[:position], ERROR_BASE + code, *given[position + 1 :])
            assert is_refusal(answer, "#VALUE!", "error"), (position, code, answer)


@every_function
def test_true_text_dates_and_blanks_are_no_numbers(server, name):
    given = arguments_of(name)
    for position in (at for at, cell in enumerate(given) if isinstance(cell, float)):
        parameter = FUNCTIONS[name].parameters[position]
        for bad in (True, "abc", datetime.datetime(2026, 4, 14), *[None] * parameter.is_required):
            answer = server(name, *given[:position], bad, *given[position + 1 :])
            assert is_refusal(answer, "#VALUE!", parameter.name), (position, bad, answer)


def test_appendix_c_values_come_back_in_the_shape_that_went_in(server):
    assert server("STRIP_SH", 300.0, 0.0, 10.0, 5.0) == pytest.approx(135.06, abs=0.01)
    assert server("STRIP_SH", "300", 0.0, " 10 ", 5.0) == pytest.approx(135.06, abs=0.01)
    column, row = ((2.0,), (5.0,)), ((10.0, 20.0),)
    for arguments, expected in [
        ((10.0, column), [[225.57], [135.06]]),
        ((row, 5.0), [135.06, 208.27]),
        (((10.0, 20.0), 5.0), [135.06, 208.27]),
        ((row, column), [[225.57, 262.06], [135.06, 208.27]]),
    ]:
        answer = server("STRIP_SH", 300.0, 0.0, *arguments)
        assert np.shape(answer) == np.shape(expected)
        np.testing.assert_allclose(answer, expected, atol=0.01)


def test_a_number_out_of_range_is_num(server):
    assert is_refusal(server("STRIP_SH", 300.0, 0.0, 10.0, -1.0), "#NUM!", "h must be")
    assert is_refusal(server("STRIP_SH", 300.0, 10.0, 5.0, 1.0), "#NUM!", "L2 must be at least L1")


def test_a_result_that_is_not_finite_is_num_and_not_a_blank(server):
    assert is_refusal(server("POINT_ELASTIC_SH", 1e15, 1e-200, 1e-200), "#NUM!")


@pytest.mark.parametrize("code", ERRORS.values())
def test_an_error_inside_a_range_or_table_is_refused(server, code):
    error = ERROR_BASE + code
    assert is_refusal(server("STRIP_SH", 300.0, 0.0, 10.0, 5.0, ((1.0,), (error,))), "#VALUE!", "row 2")
    loads = (("Type", "Q", "K", "Factor"), ("uniform", 250.0, 0.3, error))
    assert is_refusal(server("TOTAL_SH", loads, 10.0, 5.0), "#VALUE!", "Factor")


def test_python_callers_get_the_exception_and_sh_why_reads_it():
    with pytest.raises(InputError, match="h must be") as raised:
        udfs.STRIP_SH(300, 0, 10, -1)
    assert re.match("h must be .* -1", udfs.SH_WHY(raised.value))
    assert udfs.SH_WHY(135.06) == ""
    with pytest.raises(InputError, match="Only Excel"):
        udfs.SH_WHY("#N/A")


def test_registration_leaves_the_functions_raising_in_python(settings):
    code = f"{settings.path_setup}; from xl_surcharge.udfs import STRIP_SH as f; f.__xlfunc__; f(1, 0, 1, -1)"
    assert (
        "OutOfRange: h must be"
        in subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
    )


def test_python_callers_and_the_build_do_not_load_xlwings():
    code = (
        "import sys, xl_surcharge.udfs; from xl_surcharge._addin import build;"
        "build.build_addin(build.AddinSettings.of_this_python()); sys.exit('xlwings' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
