"""xlwings' real COM server in a process of its own, started by the add-in's own command line."""

import pickle
import re
import shutil
import subprocess
import sys
from pathlib import Path

import xl_surcharge
from xl_surcharge._addin.settings import AddinSettings

# What pywin32 makes of an argument that was left out, and of the error that CVErr(0) would be.
MISSING = -2147352572
ERROR_BASE = -2146828288


class ComError(Exception):
    pass


def stand_in_settings(folder):
    """Settings for this Python, with pywin32 stood in for and empty files for xlwings' DLLs."""
    folder.mkdir(parents=True)
    shutil.copy(Path(__file__).with_name("pywin32_stand_in.py"), folder)
    # First on the path, or another copy that is installed in this Python would be the one tested.
    checkout = ascii(str(Path(xl_surcharge.__file__).parents[1]))
    (folder / "stand_in.pth").write_text(
        f"import sys; sys.path.insert(0, {checkout})\nimport pywin32_stand_in\n"
    )
    settings = AddinSettings.of_this_python()._replace(package_folder=str(folder), dll_folder=str(folder))
    for bits in (32, 64):
        (folder / settings.dll(bits)).touch()
    return settings


class Server:
    """Does what xlwings' DLL does: fills in the class id, runs the command and waits for it to serve."""

    def __init__(self, command, folder=Path(sys.executable).parent, environment=None):
        # The DLL's CreateProcessA takes only the system's code page, and ASCII is safe in every one.
        command = command.encode("ascii").decode().replace("$(CLSID)", "{506e67c3}")
        program, *arguments = (quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', command))
        self.calls = []
        self.process = subprocess.Popen(
            [Path(folder, program.replace("\\", "/")), *arguments],
            cwd=folder,
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        try:
            pickle.load(self.process.stdout)
        except EOFError:
            self.stop()
            raise ComError(
                "Python process exited before it was possible to create the interface object."
            ) from None

    @property
    def is_running(self):
        return self.process.poll() is None

    def call_udf(self, *arguments):
        if not self.is_running:
            raise ComError("The RPC server is unavailable.")
        self.calls.append(arguments)
        pickle.dump(arguments, self.process.stdin)
        self.process.stdin.flush()
        succeeded, answer = pickle.load(self.process.stdout)
        if not succeeded:
            raise ComError(answer)
        return answer

    def __call__(self, name, *arguments):
        return self.call_udf("xl_surcharge.udfs", name, arguments)

    def stop(self):
        if not self.process.stdin.closed:
            self.process.communicate(timeout=60)
