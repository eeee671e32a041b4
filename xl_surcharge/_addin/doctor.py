"""Looking for what keeps the installed add-in from working, and naming the cure."""

import json
import locale
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from pyopenvba import ExcelFile, PyOpenVBAError

from .._core.errors import InputError
from .._files.package import read_parts
from .build import has_ribbon
from .excel_setup import examine_excel, is_from_store
from .finding import Finding
from .identity import is_addin_link
from .install import NEEDS_WINDOWS, installed_path, is_windows
from .settings import KNOWN_XLWINGS, PYTHON_FLAGS, AddinSettings
from .wrappers import RIBBON_MODULE, addin_modules

_REINSTALL = "Close Excel and run: xl-surcharge addin install"
_SECONDS_TO_START = 120
# Leaves by os._exit, because xlwings' exit handler would end every Excel that has no window.
_PROBE = """
import importlib, json, os, sys
found = {"python": {"home": sys.base_prefix}}
for name in ("pythoncom", "xlwings", "xl_surcharge.udfs"):
    try:
        found[name] = {"version": getattr(importlib.import_module(name), "__version__", "")}
    except Exception as error:
        found[name] = {"fault": f"{type(error).__name__}: {error}"}
print(json.dumps(found), flush=True)
os._exit(0)
"""


def examine() -> Iterator[Finding]:
    if not is_windows():
        yield Finding("This is not Windows.", NEEDS_WINDOWS)
        return
    yield from examine_excel()
    path = installed_path()
    if not path.exists():
        yield Finding(f"The add-in is not installed: there is no {path}.", _REINSTALL)
        return
    modules = _modules_in(path)
    settings = AddinSettings.from_vba(modules.get("SurchargeSettings", ""))
    if settings is None:
        yield Finding(f"{path} is damaged, or is not this add-in.", _REINSTALL)
        return
    yield Finding(f"The add-in is at {path}.")
    if _is_marked_as_downloaded(path):
        yield Finding(
            "Windows has marked the add-in as downloaded, so Office may block its macros.",
            "Close Excel, right-click the file, choose Properties, and tick Unblock.",
        )
    yield from _other_copies(path)
    yield from _python(settings)
    yield _dlls(settings)
    yield from _contents(path, modules)


def _modules_in(path: Path) -> dict[str, str]:
    try:
        read_parts(path)
        with ExcelFile(path) as file:
            return dict(file.vba_modules())
    except (InputError, PyOpenVBAError):
        return {}


def _is_marked_as_downloaded(path: Path) -> bool:
    """The Mark of the Web is a second stream of the file. Zones 3 and 4 are the internet's."""
    try:
        return bool(re.search(rb"ZoneId=[34]", Path(f"{path}:Zone.Identifier").read_bytes()))
    except OSError:
        return False


def _other_copies(path: Path) -> Iterator[Finding]:
    for folder in (path.parent, path.parents[2] / "AddIns"):
        for copy in sorted(folder.glob("*.xlam")):
            if copy != path and is_addin_link(copy.name):
                yield Finding(
                    f"There is a second copy at {copy}, to which formulas may bind.",
                    "Close Excel and delete it. Then run the macro RepairSurchargeFormulas on each workbook.",
                )


def _python(settings: AddinSettings) -> Iterator[Finding]:
    interpreter = Path(settings.interpreter)
    if not os.path.lexists(interpreter):
        yield Finding(f"The add-in's Python, {interpreter}, is gone.", _REINSTALL)
        return
    found = _probe(settings)
    has_fault = isinstance(found, str) or any("fault" in entry for entry in found.values())
    if has_fault and (interpreter.parent / "conda-meta").is_dir():
        yield Finding(
            "The add-in's Python is conda's, and fails unactivated, which is how Excel starts it.",
            "If the cure below does not help, install Python from python.org, and xl-surcharge in it. "
            + _REINSTALL,
        )
    if isinstance(found, str):
        yield Finding(f"The add-in's Python, {interpreter}, does not run: {found}", _REINSTALL)
        return
    yield Finding(f"The add-in's Python, {interpreter}, runs.")
    if is_from_store(found["python"]["home"]):
        yield Finding(
            "That Python is the Microsoft Store edition, which Excel cannot reach through xlwings.",
            f"Install Python from python.org, and xl-surcharge in it. {_REINSTALL}",
        )
    pip = f'Run: "{interpreter}" -m pip install --force-reinstall'
    for module, package, cure in (
        ("pythoncom", "pywin32", f"{pip} pywin32"),
        ("xlwings", "xlwings", f"{pip} {KNOWN_XLWINGS}"),
        ("xl_surcharge.udfs", "xl-surcharge", f"Install xl-surcharge again. {_REINSTALL}"),
    ):
        if fault := found[module].get("fault"):
            yield Finding(f"It cannot load {package}: {fault}", cure)
        else:
            yield Finding(f"It loads {package}.")
    version = found["xlwings"].get("version", settings.xlwings_version)
    if version != settings.xlwings_version:
        yield Finding(
            f"The add-in was built for xlwings {settings.xlwings_version}, not {version}.", _REINSTALL
        )


def _probe(settings: AddinSettings) -> dict[str, dict[str, str]] | str:
    """What the add-in's Python can import when it is started as Excel starts it, or why it did not say."""
    folder = Path(settings.interpreter).parent
    # Not pipes. A process that Python left running would hold them open, and even the timeout would wait.
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        try:
            status = subprocess.call(
                [settings.interpreter, *PYTHON_FLAGS, "-c", settings.path_setup + _PROBE],
                cwd=folder,
                env=_as_the_dll_passes_it(_without_activation(folder)),
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=errors,
                timeout=_SECONDS_TO_START,
            )
        except subprocess.TimeoutExpired:
            return f"it gave no answer in {_SECONDS_TO_START} seconds."
        except OSError as error:
            return f"{error.strerror}."
        try:
            return dict(json.loads(_written_to(output).splitlines()[-1]))
        except (IndexError, TypeError, ValueError):
            return _written_to(errors).strip()[-300:] or f"it ended with status {status}."


def _written_to(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(locale.getencoding(), "replace")


def _without_activation(folder: Path) -> dict[str, str]:
    """This prompt's environment, less what activating a Python added to it, which Excel does not have."""
    roots = [
        str(folder),
        *(value for name, value in os.environ.items() if name.startswith("CONDA_PREFIX") and value),
    ]
    entries = os.environ.get("PATH", "").split(os.pathsep)
    kept = [entry for entry in entries if not any(Path(entry).is_relative_to(root) for root in roots)]
    others = {name: value for name, value in os.environ.items() if not name.startswith("CONDA_")}
    return others | {"PATH": os.pathsep.join(kept)}


def _as_the_dll_passes_it(environment: dict[str, str]) -> dict[str, str]:
    """It loses every letter that the system's code page lacks."""
    page = locale.getencoding()
    return {name: value.encode(page, "replace").decode(page) for name, value in environment.items()}


def _dlls(settings: AddinSettings) -> Finding:
    if missing := settings.missing_dlls:
        return Finding(f"{settings.dll_folder} lacks {' and '.join(missing)}.", _REINSTALL)
    return Finding(f"The DLLs of xlwings {settings.xlwings_version} are in place.")


def _contents(path: Path, modules: dict[str, str]) -> Iterator[Finding]:
    current = addin_modules(AddinSettings.of_this_python())
    changed = {name for name, source in current.items() if source not in modules.get(name, "")}
    if changed - {"SurchargeSettings", RIBBON_MODULE}:
        yield Finding("The add-in was built by another version of xl-surcharge.", _REINSTALL)
    else:
        yield Finding("The add-in's functions are those of this xl-surcharge.")
    if RIBBON_MODULE in changed or not has_ribbon(read_parts(path)):
        yield Finding("The add-in's ribbon tab is missing, damaged or of another version.", _REINSTALL)
    else:
        yield Finding("The add-in's ribbon tab is that of this xl-surcharge.")
