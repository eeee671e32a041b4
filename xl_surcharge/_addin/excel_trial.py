"""The last link, which only a user's machine can test: the add-in and the calc packages in real Excel."""

import contextlib
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from .excel_setup import WITHOUT_MACROS
from .finding import Finding
from .identity import ADDIN_FILE
from .trial_packages import ADDIN, LAMBDA, PLAIN, difference, write_packages


class _Published(NamedTuple):
    formula: str
    value: float
    tolerance: float
    source: str


_DEPTHS = "D1:D2"
PUBLISHED = (
    _Published("=MIN_SURCHARGE()", 72.0, 0.0, "Caltrans 5-1.01"),
    _Published("=STRIP_SH(300,0,10,5)", 135.06, 0.01, "Caltrans Appendix C"),
    _Published(f"=INDEX(STRIP_SH(300,0,20,{_DEPTHS}),2,1)", 225.57, 0.01, "Caltrans Appendix C"),
    _Published("=STRIP_SH(100,4,10,4)", 35.7, 0.05, "Caltrans Table 5-3"),
)
_BAD_INPUT = "=STRIP_SH(300,10,5,4)"
# The editions that have LAMBDA have this too. The others would refuse to have a LAMBDA typed in at all.
_NEEDS_NEW_EXCEL = "=ROWS(VSTACK(1,2))"
_CURE = "Mend what is listed above, if anything. Otherwise report this output, with your version of Excel."
_SECONDS_TO_START = 120
_SECONDS_TO_QUIT = 15
_AS_THE_TRUST_CENTER_SAYS = 2


def try_in_excel(program: str) -> Iterator[Finding]:
    """Calculate in an Excel of its own, which is closed afterward."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        files = write_packages(Path(folder))
        try:
            with _started(program, files[PLAIN]) as excel:
                yield from _trials(excel, files)
        # COM raises errors of its own, which cannot be named where pywin32 is missing.
        except Exception as error:
            yield Finding(f"Excel could not be driven: {error}", _CURE)


@contextlib.contextmanager
def _started(program: str, workbook: Path) -> Iterator[Any]:
    """As a user starts it. Started through COM, it would enable every macro and pass over XLSTART."""
    import xlwings

    process = subprocess.Popen([program, "/x", str(workbook)])
    try:
        excel = _attached(xlwings.apps, process)
        try:
            excel.api.AutomationSecurity = _AS_THE_TRUST_CENTER_SAYS
            yield excel
        finally:
            excel.quit()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(_SECONDS_TO_QUIT)
    finally:
        process.kill()


def _attached(running: Any, process: "subprocess.Popen[bytes]") -> Any:
    deadline = time.monotonic() + _SECONDS_TO_START
    while process.poll() is None and time.monotonic() < deadline:
        # Until its workbook is on show, Excel is not found or refuses to answer.
        with contextlib.suppress(Exception):
            excel = running[process.pid]
            if excel.api.Ready:
                return excel
        time.sleep(0.5)
    raise TimeoutError("it showed no workbook. Start it yourself, answer what it asks, and close it.")


def _trials(excel: Any, files: dict[str, Path]) -> Iterator[Finding]:
    yield _verdict(PLAIN, difference(excel.books.open(files[PLAIN])))
    sheet = excel.books.add().sheets[0]
    if _calculated(sheet, "A1", _NEEDS_NEW_EXCEL) == "#NAME?":
        yield Finding(f"This Excel has no LAMBDA, so {LAMBDA} was not tried.")
    else:
        yield _verdict(LAMBDA, difference(excel.books.open(files[LAMBDA])))
    if _calculated(sheet, "A1", PUBLISHED[0].formula) == "#NAME?":
        yield Finding(
            "Excel did not load the add-in, or does not run its macros.", f"{_CURE} {WITHOUT_MACROS}"
        )
        return
    yield from _published_values(sheet)
    yield _bad_input(sheet)
    if excel.macro(f"'{ADDIN_FILE}'!SurchargeDescribed")():
        yield Finding("Excel took the function wizard's help.")
    else:
        yield Finding("Excel refused the function wizard's help.", _CURE)
    yield from _package_with_calls(excel, excel.books.open(files[ADDIN]))


def _package_with_calls(excel: Any, book: Any) -> Iterator[Finding]:
    fault = difference(book)
    if "#NAME?" in fault:
        yield Finding(
            f"On opening, {ADDIN} needs the macro RepairSurchargeFormulas, as its first sheet says."
        )
        book.activate()
        excel.macro(f"'{ADDIN_FILE}'!SurchargeRebind")()
        fault = difference(book)
    yield _verdict(ADDIN, fault)


def _verdict(package: str, fault: str) -> Finding:
    if fault:
        return Finding(f"In Excel, {package} is wrong: {fault}", _CURE)
    return Finding(f"In Excel, {package} recalculates to Python's pressures and force.")


def _calculated(sheet: Any, address: str, formula: str) -> Any:
    sheet.range(address).formula_array = formula
    sheet.book.app.calculate()
    return sheet.range(address).options(err_to_str=True).value


def _published_values(sheet: Any) -> Iterator[Finding]:
    sheet.range(_DEPTHS).value = [[2.0], [4.0]]
    for case in PUBLISHED:
        value = _calculated(sheet, "A1", case.formula)
        if isinstance(value, float) and abs(value - case.value) <= case.tolerance:
            yield Finding(
                f"In Excel, {case.formula} is {value:.2f}. Published: {case.value:g}, {case.source}."
            )
        else:
            reason = _calculated(sheet, "B1", "=SH_WHY(A1)") or ""
            yield Finding(f"In Excel, {case.formula} is {value}, not {case.value:g}. {reason}".strip(), _CURE)


def _bad_input(sheet: Any) -> Finding:
    value = _calculated(sheet, "A1", _BAD_INPUT)
    reason = _calculated(sheet, "B1", "=SH_WHY(A1)")
    # ERROR.TYPE tells a real #NUM! from text that only looks like one.
    if _calculated(sheet, "C1", "=ERROR.TYPE(A1)") == 6 and "L2" in str(reason):
        return Finding(f"In Excel, {_BAD_INPUT} is #NUM!, and SH_WHY says: {reason}")
    return Finding(f"In Excel, {_BAD_INPUT} is {value}, not a real #NUM! with a reason: {reason}", _CURE)
