"""Which Python the add-in starts, and how. These are fixed when it is built, and stored in its VBA."""

import importlib.metadata
import re
import sys
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from .._core.errors import InputError
from .identity import ADDIN_FILE
from .vba_text import read_text_function, text_function

# What cures install: the version that was tested, within the range that pyproject.toml allows.
KNOWN_XLWINGS = "xlwings==0.37.8"
# -E ignores PYTHONPATH and its kin. -P keeps the current folder off the path. -I would do both, but
# would also hide what `pip install --user` put in place.
PYTHON_FLAGS = ("-E", "-P")
# xlwings' DLL copies the command into 2,048 bytes, once it has put a class id of 38 in for $(CLSID).
_LONGEST_COMMAND = 2000
_VBA_NAMES = ("SurchargeInterpreter", "SurchargePackageFolder", "SurchargeDllFolder", "SurchargeXlwings")
SETTINGS_FUNCTIONS = (*_VBA_NAMES, "SurchargeCommand")
# Excel starts Python without activating its environment, and conda's packages find their DLLs on the PATH.
_CONDA_SETUP = (
    "import os, sys; os.environ['PATH'] = "
    "os.path.join(sys.base_prefix, 'Library', 'bin') + os.pathsep + os.environ.get('PATH', '')"
)
_FOLDERS_SETUP = "from xl_surcharge._addin import user_folders; user_folders.restore()"


class AddinSettings(NamedTuple):
    interpreter: str
    package_folder: str
    dll_folder: str
    xlwings_version: str

    @classmethod
    def of_this_python(cls) -> "AddinSettings":
        xlwings = importlib.metadata.distribution("xlwings")
        dlls = [Path(str(file.locate())) for file in xlwings.files or () if file.suffix == ".dll"]
        dll_folder = dlls[0].resolve().parent if dlls else Path(sys.prefix)
        return cls(sys.executable, str(Path(__file__).parents[2]), str(dll_folder), xlwings.version)

    @classmethod
    def from_vba(cls, source: str) -> "AddinSettings | None":
        found = [text for name in _VBA_NAMES if (text := read_text_function(name, source)) is not None]
        return cls(*found) if len(found) == len(_VBA_NAMES) else None

    def dll(self, bits: int) -> str:
        return f"xlwings{bits}-{self.xlwings_version}.dll"

    @property
    def missing_dlls(self) -> list[str]:
        return [name for name in map(self.dll, (64, 32)) if not Path(self.dll_folder, name).exists()]

    @property
    def path_setup(self) -> str:
        """Python code that finds conda's DLLs, this package, installed or not, and the user's folders."""
        # Escaped so that neither a code page, nor quoting, nor the DLL's $(...) macros can touch it.
        escaped = re.sub(r"[^A-Za-z0-9_.:/-]|(?<=show)c", _escape, self.package_folder)
        return f"{_CONDA_SETUP}; import site; site.addsitedir('{escaped}'); {_FOLDERS_SETUP}"

    @property
    def command(self) -> str:
        """The command line, for the interpreter's own folder. No shell reads it."""
        code = f"{self.path_setup}; import xlwings; xlwings.serve('$(CLSID)')"
        command = f'".\\{PureWindowsPath(self.interpreter).name}" {" ".join(PYTHON_FLAGS)} -c "{code}"'
        if len(command) > _LONGEST_COMMAND:
            raise InputError(
                f"The path {self.package_folder} is too long for xlwings. Install in a shorter one."
            )
        return command

    def as_vba(self) -> str:
        return "\n".join(
            [
                "' The Python that this file was built for. To change it, build the file again.",
                "Option Explicit\nOption Private Module\n",
                f'Public Const SURCHARGE_ADDIN As String = "{ADDIN_FILE}"',
                f'Public Const SURCHARGE_ADDIN_COPIES As String = "{ADDIN_FILE.replace(".", "*.")}"\n',
                *map(text_function, SETTINGS_FUNCTIONS, (*self, self.command)),
            ]
        )


def _escape(letter: re.Match[str]) -> str:
    code = ord(letter[0])
    return f"\\x{code:02x}" if code < 0x100 else f"\\u{code:04x}" if code < 0x10000 else f"\\U{code:08x}"


def xlwings_declarations(settings: AddinSettings) -> str:
    """The installed xlwings' license, and how it declares its DLL's entry for 64-bit and 32-bit Excel.

    The rest of its VBA is left out: it lets the active workbook choose the interpreter and the path.
    """
    module = importlib.metadata.distribution("xlwings").locate_file("xlwings/xlwings.bas")
    source = Path(str(module)).read_text(encoding="latin-1")
    notice = re.search(r"^'Copyright.*\n('.*\n)+", source, re.MULTILINE)
    entry = r'Declare PtrSafe Function XLPyDLLActivateAuto Lib "{}" \(ByRef \w+ As Variant, .*'
    found = {bits: re.search(entry.format(re.escape(settings.dll(bits))), source) for bits in (64, 32)}
    entries = {
        bits: f'Private Const XLWINGS_DLL As String = "{settings.dll(bits)}"\nPrivate {match[0]}'
        for bits, match in found.items()
        if match
    }
    if notice is None or len(entries) < len(found):
        raise InputError(
            f"xlwings {settings.xlwings_version} starts Python in a way that is not known here. "
            f"Upgrade xl-surcharge, or run: python -m pip install {KNOWN_XLWINGS}"
        )
    return (
        f"' The two declarations of XLPyDLLActivateAuto are from xlwings.\n{notice[0]}"
        f"#If Win64 Then\n{entries[64]}\n#Else\n{entries[32]}\n#End If\n"
    )
