"""CSV files and workbooks as grids, in whatever way they were saved."""

import codecs
import csv
import io
import re
from collections.abc import Callable
from pathlib import Path

from .._core.errors import InputError
from .._core.limits import MAX_TEXT_FILE_BYTES
from .._files.package import looks_like_workbook, read_bytes
from .grid import RawRows

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = ",;\t|"
_SAMPLE_CHARACTERS = 200_000


def read_grid(path: Path, fit: Callable[[RawRows], float], what: str, sheet: str | None = None) -> RawRows:
    """The file's table. `fit` scores how much a grid looks like `what`, and is 0 if it does not.

    The score chooses a text file's separator and a workbook's sheet. A sheet that scores under 2 is
    chosen only if none scores more.
    """
    if looks_like_workbook(path):
        return _choose_sheet(path, fit, what, sheet)
    if sheet is not None:
        raise InputError(f"{path} is not a workbook, so it has no sheet {sheet}.")
    text = _decode(path)
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE):
        return _split(path, text[declared.end() :], declared[1], strict=True)
    sample = text[:_SAMPLE_CHARACTERS]
    separator = max(_SEPARATORS, key=lambda separator: fit(_split(path, sample, separator, strict=False)))
    return _split(path, text, separator, strict=True)


def _decode(path: Path) -> str:
    content = read_bytes(path, MAX_TEXT_FILE_BYTES)
    if len(content) > MAX_TEXT_FILE_BYTES:
        raise InputError(
            f"{path} is larger than {MAX_TEXT_FILE_BYTES // 10**6} MB, the limit for a text table."
        )
    encodings = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not encodings and content[:200].count(0) > 2:
        is_big_endian = content[:200:2].count(0) > content[1:200:2].count(0)
        encodings = ["utf-16-be" if is_big_endian else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.rstrip("\x1a")
    raise InputError(
        f"{path} is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV UTF-8 or as .xlsx."
    )


def _split(path: Path, text: str, separator: str, *, strict: bool) -> RawRows:
    if strict:
        # Spaces after a closing quote are harmless, but would fail the strict reading.
        text = re.sub(rf'"[ \xa0]+(?=[{re.escape(separator)}\r\n]|\Z)', '"', text)
    try:
        reader = csv.reader(
            io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict
        )
        return RawRows.collect(str(path), reader, separator)
    except (csv.Error, ValueError) as error:
        if not strict:
            return RawRows(str(path), {})
        raise InputError(
            f"{path} is not valid CSV ({error}). Look for a quote mark that is not closed."
        ) from None


def _choose_sheet(path: Path, fit: Callable[[RawRows], float], what: str, sheet: str | None) -> RawRows:
    # openpyxl is slow to import, and Excel waits for this module.
    from .sheets import read_sheets

    grids = read_sheets(path)
    if sheet is not None:
        for name, grid in grids.items():
            if name.casefold() == sheet.strip().casefold():
                return grid
        raise InputError(f'{path} has no sheet "{sheet}". Its sheets are: {", ".join(grids)}.')
    scores = {name: min(fit(grid), 2) for name, grid in grids.items()}
    fitting = [name for name, score in scores.items() if score and score == max(scores.values())]
    if len(fitting) > 1:
        raise InputError(
            f"{path} has {what} on several sheets: {', '.join(fitting)}. "
            f"Choose one, as in {path}#{fitting[0]}"
        )
    if not fitting and len(grids) != 1:
        raise InputError(f"No sheet of {path} has {what}.")
    chosen = grids.pop(fitting[0] if fitting else next(iter(grids)))
    return chosen._replace(others=tuple(grids.values()))


def split_sheet(source: str | Path) -> tuple[Path, str | None]:
    """book.xlsx#Sheet as its file and sheet, unless a file has that whole name."""
    match = re.fullmatch(r"(.+\.xl[st][xm])#(.+)", str(source), re.IGNORECASE)
    if match and not Path(source).exists():
        return Path(match[1]), match[2]
    return Path(source), None
