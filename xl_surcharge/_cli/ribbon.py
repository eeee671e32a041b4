"""What the ribbon's buttons do. Each runs a command inside the Python that the add-in has started.

VBA calls `place_for_copy`, saves the active workbook there, and calls `press`.
"""

import io
import itertools
import re
import sys
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path, PureWindowsPath
from typing import NamedTuple
from xml.etree import ElementTree

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment

from .._addin.build import ribbon_markup
from .._core.errors import InputError
from .._files.package import read_parts
from .._files.writing import is_same_file, write_atomically
from .._functions import FUNCTIONS
from .._review.macros import read_macros
from .._review.xlsx.book import SavedBook, refusing_damage
from .._version import __version__
from .._workbook.contents import holds_walls, walls_bound_in
from .._workbook.templates import TEMPLATES, build_template
from . import main

# A message box cuts its text at about 1,024 characters, and does not say so.
_LONGEST_MESSAGE = 900
_REPORT_WIDTH = 120


class _ButtonResult(NamedTuple):
    said: str
    is_good: bool
    written: Path | None = None


def place_for_copy(name: str) -> str:
    """The copy keeps the workbook's name, by which messages and a bound workbook know it."""
    copy = Path(tempfile.mkdtemp(prefix="xl-surcharge-"), PureWindowsPath(name).name)
    return str(copy if copy.suffix else copy.with_suffix(".xlsx"))


def press(
    button: str, documents: str, original: str, copied: str, walls: str, unsaved: str
) -> list[str | bool]:
    """The message, whether it is good news, and the workbooks to open.

    `walls` are the files picked for Bind, and `unsaved` the open workbooks with changes, each joined by |.
    """
    folder = Path(documents) if Path(documents).is_absolute() else Path.home()
    source, copy = Path(original), Path(copied)
    # A workbook on OneDrive has an address for its path, and a new one has none.
    if source.is_absolute():
        folder = source.parent
    try:
        if button == "help":
            outcome = _ButtonResult(_help(), True)
        elif copied:
            outcome = _on_workbook(button, copy, folder, _picked(walls, source, unsaved))
        else:
            outcome = _new_package(button, folder)
    except InputError as error:
        outcome = _ButtonResult(str(error), False)
    finally:
        if copied:
            copy.unlink()
            copy.parent.rmdir()
    said = outcome.said.replace(copied, copy.name).strip()
    files = [outcome.written] if outcome.written else []
    if len(said) > _LONGEST_MESSAGE:
        files.append(_report(said))
        # A refusal has its cause first, and check has its verdict last.
        first, last = (said.splitlines()[end][: _LONGEST_MESSAGE // 2] for end in (0, -1))
        said = f"{first}\n...\n{last}\n\nThe whole text opens next, as a workbook."
    return [said, outcome.is_good, *map(str, files)]


def _new_package(button: str, folder: Path) -> _ButtonResult:
    output = _unused(folder, "Calc package", ".xlsx")
    write_atomically(output, build_template(TEMPLATES[f"{button}.xlsx"]), force=False)
    return _ButtonResult(f"Wrote {output}", True, output)


def _on_workbook(button: str, copy: Path, folder: Path, walls: list[Path]) -> _ButtonResult:
    if button == "check":
        return _run(["check", copy])
    parts = read_parts(copy)
    if button in ("submit", "submit_values"):
        with refusing_damage(str(copy)):
            suffix = ".xlsm" if read_macros(SavedBook(parts, str(copy))).has_users else ".xlsx"
        flags = ["--allow-values"] if button == "submit_values" else []
        return _run(["submit", copy, *flags], _unused(folder, f"{copy.stem} submitted", suffix))
    if not holds_walls(parts):
        raise InputError(f"{copy} is not a calc package. Open one, or start one with New package.")
    if button == "bind":
        return _run(["bind", copy, *walls], _unused(folder, f"{copy.stem} bound", ".xlsx"))
    output = _unused(folder, f"{copy.stem} final", ".xlsx")
    if walls_bound_in(parts):
        return _run(["bind", copy, "--final"], output)
    # With this format the notices come apart from the table, which the package itself shows.
    return _run(["calc", copy, "--final", "--format", "csv"], output, drops_table=True)


def _picked(walls: str, active: Path, unsaved: str) -> list[Path]:
    """The other walls' files, with Wall 2 before Wall 10."""
    files = [Path(wall) for wall in walls.split("|") if wall and not is_same_file(Path(wall), active)]
    for file in files:
        if file.name.casefold() in unsaved.casefold().split("|"):
            raise InputError(f"{file.name} is open, with changes that its file lacks. Save or close it.")
    return sorted(files, key=lambda file: re.sub(r"\d+", lambda run: run[0].zfill(9), file.stem.casefold()))


def _run(
    arguments: list[str | Path], output: Path | None = None, *, drops_table: bool = False
) -> _ButtonResult:
    """No program is started. Every path is absolute, so no name can be taken for a flag."""
    said = io.StringIO()
    with redirect_stdout(io.StringIO() if drops_table else said), redirect_stderr(said):
        status = main([*map(str, arguments), *(["-o", str(output)] if output else [])])
    return _ButtonResult(
        said.getvalue().removeprefix("xl-surcharge: "), status == 0, None if status else output
    )


def _unused(folder: Path, stem: str, suffix: str) -> Path:
    names = itertools.chain([stem], (f"{stem} ({number})" for number in itertools.count(2)))
    return next(path for name in names if not (path := folder / f"{name}{suffix}").exists())


def _report(text: str) -> Path:
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.column_dimensions["A"].width = _REPORT_WIDTH
    for row, line in enumerate(text.splitlines(), 1):
        cell = sheet.cell(row, 1, ILLEGAL_CHARACTERS_RE.sub(" ", line))
        cell.data_type = "s"
        cell.alignment = Alignment(wrap_text=True)
    path = _unused(Path(tempfile.gettempdir()), "Surcharge report", ".xlsx")
    book.save(path)
    return path


def _help() -> str:
    controls = ElementTree.fromstring(ribbon_markup()).iterfind(".//*[@supertip]")
    lines = [f"xl-surcharge {__version__}", ""]
    lines += [f"{control.get('label')}: {control.get('supertip')}" for control in controls]
    for name, function in FUNCTIONS.items():
        lines += ["", f"={name}({', '.join(function.names)})", function.summary]
    return "\n".join([*lines, "", "Shift+F3 explains each argument, and =SH_WHY(cell) explains an error."])


# As in udfs.py, only the server has loaded xlwings.
if xlwings := sys.modules.get("xlwings"):
    for called in (place_for_copy, press):
        xlwings.func(called)
        for argument in called.__xlfunc__["args"]:  # type: ignore[union-attr]
            # Left to itself, xlwings turns empty text into None.
            xlwings.arg(argument["name"], empty="")(called)
