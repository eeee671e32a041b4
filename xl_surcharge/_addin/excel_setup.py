"""What the registry says of Excel: where it is, and which settings and policies would block the add-in."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .finding import Finding

WITHOUT_MACROS = (
    "Excel 365 and 2024 can have the functions with no add-in or macro: use functions.xlsx, from the "
    'project\'s workbook_templates folder, or "xl-surcharge calc --lambda". Plain packages need neither.'
)

_PROGRAM = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
# Office obeys the first of these that has a setting.
_OFFICE = (
    r"Software\Policies\Microsoft\Cloud\Office\16.0",
    r"Software\Policies\Microsoft\Office\16.0",
    r"Software\Microsoft\Office\16.0",
)
# Each setting's key, its name, the value that blocks, and what Office calls it.
_SETTINGS = (
    ("Common", "VbaOff", 1, "Disable VBA for Office applications"),
    (r"Excel\Security", "DisableAllAddins", 1, "Disable all Application Add-ins"),
    (r"Excel\Security", "RequireAddinSig", 1, "Require Application Add-ins to be signed"),
    (r"Excel\Security\Trusted Locations", "AllLocationsDisabled", 1, "Disable all Trusted Locations"),
    (
        r"Common\Security\Trusted Locations",
        "Allow User Locations",
        0,
        "Allow mix of policy and user locations",
    ),
)
_DEFENDER = (r"Software\Policies\Microsoft\Windows Defender", r"Software\Microsoft\Windows Defender")
_DEFENDER_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Block all Office applications from creating child processes",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",
}
# A rule that warns also blocks, until the user lifts it for a day.
_BLOCKS = "1"
_WARNS = "6"


def excel_program() -> str:
    """Empty if no Excel is registered."""
    return str(registry_value(_PROGRAM, "") or "").strip('"')


def examine_excel() -> Iterator[Finding]:
    yield _edition()
    yield from _office_settings()
    yield from _defender_rules()


def is_from_store(path: str) -> bool:
    return "\\windowsapps\\" in path.lower()


def registry_value(key: str, name: str) -> Any:
    """The user's value, or else the machine's, or None."""
    if sys.platform == "win32":
        import winreg

        for root in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            try:
                with winreg.OpenKey(root, key, access=winreg.KEY_READ | winreg.KEY_WOW64_64KEY) as opened:
                    return winreg.QueryValueEx(opened, name)[0]
            except OSError:
                continue
    return None


def _edition() -> Finding:
    program = excel_program()
    packages = Path(os.environ.get("LOCALAPPDATA", ""), "Packages")
    # The Store's folder outlives an uninstall, so it counts only where no other Excel is registered.
    if is_from_store(program) or (not program and any(packages.glob("Microsoft.Office.Desktop*"))):
        return Finding(
            "Excel is the Microsoft Store edition, which often cannot start xlwings' Python.",
            "Uninstall it, and install the desktop edition from your Microsoft account.",
        )
    if program:
        return Finding(f"Excel is at {program}.")
    return Finding("Excel was not found.", "Install Excel for Windows, 2016 or later, and start it once.")


def _office_settings() -> Iterator[Finding]:
    for key, name, blocking, title in _SETTINGS:
        values = {root: registry_value(rf"{root}\{key}", name) for root in _OFFICE}
        root = next((root for root, value in values.items() if value is not None), None)
        if root is None or values[root] != blocking:
            continue
        state = f'"{title}" is {"on" if blocking else "off"}, which can keep the add-in from running.'
        if "Policies" in root or key.startswith("Common"):
            yield Finding(f"The company policy {state}", f"Ask your administrator. {WITHOUT_MACROS}")
        else:
            yield Finding(f"The setting {state}", "Clear it in File > Options > Trust Center.")


def _defender_rules() -> Iterator[Finding]:
    # Intune keeps all of its rules in one text, as rule=state|rule=state.
    managed = str(registry_value(rf"{_DEFENDER[0]}\Policy Manager", "ASRRules") or "").lower()
    listed = dict(entry.partition("=")[::2] for entry in managed.split("|"))
    for rule, title in _DEFENDER_RULES.items():
        by_policy, by_user = (
            registry_value(rf"{root}\Windows Defender Exploit Guard\ASR\Rules", rule) for root in _DEFENDER
        )
        states = (str(state) for state in (by_policy, listed.get(rule), by_user) if state is not None)
        if next(states, None) in (_BLOCKS, _WARNS):
            yield Finding(
                f'Microsoft Defender\'s rule "{title}" keeps the add-in from starting Python.',
                f"Ask your administrator for an exception. {WITHOUT_MACROS}",
            )
