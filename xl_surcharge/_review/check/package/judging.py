"""A calc package against the core, on the inputs that it holds now."""

import gc
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...._core.errors import InputError
from ...._core.job import Job
from ...._core.result import result_of
from ...._core.units import Dimension
from ...._files.package import unpack
from ...._workbook import names
from ...._workbook.contents import Contents, read_contents
from ...._workbook.facts import name_of
from ...._workbook.package import as_shown, with_worst_found
from ...._workbook.sheets.changes import OUT_OF_DATE
from ...calls import Calls
from ...xlsx.book import SavedBook, refusing_damage
from ..findings import Findings
from ..own_formulas import compare_formulas
from .earlier import NOT_COMPARED, EarlierPackage
from .opened import Opened, named_value, own_sheets, side_column, walls_of
from .page import judge_pages
from .twin import Twin, sheets_of_twin

_LOOKS = "colors, fonts, shapes, axes, the print setup, and whether the inputs describe the site"
_CHANGES_COMPARED = (
    'On the page Changes, the "now" figures were compared, and so was the list for anything left out. '
    'Its "was" figures are taken as given.'
)
_CHANGES_NOT_COMPARED = "The page Changes was not compared with the inputs."


class RewrittenPackage(NamedTuple):
    """What a workbook holds, its jobs with the worst found, and in the current format its twin's parts."""

    contents: Contents
    jobs: list[Job]
    twin: dict[str, bytes] | None


def rewrite(path: Path, parts: dict[str, bytes]) -> RewrittenPackage | InputError:
    """Read a package, and write its twin. An error is returned, to be told after the workbook's own."""
    try:
        contents = read_contents(path, parts)
        jobs = list(map(with_worst_found, contents.jobs))
        if not all(job.layout for job in jobs):
            return RewrittenPackage(contents, jobs, None)
        content = contents._replace(jobs=jobs).build()
    except InputError as error:
        return error
    # The twin's cells refer to each other, and would else keep the memory that reading the workbook needs.
    gc.collect(1)
    twin = {name: parts[name] if parts.get(name) == part else part for name, part in unpack(content).items()}
    return RewrittenPackage(contents, jobs, twin)


def judge_package(rewritten: RewrittenPackage | InputError, calls: Calls, findings: Findings) -> None:
    book = calls.book
    walls = walls_of(book)
    version = named_value(walls[0], "FormatVersion")
    is_newer = isinstance(version, float) and version > names.FORMAT
    if problems := [] if is_newer else list(_problems(book, walls)):
        findings.unverified += problems
        return
    try:
        if isinstance(rewritten, InputError):
            raise rewritten
        jobs, twin = _settle(book, rewritten)
        for number, job in enumerate(jobs, 1):
            _tell_results(job, f"Wall {number}, {name_of(job)}: " * (walls != [book]), findings)
    except InputError as error:
        if is_newer:
            raise
        findings.unverified.append(f"The calc package cannot be recomputed. {error}")
        return
    if rewritten.contents.was:
        findings.notes.append(_CHANGES_COMPARED if twin else _CHANGES_NOT_COMPARED)
    with refusing_damage(book.label):
        package = _beside_twin(calls, jobs, twin, findings) if twin else _by_its_names(calls, jobs, findings)
    if package is None:
        return
    if package.lacked_addin:
        findings.unverified.append("Cells store #NAME?, since the package was calculated without the add-in")
    if count := len(book.not_stored & package.formulas):
        findings.notes.append(f"{count:,} formulas store no result, so only the formulas were checked.")
    numbers = package.inputs - package.title_block
    typed = {formula for formula in book.formulas if formula.area in numbers}
    compare_formulas(calls, findings, but=package.formulas, inputs=typed)


def _problems(book: SavedBook, walls: list[SavedBook]) -> Iterator[str]:
    """Those that the workbook itself reports."""
    for number, wall in enumerate(walls, 1):
        subject = "The calc package" if wall is book else f"Wall {number}"
        told = (named_value(wall, name) for name in ("InputProblem", "SoilProblem"))
        if problem := next((text for text in told if isinstance(text, str) and text.strip()), ""):
            yield f"{subject} reports a problem: {' '.join(problem.split())}"
    if named_value(book, names.CHANGES_HOLD.text) in (False, 0.0):
        yield OUT_OF_DATE


def _settle(book: SavedBook, rewritten: RewrittenPackage) -> tuple[list[Job], SavedBook | None]:
    """Each job as its pages show it, and the workbook's twin if it is of the current format."""
    contents, asked, parts = rewritten
    if contents.schedule is None and not book.named(names.SECTION.text):
        return list(contents.jobs), None
    twin = SavedBook(parts, "The regenerated package", book) if parts else None
    used = (names.SECTION, names.SCENARIO_USED, names.STEP)
    return [
        as_shown(job, *(named_value(wall, name.text) for name in used))
        for job, wall in zip(asked, walls_of(twin or book), strict=True)
    ], twin


def _tell_results(job: Job, wall: str, findings: Findings) -> None:
    result = result_of(job)
    label = job.site.units.label
    findings.warnings += (wall + warning for warning in result.warnings)
    findings.notes.append(
        f"{wall}From its inputs, the design force is {result.force:,.2f} {label(Dimension.LINE_LOAD)} "
        f"at a depth of {result.force_depth:.2f} {label(Dimension.LENGTH)}."
    )


def _beside_twin(calls: Calls, jobs: list[Job], twin: SavedBook, findings: Findings) -> Opened | None:
    sheets = sheets_of_twin(calls.book, twin)
    findings.differences += (f"Sheet {title}: it was deleted" for title, sheet in sheets.items() if not sheet)
    kept = {title: sheet for title, sheet in sheets.items() if sheet}
    if len(kept) < len(sheets):
        return None
    findings.unverified += (
        f"Sheet {sheet.name}: it is a page of another calc package. Join walls with xl-surcharge bind."
        for sheet in calls.book.sheets.values()
        if sheet not in kept.values() and side_column(sheet)
    )
    package = Opened(calls, jobs, kept, findings)
    comparison = Twin(package, twin)
    comparison.compare()
    judge_pages(package, comparison)
    findings.not_examined = _LOOKS
    return package


def _by_its_names(calls: Calls, jobs: list[Job], findings: Findings) -> Opened:
    # Its figures are typed, so the page Changes counts as a sheet of the engineer's.
    changes = calls.book.named(names.EARLIER_FACTS.text)
    sheets = (sheet for sheet in own_sheets(calls.book) if not changes or sheet.name != changes.sheet)
    package = Opened(calls, jobs, {sheet.name: sheet for sheet in sheets}, findings)
    earlier = EarlierPackage(package)
    earlier.compare()
    judge_pages(package, earlier)
    command = "calc" if walls_of(calls.book) == [calls.book] else "bind"
    findings.not_examined = f"{NOT_COMPARED}; {_LOOKS}"
    findings.notes.append(
        f"It is of format {earlier.format}, which an earlier release wrote. Its named results were compared "
        "with today's, and its stored values with its own formulas. "
        f"To have every cell compared, write it again with xl-surcharge {command}."
    )
    return package
