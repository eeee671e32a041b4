"""install, remove and doctor, on a temporary profile folder."""

import os
import sys
from pathlib import Path

import pytest
from pyopenvba import ExcelFile

from tests.addin.rig.excel import read_modules
from tests.addin.rig.policies import POLICIES
from tests.addin.rig.server import stand_in_settings
from xl_surcharge._addin import doctor, excel_setup, install, wrappers
from xl_surcharge._addin.build import build_addin
from xl_surcharge._addin.settings import AddinSettings
from xl_surcharge._cli import main
from xl_surcharge._files.package import pack, unpack
from xl_surcharge._functions import FUNCTIONS

DESKTOP_EXCEL = r"C:\Program Files\Microsoft Office\Root\Office16\EXCEL.EXE"


@pytest.fixture
def registry(monkeypatch):
    """Values by name, in every key, or by key and name."""
    values = {"": DESKTOP_EXCEL}
    monkeypatch.setattr(
        excel_setup, "registry_value", lambda key, name: values.get((key, name), values.get(name))
    )
    return values


@pytest.fixture
def run(capsys):
    def command(*arguments):
        status = main(["addin", *arguments])
        return status, "".join(capsys.readouterr())

    return command


@pytest.fixture
def installed(profile, registry, settings):
    profile.parent.mkdir(parents=True)
    profile.write_bytes(build_addin(settings))
    return profile


@pytest.fixture
def has_dlls(settings, monkeypatch):
    monkeypatch.setattr(AddinSettings, "of_this_python", lambda: settings)


def test_install_refuses_a_python_whose_xlwings_has_no_dlls(profile, settings, run, tmp_path, monkeypatch):
    monkeypatch.setattr(AddinSettings, "of_this_python", lambda: settings._replace(dll_folder=str(tmp_path)))
    status, said = run("install")
    assert (status, "64-bit x86 Python" in said, profile.exists()) == (2, True, False)


@pytest.mark.usefixtures("has_dlls")
def test_install_can_be_repeated_replaces_and_is_undone(profile, run):
    assert run("install")[0] == 0
    neighbor = profile.with_name("PERSONAL.XLSB")
    neighbor.write_text("the user's own")
    profile.write_text("an older one")
    assert run("install") == run("install")
    assert (
        AddinSettings.from_vba(read_modules(profile.read_bytes())["SurchargeSettings"]).interpreter
        == sys.executable
    )
    assert run("remove") == (0, f"Removed {profile}.\n")
    assert list(profile.parent.iterdir()) == [neighbor]
    assert run("remove") == (0, "The add-in is not installed, so there is nothing to remove.\n")


@pytest.mark.usefixtures("has_dlls")
def test_an_addin_that_excel_holds_open_is_left_whole(installed, run, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Access is denied")

    before = installed.read_bytes()
    monkeypatch.setattr(os, "replace", locked)
    status, said = run("install")
    assert (status, "open in Excel" in said) == (2, True)
    assert list(installed.parent.iterdir()) == [installed]
    monkeypatch.setattr(Path, "unlink", locked)
    status, said = run("remove")
    assert (status, "Close Excel" in said) == (2, True)
    assert installed.read_bytes() == before


@pytest.mark.usefixtures("profile")
def test_install_needs_to_know_the_profile(run, monkeypatch):
    monkeypatch.delenv("APPDATA")
    status, said = run("install")
    assert (status, "APPDATA" in said) == (2, True)


@pytest.mark.parametrize(
    ("action", "expected"), [("install", 2), ("remove", 2), ("doctor", 1), ("doctor --excel", 1)]
)
def test_elsewhere_the_commands_explain(profile, run, monkeypatch, action, expected):
    for module in (install, doctor):
        monkeypatch.setattr(module, "is_windows", lambda: False)
    status, said = run(*action.split())
    assert status == expected
    assert "need Excel for Windows" in said
    assert "calc package works here" in said
    assert not profile.parent.exists()


def assert_diagnosed(run, trouble, cure):
    status, said = run("doctor")
    assert status == 1
    problems = [text.split("\nok ")[0] for text in said.split("PROBLEM")[1:]]
    assert any(trouble in problem and cure in problem for problem in problems), said


@pytest.mark.usefixtures("installed")
def test_doctor_passes_a_sound_install(run):
    status, said = run("doctor")
    assert (status, "PROBLEM" in said, "No problem found" in said) == (0, False, True)


def test_doctor_finds_no_addin_a_damaged_one_and_a_second_copy(installed, run):
    installed.with_name("xl_surcharge (1).xlam").touch()
    assert_diagnosed(run, "second copy", "delete it")
    installed.write_bytes(installed.read_bytes()[:3000])
    assert_diagnosed(run, "damaged", "addin install")
    installed.unlink()
    assert_diagnosed(run, "not installed", "addin install")


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [("customUI/customUI.xml", b'size="large"', b'size="big"'), ("_rels/.rels", b"customUI/", b"gone/")],
)
def test_doctor_finds_the_ribbon_damaged(installed, run, part, old, new):
    parts = unpack(installed.read_bytes())
    installed.write_bytes(pack(parts | {part: parts[part].replace(old, new)}))
    assert_diagnosed(run, "ribbon tab", "addin install")


def test_doctor_finds_the_ribbons_macro_missing(installed, run):
    with ExcelFile(installed) as file:
        file.vba_project().delete_module(wrappers.RIBBON_MODULE)
        file.save()
    assert_diagnosed(run, "ribbon tab", "addin install")


def test_doctor_finds_the_mark_of_the_web(installed, run):
    # On Windows this is a second stream of the file. Elsewhere it is a file of that name.
    mark = Path(f"{installed}:Zone.Identifier")
    mark.write_text("[ZoneTransfer]\nZoneId=3\n")
    assert_diagnosed(run, "as downloaded", "Unblock")
    mark.write_text("[ZoneTransfer]\nZoneId=1\n")
    assert run("doctor")[0] == 0


def test_doctor_finds_the_interpreter_gone_or_broken(installed, settings, run, tmp_path):
    installed.write_bytes(build_addin(settings._replace(interpreter=str(tmp_path / "python.exe"))))
    assert_diagnosed(run, "is gone", "addin install")
    (tmp_path / "python.exe").write_text("no program")
    assert_diagnosed(run, "does not run", "addin install")


@pytest.mark.skipif(os.name == "nt", reason="pywin32 is really there")
def test_doctor_finds_pywin32_missing(installed, settings, run, tmp_path):
    installed.write_bytes(build_addin(settings._replace(package_folder=str(tmp_path))))
    assert_diagnosed(run, "cannot load pywin32", "pip install --force-reinstall pywin32")


def with_needed_folder(installed, folder, needed):
    """Installs for a Python whose xlwings loads only with that folder on the PATH, as if for a DLL."""
    settings = stand_in_settings(folder)
    hide = f"sys.modules.update({{}} if {str(needed)!r} in os.environ['PATH'] else {{'xlwings': None}})"
    (folder / "then.pth").write_text(f"import os, sys; {hide}\n")
    installed.write_bytes(build_addin(settings))


def test_doctor_does_not_count_on_an_activated_conda(installed, run, tmp_path, monkeypatch):
    needed = tmp_path / "conda" / "Library" / "mingw-w64" / "bin"
    with_needed_folder(installed, tmp_path / "python", needed)
    monkeypatch.setenv("PATH", str(needed), prepend=os.pathsep)
    assert run("doctor")[0] == 0
    monkeypatch.setenv("CONDA_PREFIX", str(tmp_path / "conda"))
    assert_diagnosed(run, "cannot load xlwings", "xlwings")


def test_the_addin_puts_condas_dlls_on_the_path_itself(installed, run, tmp_path):
    with_needed_folder(installed, tmp_path / "python", Path(sys.base_prefix, "Library", "bin"))
    assert run("doctor")[0] == 0


def test_doctor_names_conda_when_its_python_fails(installed, settings, run, tmp_path):
    (tmp_path / "conda-meta").mkdir()
    (tmp_path / "python.exe").write_text("no program")
    installed.write_bytes(build_addin(settings._replace(interpreter=str(tmp_path / "python.exe"))))
    assert_diagnosed(run, "conda's", "python.org")


def test_doctor_does_not_wait_for_what_python_leaves_running(installed, run, tmp_path, monkeypatch):
    settings = stand_in_settings(tmp_path / "python")
    done = tmp_path / "done"
    linger = f"import os, time\nfor _ in range(600): os.path.exists({str(done)!r}) or time.sleep(0.1)"
    start = f"import subprocess, sys; subprocess.Popen([sys.executable, '-c', {linger!r}])\n"
    Path(settings.package_folder, "linger.pth").write_text(start)
    installed.write_bytes(build_addin(settings))
    monkeypatch.setattr(doctor, "_SECONDS_TO_START", 45)
    status, said = run("doctor")
    done.touch()
    assert status == 0, said


def test_doctor_finds_store_python(installed, run, tmp_path):
    settings = stand_in_settings(tmp_path / "python")
    home = r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.11"
    Path(settings.package_folder, "store.pth").write_text(f"import sys; sys.base_prefix = {home!r}\n")
    installed.write_bytes(build_addin(settings))
    assert_diagnosed(run, "Python is the Microsoft Store edition", "python.org")


def test_doctor_finds_a_dll_missing(installed, run, tmp_path):
    settings = stand_in_settings(tmp_path / "python")
    installed.write_bytes(build_addin(settings))
    Path(settings.dll_folder, settings.dll(32)).unlink()
    assert_diagnosed(run, f"lacks {settings.dll(32)}", "addin install")


def test_doctor_finds_xlwings_upgraded(installed, settings, run, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(wrappers, "xlwings_declarations", lambda _: "")
        installed.write_bytes(build_addin(settings._replace(xlwings_version="0.1.0")))
    assert_diagnosed(run, f"built for xlwings 0.1.0, not {settings.xlwings_version}", "addin install")


@pytest.mark.usefixtures("installed")
def test_doctor_finds_that_the_functions_have_changed(run, monkeypatch):
    # The last one, so that putting it back keeps the order for other tests.
    monkeypatch.delitem(FUNCTIONS, list(FUNCTIONS)[-1])
    assert_diagnosed(run, "another version", "addin install")


@pytest.mark.usefixtures("profile")
def test_doctor_finds_store_excel_no_excel_and_blocking_settings(registry, run):
    registry[""] = r"C:\Program Files\WindowsApps\Microsoft.Office.Desktop.Excel_16\Office16\EXCEL.exe"
    assert_diagnosed(run, "Microsoft Store", "desktop edition")
    del registry[""]
    assert_diagnosed(run, "Excel was not found", "Install Excel")
    Path(os.environ["LOCALAPPDATA"], "Packages", "Microsoft.Office.Desktop_8wekyb3d8bbwe").mkdir(parents=True)
    assert_diagnosed(run, "Microsoft Store", "desktop edition")
    registry.update({"": DESKTOP_EXCEL, "RequireAddinSig": 1})
    assert_diagnosed(run, "to be signed", "functions.xlsx")
    assert "Store" not in run("doctor")[1]


@pytest.mark.usefixtures("profile")
@pytest.mark.parametrize(("key", "name", "blocking", "harmless", "title"), POLICIES)
def test_doctor_knows_each_company_policy(registry, run, key, name, blocking, harmless, title):
    registry[key, name] = blocking
    assert_diagnosed(run, title, "functions.xlsx")
    registry[key, name] = harmless
    assert title not in run("doctor")[1]


@pytest.mark.usefixtures("profile")
def test_a_policy_overrides_the_users_own_setting(registry, run):
    registry[r"Software\Microsoft\Office\16.0\Excel\Security", "DisableAllAddins"] = 1
    assert_diagnosed(run, "Disable all Application Add-ins", "Trust Center")
    registry[r"Software\Policies\Microsoft\Office\16.0\Excel\Security", "DisableAllAddins"] = 0
    assert "Application Add-ins" not in run("doctor")[1]
