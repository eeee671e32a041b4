"""Putting the add-in where Excel loads it, for one user, and taking it away again."""

import os
import sys
from pathlib import Path

from .._core.errors import InputError
from .._files.writing import write_atomically
from .build import build_addin
from .identity import ADDIN_FILE
from .settings import KNOWN_XLWINGS, AddinSettings

NEEDS_WINDOWS = (
    "The worksheet functions need Excel for Windows, because xlwings runs them nowhere else. "
    'The calc package works here without them: "xl-surcharge calc -o calc.xlsx" writes plain Excel formulas.'
)


def is_windows() -> bool:
    return sys.platform == "win32"


def installed_path() -> Path:
    """Excel opens and trusts what is in XLSTART, so nothing has to be registered or ticked."""
    if not is_windows():
        raise InputError(NEEDS_WINDOWS)
    roaming = os.environ.get("APPDATA")
    if not roaming:
        raise InputError(
            "APPDATA is not set, so Excel's startup folder is unknown. Use an ordinary terminal."
        )
    return Path(roaming, "Microsoft", "Excel", "XLSTART", ADDIN_FILE)


def install() -> Path:
    path = installed_path()
    settings = AddinSettings.of_this_python()
    if settings.missing_dlls:
        raise InputError(
            "The add-in cannot work with this Python, whose xlwings lacks the DLLs that Excel calls. "
            "They come only with 64-bit x86 Python, and not with 32-bit or ARM64. Install xl-surcharge "
            "in that Python, which on an ARM computer must be version 3.11. If this is that Python, run: "
            f"python -m pip install --force-reinstall {KNOWN_XLWINGS}"
        )
    content = build_addin(settings)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {path.parent} cannot be made: {error.strerror}.") from None
    write_atomically(path, content, force=True)
    return path


def remove() -> Path | None:
    """The file that was removed, or None if there was none."""
    path = installed_path()
    try:
        path.unlink()
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InputError(f"{path} cannot be removed: {error.strerror}. Close Excel and try again.") from None
    return path
