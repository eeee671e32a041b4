"""xl-surcharge addin: build, install, remove and doctor."""

import argparse
from typing import Any

from .._core.errors import InputError
from .options import add_command, add_output


def add_commands(commands: Any) -> None:
    summary = "build, install, remove or check the Excel add-in"
    parser = add_command(commands, "addin", summary)
    actions = parser.add_subparsers(title="actions", metavar="ACTION", required=True)

    def action(name: str, run: Any, help: str) -> Any:
        added = add_command(actions, name, help)
        added.set_defaults(run=run)
        return added

    action("install", _install, "put the add-in where Excel loads it, for this user and this Python")
    action("remove", _remove, "undo install")
    doctor = action("doctor", _doctor, "look for what keeps the add-in from working, and print the cure")
    doctor.add_argument(
        "--excel", action="store_true", help="also test the add-in and calc packages in Excel"
    )
    build = action("build", _build, "write the add-in for this Python, without installing it")
    add_output(build, "an .xlam file", required=True)


def _build(options: argparse.Namespace) -> int:
    from .._addin.build import build_addin
    from .._addin.identity import ADDIN_FILE
    from .._addin.install import NEEDS_WINDOWS, is_windows
    from .._addin.settings import AddinSettings
    from .._files.writing import write_atomically

    if options.output.suffix.lower() != ".xlam":
        raise InputError(
            f"{options.output} must end in .xlam, as {ADDIN_FILE} does, or Excel will not load it."
        )
    settings = AddinSettings.of_this_python()
    write_atomically(options.output, build_addin(settings), force=options.force)
    print(
        f"Wrote {options.output}, which runs {settings.interpreter} with xlwings {settings.xlwings_version}."
    )
    if options.output.name.lower() != ADDIN_FILE:
        print(f"Workbooks and the repair macro know the add-in as {ADDIN_FILE}. Give it that name to use it.")
    if not is_windows():
        print(NEEDS_WINDOWS)
    return 0


def _install(options: argparse.Namespace) -> int:
    from .._addin.install import install

    print(f"Installed {install()}.")
    print('Start Excel afresh to use it. "xl-surcharge addin doctor --excel" proves that it works.')
    return 0


def _remove(options: argparse.Namespace) -> int:
    from .._addin.install import remove

    path = remove()
    print(f"Removed {path}." if path else "The add-in is not installed, so there is nothing to remove.")
    return 0


def _doctor(options: argparse.Namespace) -> int:
    from .._addin.doctor import examine
    from .._addin.excel_setup import excel_program
    from .._files import progress

    with progress.shown_on_terminal():
        progress.report("Checking the add-in")
        findings = list(examine())
        if options.excel and (program := excel_program()):
            from .._addin.excel_trial import try_in_excel

            progress.report("Calculating in Excel")
            findings += try_in_excel(program)
    for finding in findings:
        if finding.cure:
            print(f"PROBLEM  {finding.text}\n         {finding.cure}")
        else:
            print(f"ok       {finding.text}")
    if any(finding.cure for finding in findings):
        return 1
    print("No problem found." + ("" if options.excel else " Add --excel to calculate in Excel itself."))
    return 0
