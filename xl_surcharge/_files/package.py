"""A workbook file as the zip of parts that it is."""

import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path

from .._core.errors import InputError
from .._core.limits import MAX_PACKAGE_PARTS, MAX_UNPACKED_BYTES

# The content type of a workbook's main part, by the file's suffix.
MAIN_TYPES = {
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml",
    ".xltx": "application/vnd.openxmlformats-officedocument.spreadsheetml.template.main+xml",
    ".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
    ".xltm": "application/vnd.ms-excel.template.macroEnabled.main+xml",
}
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_ZIP = b"PK"
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xltx", ".xltm", ".xlam", ".xls", ".xlsb", ".ods")
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError)


def read_bytes(path: Path, limit: int) -> bytes:
    """A file's content, cut after limit + 1 bytes so that the caller can tell that it is too long."""
    try:
        with path.open("rb") as stream:
            size = path.stat().st_size if path.is_file() else limit
            return stream.read(min(size, limit) + 1)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def looks_like_workbook(path: Path) -> bool:
    if path.suffix.lower() in _WORKBOOK_SUFFIXES:
        return True
    return os.path.isfile(path) and read_bytes(path, 4).startswith((_ZIP + b"\x03\x04", _COMPOUND_FILE))


def read_parts(path: Path) -> dict[str, bytes]:
    """Every part of an .xlsx or .xlsm file by name, in the file's order."""
    content = read_bytes(path, MAX_UNPACKED_BYTES)
    if content.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError(f"{path} is encrypted. Save a copy without the password.")
        raise InputError(f"{path} is in the old .xls format, or is encrypted. Save a plain copy as .xlsx.")
    if not content.startswith(_ZIP):
        raise InputError(f"{path} is not an Excel workbook (.xlsx or .xlsm).")
    parts = unpack(content, str(path))
    if b"opendocument" in parts.get("mimetype", b""):
        raise InputError(f"{path} is an OpenDocument spreadsheet (.ods). Save a copy as .xlsx or as CSV.")
    if "xl/workbook.bin" in parts:
        raise InputError(f"{path} is a binary workbook (.xlsb). Save a copy as .xlsx.")
    if b"spreadsheetml" not in parts.get("[Content_Types].xml", b""):
        raise InputError(f"{path} is not an Excel workbook (.xlsx or .xlsm).")
    return parts


def unpack(content: bytes, label: str = "The workbook") -> dict[str, bytes]:
    too_large = f"{label} is too large: the limit is {MAX_UNPACKED_BYTES // 10**6} MB unpacked"
    if len(content) > MAX_UNPACKED_BYTES:
        raise InputError(f"{too_large}.")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            if len(members) > MAX_PACKAGE_PARTS or sum(m.file_size for m in members) > MAX_UNPACKED_BYTES:
                raise InputError(f"{too_large}, in {MAX_PACKAGE_PARTS:,} parts.")
            if any(member.flag_bits & 1 for member in members):
                raise InputError(f"{label} is encrypted. Save a copy without the password.")
            # Asking for the declared size keeps a part that lies about it from filling the memory.
            return {m.filename: archive.open(m).read(m.file_size + 1) for m in members}
    except InputError:
        raise
    except _ZIP_FAULTS:
        raise InputError(f"{label} is damaged or cut short, and cannot be read as a workbook.") from None


def pack(parts: Mapping[str, bytes], *, compress: bool = True) -> bytes:
    """The parts as a zip file, with no dates in it, so that equal parts give equal files."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in parts.items():
            method = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
            archive.writestr(zipfile.ZipInfo(name), content, method, compresslevel=2)
    return buffer.getvalue()
