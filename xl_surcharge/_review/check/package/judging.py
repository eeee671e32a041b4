"""A calc package against the core, on the inputs that it holds now."""

from pathlib import Path

from ...._core.errors import InputError
from ...._core.job import Job
from ...._core.result import result_of
from ...._core.units import Dimension
from ...._files.package import unpack
from ...._workbook import names
from ...._workbook.package import as_shown, build_package, with_worst_found
from ...._workbook.readback import read_package
from ...calls import Calls
from ...xlsx.book import Book, refusing_damage
from ..findings import Findings
from ..own_formulas import compare_formulas
from .earlier import NOT_COMPARED, EarlierPackage
from .opened import Opened, named_value, own_sheets
from .page import judge_pages
from .twin import Twin, sheets_of_twin

_LOOKS = "colors, fonts, shapes, axes, the print setup, and whether the inputs describe the site"


def judge_package(path: Path, calls: Calls, findings: Findings) -> None:
    book = calls.book
    version = named_value(book, "FormatVersion")
    is_newer = isinstance(version, float) and version > names.FORMAT
    for name in () if is_newer else ("InputProblem", "SoilProblem"):
        problem = named_value(book, name)
        if isinstance(problem, str) and problem.strip():
            findings.unverified.append(f"The calc package reports a problem: {' '.join(problem.split())}")
            return
    try:
        job = read_package(path, book.parts)
        twin = None
        if book.named(names.SECTION.text):
            asked = with_worst_found(job)
            twin = Book(unpack(build_package(asked)), "The regenerated package", book) if job.layout else None
            used = (
                named_value(twin or book, name.text)
                for name in (names.SECTION, names.SCENARIO_USED, names.STEP)
            )
            job = as_shown(asked, *used)
        _tell_results(job, findings)
    except InputError as error:
        if is_newer:
            raise
        findings.unverified.append(f"The calc package cannot be recomputed. {error}")
        return
    with refusing_damage(book.label):
        package = _beside_twin(calls, job, twin, findings) if twin else _by_its_names(calls, job, findings)
    if package is None:
        return
    if package.lacked_addin:
        findings.unverified.append("Cells store #NAME?, since the package was calculated without the add-in")
    if count := sum(book.stored(formula.area) is None for formula in package.formulas):
        findings.notes.append(f"{count:,} formulas store no result, so only the formulas were checked.")
    numbers = package.inputs - package.title_block
    typed = {formula for formula in book.formulas if formula.area in numbers}
    compare_formulas(calls, findings, but=package.formulas, inputs=typed)


def _tell_results(job: Job, findings: Findings) -> None:
    result = result_of(job)
    label = job.site.units.label
    findings.warnings += result.warnings
    findings.notes.append(
        f"From its inputs, the design force is {result.force:,.2f} {label(Dimension.LINE_LOAD)} "
        f"at a depth of {result.force_depth:.2f} {label(Dimension.LENGTH)}."
    )


def _beside_twin(calls: Calls, job: Job, twin: Book, findings: Findings) -> Opened | None:
    sheets = sheets_of_twin(calls.book, twin)
    findings.differences += (f"Sheet {title}: it was deleted" for title, sheet in sheets.items() if not sheet)
    kept = {title: sheet for title, sheet in sheets.items() if sheet}
    if len(kept) < len(sheets):
        return None
    package = Opened(calls, job, kept, findings)
    comparison = Twin(package, twin)
    comparison.compare()
    judge_pages(package, comparison)
    findings.not_examined = _LOOKS
    return package


def _by_its_names(calls: Calls, job: Job, findings: Findings) -> Opened:
    package = Opened(calls, job, {sheet.name: sheet for sheet in own_sheets(calls.book)}, findings)
    earlier = EarlierPackage(package)
    earlier.compare()
    judge_pages(package, earlier)
    findings.not_examined = f"{NOT_COMPARED}; {_LOOKS}"
    findings.notes.append(
        f"It is of format {earlier.format}, which an earlier release wrote. Its named results were compared "
        "with today's, and its stored values with its own formulas. "
        "To have every cell compared, write it again with xl-surcharge calc."
    )
    return package
